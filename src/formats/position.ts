import { DecodeError, type IssueCode } from '../errors.js';

/** An error about the text itself, at the line and column of `offset`. */
export function errorAt(
  text: string,
  offset: number,
  reason: string,
  code: IssueCode = 'syntax',
  fix?: string,
): DecodeError {
  let line = 1;
  let column = 1;
  for (let i = 0; i < offset; i++, column++) {
    if (text[i] === '\n' || (text[i] === '\r' && text[i + 1] !== '\n')) {
      line++;
      column = 0;
    }
  }
  const message = `${reason} at line ${line}, column ${column}${fix ? `. ${fix}` : ''}`;
  return new DecodeError([{ code, path: '$', message, line, column }]);
}
