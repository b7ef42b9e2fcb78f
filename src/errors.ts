/** What went wrong, for programs to branch on. A code keeps its meaning across releases. */
export type IssueCode =
  | 'syntax'
  | 'encoding'
  | 'invalid_type'
  | 'invalid_value'
  | 'invalid_metadata'
  | 'constraint'
  | 'missing_field'
  | 'unknown_key'
  | 'forbidden_key'
  | 'read_only'
  | 'duplicate_entry'
  | 'unknown_type'
  | 'unsupported_value'
  | 'unsupported_version'
  | 'dangling_reference'
  | 'duplicate_id'
  | 'reference_mismatch'
  | 'not_found'
  | 'cycle'
  | 'too_large'
  | 'too_deep';

/** One problem with one value. */
export interface Issue {
  readonly code: IssueCode;
  /** Where the value is, such as `$.orders[0].total`. The same in every format. */
  readonly path: string;
  readonly message: string;
  /** What a factory, accessor or hook threw. */
  readonly cause?: unknown;
  /** The position in the text, counted from 1. Syntax errors have it. */
  readonly line?: number;
  readonly column?: number;
}

abstract class IssueError extends Error {
  /** Every problem found, up to `limits.maxIssues`. */
  readonly issues: readonly Issue[];

  constructor(issues: readonly Issue[]) {
    const [first] = issues;
    const more = issues.length > 1 ? ` (and ${issues.length - 1} more)` : '';
    const caused = issues.find((issue) => 'cause' in issue);
    super(first?.message + more, caused && { cause: caused.cause });
    this.issues = issues;
  }
}

/** A value cannot be written. */
export class EncodeError extends IssueError {
  override name = 'EncodeError';
}

/** The input is malformed, or is not what its type describes. */
export class DecodeError extends IssueError {
  override name = 'DecodeError';
}

/** A mistake in set-up: in a codec, a registration or an option. */
export class SchemaError extends Error {
  override name = 'SchemaError';
}

/** Thrown by our own conversions to choose an issue's code. The engine adds the path. */
export class Refusal extends Error {
  constructor(
    readonly code: IssueCode,
    reason: string,
    readonly fix?: string,
  ) {
    super(reason);
  }
}

/** Shortens text that came from the input, so that messages stay safe to log. */
export function clip(text: string, length = 40): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

/** A short, quoted spelling of a scalar. */
export function quote(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(clip(value));
  return Object(value) === value ? kindOf(value) : clip(String(value));
}

/** The word for a value's type in "Expected …, got …". */
export function kindOf(value: unknown): string {
  if (value === null) return 'null';
  if (typeof value !== 'object') return typeof value;
  const name = (Object.getPrototypeOf(value) as object | null)?.constructor?.name ?? 'Object';
  return name === 'Object' || name === 'Array' ? name.toLowerCase() : name || 'Anonymous';
}

/** An issue about the document as a whole. */
export function documentIssue(code: IssueCode, message: string): Issue[] {
  return [{ code, path: '$', message }];
}

/** Whether the host ran out of stack. Firefox throws an InternalError, the others a RangeError. */
export function isStackOverflow(error: unknown): boolean {
  return error instanceof Error && /^(Maximum call stack|too much recursion)/.test(error.message);
}

/** Spells keys and indices as `$.orders[0].total`. A path of over 2,000 steps loses its middle. */
export function formatPath(keys: readonly (string | number)[]): string {
  const spell = (part: typeof keys): string => part.map(step).join('');
  return keys.length > 2000
    ? `$${spell(keys.slice(0, 20))}…${spell(keys.slice(-20))}`
    : `$${spell(keys)}`;
}

function step(key: string | number): string {
  if (typeof key === 'number') return `[${key}]`;
  const short = clip(key, 100);
  return /^[A-Za-z_$][\w$]*$/.test(short) ? `.${short}` : `[${JSON.stringify(short)}]`;
}

/** Runs `work`. With raised limits the host's own come first: its stack, and its longest string or Map. */
export function withinHost<T>(Failure: typeof EncodeError | typeof DecodeError, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const code = isStackOverflow(error) ? 'too_deep' : error instanceof RangeError && 'too_large';
    if (!code) throw error;
    const message = `The data is beyond this JavaScript engine (${(error as Error).message}) at $`;
    throw new Failure(documentIssue(code, message));
  }
}

/** The key under which a format says, of an object that does not fit its type, what would read it. */
export const ADVICE = Symbol('advice');

/** That advice, if a format has given any. */
export function adviceOn(wire: unknown): string | undefined {
  return (wire as { [ADVICE]?: string } | null | undefined)?.[ADVICE];
}
