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
  let start = 0;
  for (const mark of '\n\r') {
    for (let at = -1; (at = text.indexOf(mark, at + 1)) >= 0 && at < offset;) {
      if (mark === '\r' && text[at + 1] === '\n') continue;
      line++;
      start = Math.max(start, at + 1);
    }
  }
  const column = offset - start + 1;
  const message = `${reason} at line ${line}, column ${column}${fix ? `. ${fix}` : ''}`;
  return new DecodeError([{ code, path: '$', message, line, column }]);
}
