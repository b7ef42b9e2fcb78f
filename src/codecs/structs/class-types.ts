/* What the compiler checks of a class's codec. A mistake is reported as a sentence, at its own line. */
import type { ClassOf, TypeXml } from '../../shapes/shape.js';
import type { Infer, SomeType, Typed, Unwrapped } from '../codec.js';
import type { ObjectOptions, ValuesOf } from './objects.js';

/** Nothing, if `X` describes a property of type `P`. Its values must be `P`s, and cover null if `P` does. */
type Verdict<X, P, K extends string> = X extends { readonly kind: 'any' }
  ? unknown
  : unknown extends P
    ? unknown
    : [Infer<X>] extends [P]
      ? [Extract<P, null | undefined>] extends [Infer<X>]
        ? unknown
        : null extends Exclude<P, Infer<X>>
          ? `'${K}' may be null, so its type needs k.nullable`
          : `'${K}' may be undefined, so its type needs k.optional`
      : [Loaded<P>] extends [P]
        ? `'${K}' holds other values than this type describes`
        : Verdict<X, Loaded<P>, K>;

/** What an ORM's lazy relation, collection or reference holds. */
type Loaded<P> = P extends { getItems(): (infer Item)[] }
  ? Item[]
  : P extends { unwrap(): infer Record; isInitialized(): boolean }
    ? Record
    : P extends PromiseLike<infer Value>
      ? Value
      : P;

/** `F`, if every key of it is a property of `T` with a type to match. */
export type FieldsOf<T, F> = F & {
  readonly [K in keyof F]: F[K] extends { readonly '~unchecked': true }
    ? unknown
    : K extends keyof T
      ? Verdict<Unwrapped<F[K]>, T[K], K & string>
      : `'${K & string}' is not a public property of this class`;
};

type Merged<C> = { [K in keyof C]: (part: Infer<C[K]>) => void }[keyof C] extends (
  part: infer All,
) => void
  ? All
  : never;

/** What `create` receives: the type's own fields, and the properties that it inherits. */
type Arguments<F, C, P> = ([F] extends [NoFields] ? unknown : ValuesOf<F>) &
  Merged<C> &
  ([P] extends [never] ? unknown : Omit<Infer<P>, keyof F>);

type DataKeys<T> = {
  [K in keyof T]-?: 0 extends 1 & T[K]
    ? K
    : NonNullable<T[K]> extends (...args: never) => unknown
      ? never
      : K;
}[keyof T] &
  string;

/** The data properties that neither `fields`, `combined`, the parent nor `omit` names. */
type Forgotten<T, F, C, P, O> = Exclude<
  DataKeys<T>,
  | keyof F
  | ([keyof C] extends [never] ? never : keyof Merged<C>)
  | ([P] extends [never] ? never : keyof Infer<P>)
  | O
>;

/** The type of `fields` where there are none, and every own property is written. */
export type NoFields = Record<'~open', never>;

type Omitted<T, F, C, P, O> = [F] extends [NoFields]
  ? unknown
  : [Forgotten<T, F, C, P, O>] extends [never]
    ? unknown
    : `'${Forgotten<T, F, C, P, O>}' is in neither fields nor omit`;

/** How a class is written: as its `fields`, or `as` one other value. */
export interface ClassOptions<T, F, C, P, O, B> extends Omit<ObjectOptions, 'name'> {
  /** The class's `$type` on the wire. It outlives renames and minification. */
  readonly name: string;
  /** Earlier names, still read. */
  readonly aliases?: readonly string[];
  readonly xml?: TypeXml;
  /** Recognises the instances of other copies of the class, which are then written as this one. */
  readonly is?: (value: unknown) => boolean;

  readonly fields?: FieldsOf<T, F>;
  /** The properties that are left out on purpose. If given, forgetting any other is an error. */
  readonly omit?: readonly O[] & NoInfer<Omitted<T, F, C, P, O>>;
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

  /** The type of the one value that stands for an instance. `to` and `from` undo each other. */
  readonly as?: B;
  readonly to?: (value: NoInfer<T>) => NoInfer<Infer<B>>;
  readonly from?: (base: Infer<B>) => NoInfer<T>;
}

/** What only an entity has. */
export interface EntityOptions<T, F, C, P, O, B> extends ClassOptions<T, F, C, P, O, B> {
  /** The field that identifies a record, for `k.relation`. Records with the same key are read as one object. */
  readonly key?: NoInfer<keyof T & string>;
  /** Makes the empty object to fill, for a class that needs its constructor to run. */
  readonly allocate?: () => NoInfer<T>;
  /** The type of own enumerable properties that `fields` does not name. */
  readonly rest?: SomeType;
}

/** With `as`, both functions are needed. Without it, whatever `Otherwise` asks for. */
export type Complete<B, Otherwise = unknown> = NoInfer<
  [B] extends [never] ? Otherwise : { readonly to: unknown; readonly from: unknown }
>;

/** The second type argument may be the type of `as`, in the place of that of `fields`. */
export type BaseIn<F> = F extends ClassOf<unknown> | { readonly '~type': unknown } ? F : never;
