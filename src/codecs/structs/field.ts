import { SchemaError } from '../../errors.js';
import { plainSlot } from '../builtins/shapes.js';
import type { Infer, SomeType, Typed } from '../codec.js';
import { escapeKey } from '../../shapes/keys.js';
import { assertOptions } from '../options.js';
import type { Schema } from '../registry/schema.js';
import type { FieldXml, Shape, Slot } from '../../shapes/shape.js';
import { spreadSlot } from './spread.js';

/** How one property is written and read. */
export interface FieldOptions<T> {
  /** The key on the wire. By default the property's name, under the naming strategy. */
  readonly name?: string;
  /** Other keys that are read as this one. */
  readonly aliases?: readonly string[];
  /** The value when the key is absent. An object must come from a function, to be fresh each time. */
  readonly default?: (T & (string | number | boolean | bigint | null)) | (() => T);
  /** Reads the value, in place of the property. */
  readonly get?: (owner: never) => T;
  /** Stores the value, in place of assigning the property. */
  readonly set?: (owner: never, value: T) => void;
  /** Says that the property is `private` or `protected`, so the compiler cannot check it. */
  readonly private?: true;
  /** The field exists only under one of these views. */
  readonly views?: readonly string[];
  /** Written, but an issue in the input: always, or under the given views. */
  readonly readOnly?: boolean | readonly string[];
  /** Read, but not written: always, or under the given views. */
  readonly writeOnly?: boolean | readonly string[];
  /** Puts the value's own fields in the parent: as they are, after a prefix, or renamed. */
  readonly spread?: true | string | Readonly<Record<string, string>>;
  readonly xml?: FieldXml;
}

/** A type with options for its use as a field. */
export interface Field<T, Unchecked = false> extends Typed<T>, UnknownField {
  readonly '~unchecked': Unchecked;
}

/** A field of some type. */
export interface UnknownField {
  readonly kind: 'field';
  /** @internal */
  readonly options?: FieldOptions<unknown>;
  /** @internal `name` is the default key. */
  slot(schema: Schema, property: string, name: string): Slot;
}

/** Properties, each with a codec, a class or a field. */
export type Fields = Readonly<Record<string, SomeType | UnknownField>>;

/** The slot of a field that has no options. */
export function slotFor(property: string, name: string, shape: Shape): Slot {
  return plainSlot(property, escapeKey(name), shape, admitsUndefined(shape));
}

function admitsUndefined(shape: Shape): boolean {
  if (shape.kind === 'union') return shape.members.some(admitsUndefined);
  if (shape.kind === 'optional' && shape.empty === undefined) return true;
  if (shape.kind === 'enum') return shape.written.has(undefined);
  return (shape.kind === 'optional' || shape.kind === 'check') && admitsUndefined(shape.base);
}

/** Adds options to a type where it is used as a field. */
export function field<B extends SomeType>(
  type: B,
  options: FieldOptions<Infer<B>> & ({ get: unknown } | { private: true }),
): Field<Infer<B>, true>;
export function field<B extends SomeType>(
  type: B,
  options: FieldOptions<Infer<B>>,
): Field<Infer<B>>;
export function field(type: SomeType, options: FieldOptions<unknown>): UnknownField {
  const { default: initial, views, spread, xml } = options;
  assertOptions(
    'k.field',
    options,
    'name aliases default get set private views readOnly writeOnly spread xml',
  );
  assertOptions(
    `A field's xml`,
    xml ?? {},
    'name namespace attribute text unwrapped item choice list raw unknown',
  );
  if (
    [views, options.aliases, options.readOnly, options.writeOnly].some(
      (list) => typeof list === 'string',
    )
  ) {
    throw new SchemaError('Views and aliases are given as arrays');
  }
  if (typeof initial === 'object' && initial !== null) {
    throw new SchemaError('A default that is an object would be shared. Pass a function for it.');
  }
  return {
    kind: 'field',
    options,
    slot(schema, property, name) {
      const plain = slotFor(property, options.name ?? name, schema.shape(type));
      const slot: Slot = {
        ...plain,
        aliases: options.aliases?.map(escapeKey) ?? [],
        optional: plain.optional || initial !== undefined,
        default: initial === undefined || typeof initial === 'function' ? initial : () => initial,
        get: options.get as Slot['get'],
        set: options.set as Slot['set'],
        outputOnly: !!options.readOnly && !!options.get && !options.set,
        readOnly: schema.applies(options.readOnly),
        writeOnly: schema.applies(options.writeOnly),
        xml,
      };
      // What a view or a direction left out of a decoded object is absent from its clone too.
      const partial = schema.everything && !!(views ?? options.readOnly ?? options.writeOnly);
      const final = partial ? { ...slot, optional: true, default: undefined } : slot;
      return spread === undefined ? final : spreadSlot(schema, final, spread);
    },
  };
}
