import { formatPath } from '../../formats/index.js';
import { DecodeError, type Issue, type IssueCode } from '../../index.js';

/** One step of a path. */
export type Key = string | number;

/** What another library found wrong, and where under the value that it was given. */
export interface Complaint {
  readonly keys: readonly Key[];
  readonly message: string;
}

const STEP = /\.([\w$]+)|\[(\d+)\]|\[("(?:[^"\\]|\\.)*")\]/g;

/** The steps of an issue's path. */
export function keysOf({ path }: Issue): Key[] {
  return [...path.matchAll(STEP)].map(
    ([, name, index, quoted]) => name ?? (index ? +index : (JSON.parse(quoted) as string)),
  );
}

/** An error to throw from a conversion. The engine moves its issues under the converted value. */
export function refusal(
  complaints: readonly Complaint[],
  code: IssueCode = 'invalid_value',
): DecodeError {
  return new DecodeError(
    complaints.map(({ keys, message }) => ({
      code,
      path: formatPath(keys),
      message: clip(message),
    })),
  );
}

/** Other libraries quote the input in full. */
function clip(text: string): string {
  return text.length > 120 ? `${text.slice(0, 120)}…` : text;
}
