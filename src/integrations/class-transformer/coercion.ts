import * as k from '../../index.js';

type Convert = (value: unknown) => unknown;

/** What a `@Type` of String, Number, Boolean, Date or Buffer does to one value. */
export interface Coercion {
  readonly write: Convert;
  readonly read: Convert;
  /** Set for Boolean. XML has only text, in which `false` must not be a string that is true. */
  readonly boolean?: boolean;
}

/** A value that was read, beside the data that it came from, which a `@Transform` may ask for. */
export class Coerced {
  constructor(
    readonly value: unknown,
    readonly source: unknown,
  ) {}
}

function toText(value: unknown): string {
  const text = String(value);
  if (text === '[object Object]') throw new TypeError('Expected a string, got object');
  return text;
}

function toNumber(value: unknown): number {
  const number = Number(value);
  if (Number.isNaN(number) && typeof value !== 'number') throw new TypeError('Expected a number');
  if (typeof value === 'bigint' && BigInt(number) !== value) {
    throw new RangeError('Expected a number, got a bigint that would be rounded');
  }
  return number;
}

function toDate(value: unknown): Date {
  const date = new Date(value as string);
  if (Number.isNaN(date.getTime())) throw new RangeError('Expected a valid date');
  return date;
}

/** The coercion that a type stands for, if any. */
export function coercionOf(type: unknown): Coercion | undefined {
  if (type === String) return { write: toText, read: toText };
  if (type === Number) return { write: toNumber, read: toNumber };
  if (type === Boolean) return { write: Boolean, read: Boolean, boolean: true };
  if (type === Date) return { write: (value) => toDate(value).toISOString(), read: toDate };
  const { Buffer } = globalThis as { Buffer?: { from(value: unknown): { toJSON(): unknown } } };
  if (!Buffer || type !== Buffer) return undefined;
  return { write: (value) => Buffer.from(value).toJSON(), read: (value) => Buffer.from(value) };
}

/** Converts a value, or every value in nested arrays. */
function throughout(value: unknown, convert: Convert): unknown {
  if (value === null || value === undefined) return value;
  return Array.isArray(value) ? value.map((item) => throughout(item, convert)) : convert(value);
}

/** A codec that coerces a value, or the values in a collection. It reads to a `Coerced`. */
export function coercing({ write, read, boolean }: Coercion, collection: unknown): k.SomeType {
  const entries = (source: Iterable<[string, unknown]>, convert: Convert): [string, unknown][] =>
    [...source].map(([key, item]) => [key, throughout(item, convert)]);

  function to(value: unknown): unknown {
    if (value instanceof Coerced) return value.source;
    if (collection === Set && value instanceof Set) return throughout([...value], write);
    if (collection === Map && value instanceof Map) {
      if ([...value.keys()].some((key) => typeof key !== 'string')) {
        throw new TypeError('Expected a Map whose keys are strings');
      }
      return Object.fromEntries(entries(value as Map<string, unknown>, write));
    }
    if (value instanceof Set || value instanceof Map) {
      throw new TypeError('A Set or a Map needs an initial value, or an entry in "types"');
    }
    return throughout(value, write);
  }

  function from(source: unknown): unknown {
    if (collection === Map && typeof source === 'object' && source && !Array.isArray(source)) {
      return new Map(entries(Object.entries(source), read));
    }
    const value = throughout(source, read);
    return collection === Set && Array.isArray(value) ? new Set(value) : value;
  }

  return k.convert(k.any, {
    to,
    from: (source): unknown => new Coerced(from(source), source),
    xml: boolean ? { boolean } : undefined,
  });
}
