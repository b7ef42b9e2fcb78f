import {
  adviceOn,
  clip,
  DecodeError,
  EncodeError,
  type Issue,
  type IssueCode,
  isStackOverflow,
  kindOf,
  Refusal,
  SchemaError,
} from '../errors.js';
import { exceeded, type Limits } from '../limits.js';
import { isObject } from '../shapes/keys.js';
import type { Shape } from '../shapes/shape.js';
import { type Key, pathOf, Place, ROOT } from './place.js';

/** Stands in for a value that is not there: one that has `FAILED`, or one that is `Deferred`. */
export class Missing {
  /** Keeps other objects from passing for one. It does not exist at run time. */
  declare private readonly missing: never;
}

/** Stands in for a value that has an issue, or holds one that has. */
export const FAILED = /* @__PURE__ */ new Missing();

/**
 * One pass over a graph or a document: the path to the current value, and the issues so far.
 *
 * A container calls `descend`, names each child with `at`, and sets `depth` back when it is done.
 */
export class Walk {
  /** The number of open containers. */
  depth = 0;
  /** Set when going on is pointless. Every loop then unwinds. */
  halted = false;
  issues: Issue[] | undefined = undefined;
  /** The data that `k.json` has passed through, in which no key is metadata. */
  verbatim: Set<unknown> | undefined = undefined;
  /** The key of the current child of each open container. */
  readonly #keys: Key[] = [];
  /** The place of each open container, once one has been asked for. Most never need one. */
  readonly #places: (Place | undefined)[] = [];
  #start = ROOT;
  #results: Map<Shape, Map<unknown, unknown>> | undefined = undefined;

  constructor(readonly limits: Limits) {}

  /** Opens a container, and returns the depth to go back to. */
  descend(): number {
    const depth = this.depth++;
    this.#keys[depth] = this.#places[depth] = undefined;
    return depth;
  }

  /** Names the child of the open container that comes next. */
  at(key: Key): void {
    this.#keys[this.depth - 1] = key;
  }

  /** The place of the current value. */
  here(): Place {
    return this.depth ? new Place(this.container(), this.#keys[this.depth - 1]) : this.#start;
  }

  /** The place of the innermost open container. */
  container(): Place {
    const places = this.#places;
    let known = this.depth - 1;
    while (known > 0 && places[known] === undefined) known--;
    let place = places[known] ?? this.#start;
    while (++known < this.depth) place = places[known] = new Place(place, this.#keys[known - 1]);
    return place;
  }

  /** Goes to a place where work was put off. No container may be open. */
  resume(place: Place): this {
    this.#start = place;
    this.depth = 0;
    return this;
  }

  /** Calls `make` once for each object and shape, so that a shared input has a shared output. */
  once<T>(shape: Shape, input: unknown, make: (input: never) => T): T {
    if (!isObject(input)) return make(input as never);
    const all = (this.#results ??= new Map<Shape, Map<unknown, unknown>>());
    let results = all.get(shape);
    if (!results) all.set(shape, (results = new Map<unknown, unknown>()));
    if (!results.has(input)) results.set(input, make(input as never));
    return results.get(input) as T;
  }

  /** Notes an issue with the current value. */
  fail(code: IssueCode, reason: string, fix?: string, more?: { cause: unknown }): Missing {
    if (this.halted) return FAILED;
    const path = pathOf(this.here());
    const message = `${reason} at ${clip(path, 200)}${fix ? `. ${fix}` : ''}`;
    return this.#record({ code, path, message, ...more });
  }

  /** Notes an issue with one child of the current value. */
  failAt(key: Key, code: IssueCode, reason: string, fix?: string): Missing {
    const depth = this.descend();
    this.at(key);
    this.fail(code, reason, fix);
    this.depth = depth;
    return FAILED;
  }

  mismatch(expected: string, got: unknown, fix?: string): Missing {
    return this.fail(
      'invalid_type',
      `Expected ${expected}, got ${kindOf(got)}`,
      fix ?? adviceOn(got),
    );
  }

  /** Gives up, because a limit was passed. */
  exceed(limit: 'maxSize' | 'maxDepth' | 'maxObjects'): Missing {
    this.fail(limit === 'maxDepth' ? 'too_deep' : 'too_large', ...exceeded(this.limits, limit));
    this.halted = true;
    return FAILED;
  }

  /** Turns what a user's function threw into an issue, or into those of a call that it made. */
  caught(error: unknown, fix?: string): Missing {
    if (error instanceof SchemaError || isStackOverflow(error)) throw error;
    if (error instanceof Refusal) return this.fail(error.code, error.message, error.fix);
    if ((error instanceof DecodeError || error instanceof EncodeError) && error.issues.length) {
      const root = pathOf(this.here());
      for (const issue of error.issues) if (!this.halted) this.#record(moved(issue, root));
      return FAILED;
    }
    const { message } = Object(error) as { message?: unknown };
    const reason = [message, error, 'Invalid value'].find((text) => typeof text === 'string');
    return this.fail('invalid_value', clip(reason!, 120), fix, { cause: error });
  }

  /** Throws the issues, if there are any. */
  assertClean(Failure: typeof EncodeError | typeof DecodeError = DecodeError): void {
    if (this.issues) throw new Failure(this.issues);
  }

  #record(issue: Issue): Missing {
    if ((this.issues ??= []).push(issue) >= this.limits.maxIssues) this.halted = true;
    return FAILED;
  }
}

/** An issue of a nested call, under the value that made the call. */
function moved(issue: Issue, root: string): Issue {
  const path = root + issue.path.slice(1);
  const [before, after] = [issue.path, path].map((each) => ` at ${clip(each, 200)}`);
  const message = issue.message.includes(before)
    ? issue.message.replace(before, () => after)
    : issue.message + after;
  return { ...issue, path, message };
}
