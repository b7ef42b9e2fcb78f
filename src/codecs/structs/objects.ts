import { linkKeys } from '../../engine/links/struct/typed-keys.js';
import type { Codec, Infer, SomeType, UnknownCodec } from '../codec.js';
import { map } from '../lists.js';
import type { Fields } from './field.js';
import type { Naming } from './naming.js';
import { assertOptions } from '../options.js';
import type { TypeXml, WireScalar } from '../../shapes/shape.js';
import { struct, type Versioning } from './struct.js';

type Flatten<T> = { [K in keyof T]: T[K] } & {};
type OptionalKeys<F> = {
  [K in keyof F]: unknown extends Infer<F[K]> ? never : undefined extends Infer<F[K]> ? K : never;
}[keyof F];

/** The plain object that a set of fields describes. */
export type ValuesOf<F> = Flatten<
  { -readonly [K in Exclude<keyof F, OptionalKeys<F>>]: Infer<F[K]> } & {
    -readonly [K in OptionalKeys<F>]?: Infer<F[K]>;
  }
>;

/** Options of every type that has fields. */
export interface ObjectOptions {
  /** Names the type in messages, in XML and in JSON Schema. */
  readonly name?: string;
  /** Keys with a fixed value and no property, such as a discriminator. */
  readonly constants?: Readonly<Record<string, WireScalar>>;
  /** Overrides the serializer's naming strategy. */
  readonly naming?: Naming;
  /** Overrides the serializer's treatment of unknown keys. */
  readonly unknownKeys?: 'ignore' | 'refuse';
  /** The current version and the migrations that lead to it, from `versions`. */
  readonly version?: Versioning;
  readonly xml?: TypeXml;
}

/** A plain object with the given fields. Other properties are not written. */
export function object<F extends Fields>(
  fields: F,
  options?: ObjectOptions & {
    /** The field that identifies a row, for `k.relation`. Rows with the same key are read as one object. */
    readonly key?: NoInfer<keyof F & string>;
  },
): Codec<ValuesOf<F>> {
  assertOptions('k.object', options ?? {}, 'name key constants naming unknownKeys version xml');
  return struct({ ...options, identity: true, fields, key: undefined, primaryKey: options?.key });
}

type RecordOf<K, V> = [K] extends [string | number]
  ? string extends K
    ? Record<string, V>
    : Partial<Record<K, V>>
  : Record<string, V>;

/**
 * A plain object with any keys. A key type with a one-value form checks the keys: an enum's are its
 * members, and a value object's are its strings.
 */
export function record<V extends SomeType>(value: V): Codec<Record<string, Infer<V>>>;
export function record<K extends SomeType, V extends SomeType>(
  key: K,
  value: V,
): Codec<RecordOf<Infer<K>, Infer<V>>>;
export function record(first: SomeType, second?: SomeType): unknown {
  const loose = struct({ identity: true, rest: second ?? first });
  return second
    ? keyed(struct({ identity: true, key: first, linkKeys, rest: second }), loose)
    : loose;
}

/** A Map written as a JSON object, for keys with a one-value form such as enums and `Currency`. */
export function dictionary<K extends SomeType, V extends SomeType>(
  key: K,
  value: V,
): Codec<Map<Infer<K>, Infer<V>>> {
  return keyed(
    struct({ identity: true, dictionary: true, key, linkKeys, rest: value }),
    map(key, value),
  );
}

/** `clone` and `equals` make no text, so they follow a type that has no need to spell its keys. */
function keyed<T>(spelt: Codec<T>, unspelt: UnknownCodec): Codec<T> {
  return { ...spelt, resolve: (schema) => (schema.everything ? unspelt : spelt).resolve(schema) };
}
