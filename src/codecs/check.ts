import { linkCheck } from '../engine/links/check.js';
import { Refusal, SchemaError } from '../errors.js';
import { type Codec, codec, type Infer, type SomeType } from './codec.js';
import { assertOptions } from './options.js';
import { string } from './scalars.js';
import type { Constraints } from '../shapes/shape.js';

type Bound<T> = T extends number | bigint ? number | bigint : T extends Date ? Date : never;
type Sized<T> = T extends number | bigint | boolean | Date ? never : number;

/** What `check` can ask of a value. */
export interface CheckOptions<T> {
  readonly min?: Bound<T>;
  readonly max?: Bound<T>;
  /** Of a string in code points, of a collection or a record in items, of bytes in bytes. */
  readonly minLength?: Sized<T>;
  readonly maxLength?: Sized<T>;
  readonly pattern?: T extends string ? RegExp : never;
  /** Returns whether the value is acceptable. */
  readonly test?: (value: T) => boolean;
  /** Replaces the default wording of a failure. */
  readonly message?: string;
  /** `read` checks input alone, so that an old value which is out of bounds can still be written. */
  readonly on?: 'read';
}

/** Narrows a type, on writing and on reading. Bounds are inclusive; null and undefined pass. */
export function check<B extends SomeType>(
  base: B,
  options: CheckOptions<NonNullable<Infer<B>>>,
): Codec<Infer<B>> {
  assertOptions('k.check', options, 'min max minLength maxLength pattern test message on');
  if (options.on !== undefined && options.on !== 'read') throw new SchemaError(`on is 'read'`);
  return narrowed(base, options as Rules);
}

type Rules = Constraints & Pick<CheckOptions<unknown>, 'test' | 'message' | 'on'>;

/** @internal */
export function narrowed<T>(base: SomeType, options: Rules, format?: string): Codec<T> {
  const { test, message, on, ...constraints } = options;
  const assert = (value: unknown): void => {
    if (value === null || value === undefined) return;
    const expected =
      violation(value, constraints) ?? (!test || test(value) ? undefined : 'a valid value');
    if (expected) throw new Refusal('constraint', message ?? `Expected ${expected}`);
  };
  return codec({
    kind: 'check',
    resolve(schema) {
      const shape = schema.shape(base);
      // A value that has gone out of bounds can still be cloned and compared.
      return schema.everything
        ? shape
        : { kind: 'check', base: shape, constraints, on, format, assert, link: linkCheck };
    },
  });
}

function violation(value: unknown, constraints: Constraints): string | undefined {
  const { min, max, minLength, maxLength, pattern } = constraints;
  // Negated comparisons, so that NaN fails every bound.
  if (min !== undefined && !((value as number) >= (min as number))) return `at least ${bound(min)}`;
  if (max !== undefined && !((value as number) <= (max as number))) return `at most ${bound(max)}`;
  if (minLength !== undefined || maxLength !== undefined) {
    const length = lengthOf(value as object | string);
    if (length < (minLength ?? 0)) return `a length of at least ${minLength}, got ${length}`;
    if (length > (maxLength ?? length)) return `a length of at most ${maxLength}, got ${length}`;
  }
  // Unlike `test`, `search` keeps no state in a global pattern.
  if (pattern && (value as string).search(pattern) < 0) return `text that matches ${pattern}`;
  return undefined;
}

function bound(limit: number | bigint | Date): string {
  return limit instanceof Date ? limit.toISOString() : String(limit);
}

function lengthOf(value: string | object): number {
  if (typeof value === 'string') {
    let count = 0;
    for (let i = 0; i < value.length; count++) i += value.codePointAt(i)! > 0xffff ? 2 : 1;
    return count;
  }
  if (!(Symbol.iterator in value)) return Object.keys(value).length;
  const { length, size } = value as { length?: unknown; size?: unknown };
  return (
    [length, size].find((each) => typeof each === 'number') ??
    [...(value as Iterable<unknown>)].length
  );
}

/** A UUID in its 8-4-4-4-12 spelling. Its case is kept. */
export const uuid: Codec<string> = /* @__PURE__ */ narrowed(
  string,
  { pattern: /^[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}$/, message: 'Expected a UUID' },
  'uuid',
);
