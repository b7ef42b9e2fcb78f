import { SchemaError } from '../../errors.js';
import type { Codec, Infer, SomeType, Typed } from '../codec.js';
import { conversion, type Mapping } from '../convert.js';
import type { Fields } from './field.js';
import type { ObjectOptions, ValuesOf } from './objects.js';
import { assertOptions } from '../options.js';
import { isSubclass } from '../../shapes/prototypes.js';
import type { ClassOf, TypeXml } from '../../shapes/shape.js';
import { namedClass, struct, type StructDefinition } from './struct.js';

/** What may describe a property of type `P`: its values must be `P`s, and cover null if `P` does. */
type Describes<P> =
  | Typed<P, unknown extends P ? never : Extract<P, null | undefined>>
  | (unknown extends P
      ? ClassOf<unknown>
      : null extends P
        ? never
        : undefined extends P
          ? never
          : ClassOf<P>)
  | { readonly kind: 'any' };

/** `F`, if every key of it is a property of `T` with a type to match. */
type FieldsOf<T, F> = F & {
  readonly [K in keyof F]: F[K] extends { readonly '~unchecked': true }
    ? unknown
    : K extends keyof T
      ? Describes<T[K]>
      : `'${K & string}' is not a public property of this class`;
};

type Merged<C> = { [K in keyof C]: (part: Infer<C[K]>) => void }[keyof C] extends (
  part: infer All,
) => void
  ? All
  : never;

/** What `create` receives: the type's own fields, and the properties that it inherits. */
type Arguments<F, C, P> = ValuesOf<F> &
  Merged<C> &
  ([P] extends [never] ? unknown : Omit<Infer<P>, keyof F>);

/** What every class codec has. */
export interface ClassOptions {
  /** The class's `$type` on the wire. It outlives renames and minification. */
  readonly name: string;
  /** Earlier names, still read. */
  readonly aliases?: readonly string[];
  readonly xml?: TypeXml;
}

/** A class that is written as its fields. */
export interface FieldsOptions<T, F, C, P> extends ClassOptions, Omit<ObjectOptions, 'name'> {
  readonly fields?: FieldsOf<T, F>;
  /** Keys that each hold several properties: their codecs describe a part of the object. */
  readonly combined?: C & {
    readonly [K in keyof C]: keyof Infer<C[K]> extends keyof T
      ? Typed<Partial<T>, never>
      : 'It names a property that this class does not have';
  };
  /** The type to inherit fields from. By default, the nearest registered superclass. */
  readonly extends?: P;
  /** Only subclasses are written and read. */
  readonly abstract?: boolean;
  /** Builds the object from its fields. What it throws becomes an issue at the object's path. */
  readonly create?: (fields: Arguments<F, C, P>) => NoInfer<T>;
  /** Runs once the whole graph is filled, with the `context` of the call. */
  readonly afterDecode?: (value: NoInfer<T>, context: never) => void;
}

/** An entity that is written as its fields. */
export interface EntityOptions<T, F, C, P> extends FieldsOptions<T, F, C, P> {
  /** Makes the empty object to fill, for a class that needs its constructor to run. */
  readonly allocate?: () => NoInfer<T>;
  /** The type of own enumerable properties that `fields` does not name. */
  readonly rest?: SomeType;
}

/** A class that is written as one other value. */
export interface MappedOptions<T, B> extends ClassOptions, Mapping<T, Infer<B>> {
  readonly as: B;
}

type Options = Omit<StructDefinition, 'identity'> & Partial<MappedOptions<never, SomeType>>;

function classCodec(type: ClassOf<unknown>, options: Options, identity: boolean): unknown {
  const named = namedClass(type, options);
  const common =
    'fields combined constants extends abstract create afterDecode naming unknownKeys version';
  const own = 'as' in options ? 'as to from' : identity ? `${common} allocate rest` : common;
  assertOptions(named.name!, options, `name aliases xml ${own}`);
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
  return struct({ ...options, ...named, identity });
}

/**
 * A class with identity: an instance reached twice is read back as one. It is allocated without
 * calling its constructor and then filled, unless it has `create`. Without `fields`, its own
 * enumerable properties are written, each as `any`.
 */
export function entity<T extends object, B extends SomeType>(
  type: ClassOf<T>,
  options: MappedOptions<NoInfer<T>, B>,
): Codec<T>;
export function entity<
  T extends object,
  F extends Fields = Record<never, never>,
  C extends Fields = Record<never, never>,
  P extends SomeType = never,
>(type: ClassOf<T>, options: EntityOptions<T, F, C, P>): Codec<T>;
export function entity(type: ClassOf<unknown>, options: object): unknown {
  return classCodec(type, options, true);
}

/**
 * An immutable class without identity. It is written in place, and built once per occurrence by a
 * factory that may validate and intern.
 */
export function value<T extends object, B extends SomeType>(
  type: ClassOf<T>,
  options: MappedOptions<NoInfer<T>, B>,
): Codec<T>;
export function value<
  T extends object,
  F extends Fields = Record<never, never>,
  C extends Fields = Record<never, never>,
  P extends SomeType = never,
>(
  type: ClassOf<T>,
  options: FieldsOptions<T, F, C, P> & ({ create: unknown } | { abstract: true }),
): Codec<T>;
export function value(type: ClassOf<unknown>, options: object): unknown {
  return classCodec(type, options, false);
}
