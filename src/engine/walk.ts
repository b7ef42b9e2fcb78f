import {
  clip,
  DecodeError,
  type EncodeError,
  type Issue,
  type IssueCode,
  isStackOverflow,
  kindOf,
  Refusal,
  SchemaError,
} from '../errors.js';
import { exceeded, type Limits } from '../limits.js';
import type { Shape } from '../shapes/shape.js';
import type { Linker } from './link.js';
import { pathOf, Place } from './place.js';

/** Stands for a value that has an issue, or holds one that has. */
export const FAILED = Symbol('failed');

interface Finding {
  readonly place: Place;
  readonly describe: (path: string) => Issue;
}

/**
 * One pass over a graph or a document: its depth, its issues and their places.
 *
 * No path is kept on the way down, since most values never need one. A step that does need its
 * place takes `here()`, which leaves the place `loose`. Its caller sees that, and `adopt`s it under
 * the right key, and so on up to the root. So the common case costs one comparison per child.
 */
export class Walk {
  readonly limits: Limits;
  depth = 0;
  loose: Place | undefined = undefined;
  /** Set when going on is pointless. Every loop then unwinds. */
  halted = false;
  /** Passed-through JSON. */
  declare foreign?: Set<unknown>;
  /** What each conversion with identity made of each object. */
  declare converted?: Map<Shape, Map<unknown, unknown>>;
  readonly #findings: Finding[] = [];

  constructor(readonly linker: Linker) {
    this.limits = linker.limits;
  }

  get failed(): boolean {
    return this.#findings.length > 0;
  }

  /** The place of the current value. */
  here(): Place {
    return (this.loose ??= new Place());
  }

  /** Hangs the loose place under its container's, which is made if need be and returned. */
  adopt(container: Place | undefined, key: string | number | undefined): Place {
    const child = this.here();
    this.loose = undefined;
    child.key = key;
    return (child.parent = container ?? new Place());
  }

  /** Runs a step that was put off, as if the walk were at `place` again. */
  resume<T>(place: Place, step: () => T): T {
    this.loose = undefined;
    const result = step();
    if (this.loose) this.adopt(place, undefined);
    return result;
  }

  fail(code: IssueCode, reason: string, fix?: string, more?: { cause: unknown }): typeof FAILED {
    return this.record((path) => ({
      code,
      path,
      message: `${reason} at ${clip(path, 200)}${fix ? `. ${fix}` : ''}`,
      ...more,
    }));
  }

  mismatch(expected: string, got: unknown, fix?: string): typeof FAILED {
    return this.fail('invalid_type', `Expected ${expected}, got ${kindOf(got)}`, fix);
  }

  /** Gives up, because a limit was passed. */
  exceed(limit: 'maxSize' | 'maxDepth'): typeof FAILED {
    this.fail(limit === 'maxSize' ? 'too_large' : 'too_deep', ...exceeded(this.limits, limit));
    this.halted = true;
    return FAILED;
  }

  /** Turns what a user's function threw into an issue. */
  caught(error: unknown, fix?: string): typeof FAILED {
    if (error instanceof SchemaError || isStackOverflow(error)) throw error;
    if (error instanceof Refusal) return this.fail(error.code, error.message, error.fix);
    if (this.linker.nested?.(this, error)) return FAILED;
    const { message } = Object(error) as { message?: unknown };
    const reason = [message, error, 'Invalid value'].find((text) => typeof text === 'string');
    return this.fail('invalid_value', clip(reason!, 120), fix, { cause: error });
  }

  /** Throws the issues, if there are any. */
  assertClean(Failure: typeof EncodeError | typeof DecodeError = DecodeError): void {
    if (!this.failed) return;
    throw new Failure(this.#findings.map(({ place, describe }) => describe(pathOf(place))));
  }

  /** Notes an issue, whose path is known only once the walk is over. */
  record(describe: Finding['describe']): typeof FAILED {
    const place = this.here();
    if (!this.halted) this.#findings.push({ place, describe });
    if (this.#findings.length >= this.limits.maxIssues) this.halted = true;
    return FAILED;
  }
}
