import { formatPath, quote } from '../../formats/index.js';
import type { DecodeError, EncodeError, IssueCode } from '../../index.js';

/** Where in a value the work is, and so what an error there says. */
export class Place {
  constructor(
    private readonly Failure: typeof EncodeError | typeof DecodeError,
    readonly keys: readonly (string | number)[] = [],
  ) {}

  child(...keys: (string | number)[]): Place {
    return new Place(this.Failure, [...this.keys, ...keys]);
  }

  error(code: IssueCode, reason: string, fix?: string): Error {
    const path = formatPath(this.keys);
    return new this.Failure([
      { code, path, message: `${reason} at ${path}${fix ? `. ${fix}` : ''}` },
    ]);
  }

  /** The error for a value that is not what was expected. */
  expected(what: string, got: unknown, fix?: string): Error {
    const shown = Object.is(got, -0) ? '-0' : quote(got);
    return this.error('invalid_value', `Expected ${what}, got ${shown}`, fix);
  }
}
