import { SchemaError } from '../../errors.js';
import { isSubclass } from '../../shapes/prototypes.js';
import type { ClassOf } from '../../shapes/shape.js';
import type { Codec, SomeType } from '../codec.js';
import { conversion, type Mapping } from '../convert.js';
import { assertOptions } from '../options.js';
import type { BaseIn, ClassOptions, Complete, EntityOptions, NoFields } from './class-types.js';
import type { Fields } from './field.js';
import { namedClass, struct, type StructDefinition } from './struct.js';

type Options = Omit<StructDefinition, 'identity' | 'key'> &
  Partial<Mapping<never, unknown>> & { readonly as?: SomeType; readonly key?: string };

function classCodec(type: ClassOf<unknown>, options: Options, identity: boolean): unknown {
  const named = namedClass(type, options);
  const common =
    'fields omit combined constants extends abstract create afterDecode naming unknownKeys version';
  const own = 'as' in options ? 'as to from' : identity ? `${common} allocate rest key` : common;
  assertOptions(named.name!, options, `name aliases xml is ${own}`);
  if ('as' in options) {
    return conversion(options.as!, options as Mapping<never, unknown>, { ...named, identity });
  }
  if (!identity && !options.create && !options.abstract) {
    throw new SchemaError(`${named.name} needs "fields" and "create", or "as", "to" and "from"`);
  }
  const builtIn = [Map, Set, Array, Date, RegExp].find((each) => isSubclass(type, each));
  if (builtIn && !options.fields) {
    throw new SchemaError(
      `${named.name} would lose its contents as a ${builtIn.name}. Give it "as", "to" and "from".`,
    );
  }
  return struct({ ...options, ...named, identity, key: undefined, primaryKey: options.key });
}

/**
 * A class with identity: an instance reached twice is read back as one. It is allocated without
 * calling its constructor and then filled, unless it has `create`. Without `fields`, its own
 * enumerable properties are written, each as `any`.
 */
export function entity<
  T extends object,
  F extends Fields | SomeType = NoFields,
  C extends Fields = Record<never, never>,
  P extends SomeType = never,
  O extends string = never,
  B = BaseIn<F>,
>(type: ClassOf<T>, options: EntityOptions<T, F, C, P, O, B> & Complete<B>): Codec<T>;
export function entity(type: ClassOf<unknown>, options: object): unknown {
  return classCodec(type, options, true);
}

/**
 * An immutable class without identity. It is written in place, and built once per occurrence by a
 * factory that may validate and intern.
 */
export function value<
  T extends object,
  F extends Fields | SomeType = NoFields,
  C extends Fields = Record<never, never>,
  P extends SomeType = never,
  O extends string = never,
  B = BaseIn<F>,
>(
  type: ClassOf<T>,
  options: ClassOptions<T, F, C, P, O, B> & Complete<B, { create: unknown } | { abstract: true }>,
): Codec<T>;
export function value(type: ClassOf<unknown>, options: object): unknown {
  return classCodec(type, options, false);
}
