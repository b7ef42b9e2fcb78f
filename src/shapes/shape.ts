/*
 * A shape is a codec as one serializer sees it under one view: classes and lazy types are resolved,
 * wire names are final, inherited and spread fields are in place. Shapes form a cyclic graph.
 * The engine and the formats read shapes; only codecs make them.
 */

import type { Limits } from '../limits.js';

/** A class, whatever its constructor's visibility. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-function-type -- a private constructor matches no signature
export type ClassOf<T> = Function & { prototype: T };

/** A JSON value that has no parts. */
export type WireScalar = string | number | boolean | null;

/** An object addressed by key. */
export type Bag = Record<string, unknown>;

/** How a type is spelt in XML. */
export interface TypeXml {
  /** The element's name as the root or as a list item. The type's name by default. */
  readonly name?: string;
  /** The namespace of that element and of the type's fields. Of several, each is read and the first is written. */
  readonly namespace?: string | readonly string[];
  /** Text that nothing else gives a type is a boolean if it spells one. */
  readonly boolean?: boolean;
}

/** How a field is spelt in XML. */
export interface FieldXml {
  /** The name of its element or attribute, if that is not its key. */
  readonly name?: string;
  /** The namespace of its element or attribute, where `''` is none. Of several, the first is written. */
  readonly namespace?: string | readonly string[];
  readonly attribute?: boolean;
  /** The field is the text content of its parent. */
  readonly text?: boolean;
  /** A list's items sit directly in the parent. */
  readonly unwrapped?: boolean;
  /** The element name of a list's items. */
  readonly item?: string;
  /** The field, or each item of its list, is an element that is named for its union member or subclass. */
  readonly choice?: boolean;
  /** A list's items are text, with spaces between them. */
  readonly list?: boolean;
  /** The string is the element's inner markup. With `text`, it is the parent's. */
  readonly raw?: boolean;
  /** The list of strings keeps each undeclared child element as markup, to be written back. */
  readonly unknown?: boolean;
}

/** What any shape may have. */
export interface Named {
  /** Its `$type`. */
  readonly name?: string;
  /** Earlier names, still read. */
  readonly aliases?: readonly string[];
  /** The class of its values. */
  readonly class?: ClassOf<unknown>;
  readonly xml?: TypeXml;
  /** Recognises values that are not instances of exactly that class, as those of another copy of it. */
  readonly is?: (value: unknown) => boolean;
}

/** What every shape has. */
interface Linked extends Named {
  /** @internal Its part of the engine. Nothing else imports that, so a bundle has only those in use. */
  readonly link?: (shape: never, linker: never) => unknown;
  /** @internal It is known with no set-up. */
  readonly builtIn?: boolean;
}

/** A primitive. A bigint is a string of digits on the wire. */
export interface ScalarShape extends Linked {
  readonly kind: 'scalar';
  readonly type: 'string' | 'number' | 'integer' | 'boolean' | 'bigint';
}

/** A finite table of values: an enum, literals, or a boolean as two words. */
export interface EnumShape extends Linked {
  readonly kind: 'enum';
  /** From each value to its wire form, in order of declaration. */
  readonly written: ReadonlyMap<unknown, WireScalar>;
  /** From each wire form, aliases included, to its value. Lower case under `ignoreCase`. */
  readonly accepted: ReadonlyMap<unknown, unknown>;
  readonly ignoreCase?: boolean;
  /** From each member's name to its wire form, if it is an enumeration. */
  readonly names?: ReadonlyMap<string, WireScalar>;
  /** What an unknown wire form of the right JSON type reads as. */
  readonly fallback?: { readonly value: unknown };
}

/** A JSON array. A map is a list of entries; an entry is a key and a value, and has no identity. */
export interface ListShape extends Linked {
  readonly kind: 'list';
  readonly collection: 'array' | 'set' | 'map' | 'tuple' | 'entry';
  /** One shape per position for a tuple or an entry, else the one shape of every item. */
  items: readonly Shape[];
  /** @internal Several unknown members of an enum may all read as its fallback. */
  merges?: boolean;
}

/** One key of a JSON object. */
export interface FieldShape {
  /** The key on the wire. */
  readonly name: string;
  /** Other keys that are read as this one. */
  readonly aliases: readonly string[];
  readonly property: string;
  readonly shape: Shape;
  /** Whether the key may be absent from the input. */
  readonly optional: boolean;
  /** Makes the value of an absent key. */
  readonly default?: () => unknown;
  /** Written, but refused in the input. */
  readonly readOnly: boolean;
  /** Read, but never written. */
  readonly writeOnly: boolean;
  readonly xml?: FieldXml;
}

/** A field, with what the engine needs to move it between an object and the wire. */
export interface Slot extends FieldShape {
  /**
   * A `spread` slot reads and writes its parent's wire object. A `combined` slot stands for several
   * properties, a `constant` for none. A `service` comes from the context, under `name`.
   */
  readonly role: 'property' | 'spread' | 'combined' | 'constant' | 'service';
  /** The keys of a spread slot. */
  readonly parts?: readonly FieldShape[];
  /** The properties that a combined slot stands for, if its codec names them. */
  readonly covers?: readonly string[];
  /** Its `get` is all that there is to it: it has no `set`, and is read-only in some view. */
  readonly outputOnly?: boolean;
  readonly get?: (owner: object) => unknown;
  readonly set?: (owner: object, value: unknown) => void;
  /** The property that has a relation's key, and how to find that key for what the relation holds. */
  readonly foreignKey?: { readonly property: string; readonly of: (related: unknown) => unknown };
  /** The collection that an ORM keeps in its property, which a PATCH refills rather than replaces. */
  readonly managed?: (owner: object) => ManagedList | undefined;
}

/** A collection that tracks its changes. */
export interface ManagedList extends Iterable<unknown> {
  set(items: unknown[]): void;
}

/** A JSON object: an entity, a value with fields, a plain object, a record or a dictionary. */
export interface StructShape extends Linked {
  readonly kind: 'struct';
  /** Whether it can be shared, and so carry `$id`. */
  readonly identity: boolean;
  /** Its keys on the wire, in order. */
  fields: readonly FieldShape[];
  /** The shape of every undeclared key's value, if such keys are data. */
  rest?: Shape;
  /** The shape of those keys, if they are more than strings. */
  key?: Shape;
  /** @internal The part of the engine for such keys, which their codec brings as it does `link`. */
  readonly linkKeys?: (shape: never, linker: never) => unknown;
  /** Whether the undeclared keys are the entries of a Map. */
  readonly dictionary?: boolean;
  /** Only its subclasses have instances. */
  readonly abstract?: boolean;
  readonly unknownKeys?: 'ignore' | 'refuse';
  /** The property whose value tells its records apart. */
  readonly primaryKey?: string;
  /** @internal What sets it apart from the type that it is derived from, such as `WithAuthor`. */
  readonly variant?: string;
  /** Its earlier versions, by the text of the value under `key`. No such key means version 1. */
  versions?: { readonly key: string; readonly shapes: ReadonlyMap<string, StructShape> };
  /** @internal */
  slots: readonly Slot[];
  /** It describes the changes of a PATCH, in which an absent key differs from one that is null. */
  readonly partial?: boolean;
  /** Every property and key that a field speaks for, whatever the view. None is in `rest`. */
  declared: ReadonlySet<string>;
  /** @internal The properties that input may not set under this view. */
  withheld?: ReadonlySet<string>;
  /** @internal Its symbol keys are the host's, and no data. */
  readonly hostSymbols?: boolean;
  /** @internal Every own property is meant to be among those, so another is an issue. */
  exhaustive?: boolean;
  /** @internal It has no `fields`, and so would lose any state below this prototype that is not a property. */
  implicit?: { readonly described: unknown };
  /** @internal What it makes of a registered subclass, if it is narrower than its class's own codec. */
  narrow?: (registered: Shape) => Shape | undefined;
  /** @internal It is written as a copy, since the same object may stand elsewhere with all its fields. */
  readonly copied?: boolean;
  /** @internal The fields that the view hides, and whose elements in XML are named for their types. */
  hiddenChoices?: readonly FieldShape[];
  /** @internal It shares its parent's wire object. */
  readonly inline?: boolean;
  /** @internal */
  allocate?: (wire?: Bag) => object;
  /** @internal */
  readonly create?: (fields: Bag) => unknown;
  /** @internal It may return a `DecodeError`, which unlike a thrown one lets the other hooks run. */
  afterDecode?: (value: unknown, context: unknown, scope?: HookScope) => unknown;
  /** @internal Takes an earlier version's fields to the current ones. */
  migrate?: (fields: Bag, target: object | undefined, reader: never, linker: never) => unknown;
}

/** `base`, or the one value `empty`. */
export interface OptionalShape extends Linked {
  readonly kind: 'optional';
  readonly empty: null | undefined;
  readonly base: Shape;
}

/** One of several shapes that can be told apart, both as values and on the wire. */
export interface UnionShape extends Linked {
  readonly kind: 'union';
  /** No member is itself a union or optional. */
  readonly members: readonly Shape[];
  /** The members that are written with `$type`. */
  readonly tagged: ReadonlySet<Shape>;
  /** The wire key whose value picks among the untagged struct members. */
  discriminator?: string;
  /** The member for an object that is none of the others. */
  readonly fallback?: Shape;
  /** Set for a relation, whose members are a key and a record. */
  readonly relation?: Relation;
  /** @internal The values that the discriminator may have, as a list to show. */
  cases?: string;
  /** The member that a value belongs to. */
  byValue(value: unknown): Shape | undefined;
  /** The member that wire data belongs to. `peek` reads a key of it, if it is not plain data yet. */
  byWire(wire: unknown, peek?: (key: string) => unknown): Shape | undefined;
}

/** What a hook is told of an object that has not been read whole. */
export interface HookScope {
  /** The fields that input could set. */
  readonly fields: readonly FieldShape[];
  /** Whether the object was there before, rather than made of a part of its fields. */
  readonly existed: boolean;
}

/** A place that holds a record of another type, and has either its key or a copy of it on the wire. */
export interface Relation {
  key: Shape;
  readonly target: StructShape;
  /** Whether the record is written where it is loaded. Either form is read. */
  readonly expanded: boolean;
  /** Whether input may give only the key. */
  readonly keyOnly: boolean;
  /** The context's entry that finds the records that are not in the document. */
  readonly lookup?: string;
  readonly missing?: 'stub';
  /** @internal The target before any of its own relations were expanded. */
  readonly origin: StructShape;
  /** @internal Fits the field that holds it to what ORMs put there. */
  readonly adapt: (slot: Slot) => Slot;
}

/** A two-way mapping onto `base`, whose wire form it shares. */
export interface ConvertShape extends Linked {
  readonly kind: 'convert';
  readonly base: Shape;
  /** Whether a shared value stays shared. */
  readonly identity: boolean;
  /** What its text or number means, in JSON Schema's words: `date-time`, `byte` and so on. */
  readonly format?: string;
  /** @internal */
  readonly to: (value: unknown) => unknown;
  /** @internal */
  readonly from: (base: unknown) => unknown;
  /** @internal Throws if `from` would cost a call more than its limits allow. */
  readonly vet?: (base: unknown, call: { readonly limits: Limits }) => void;
  /** @internal The properties of the objects that it makes, if they are known. */
  readonly covers?: readonly string[];
  /** Set if its base judges each value, whatever the class. */
  readonly anyClass?: boolean;
  /** Set if values live outside the document: the context's entry that finds them. */
  readonly lookup?: string;
}

/** Bounds on a value. Lengths count a string's code points, a collection's items, or bytes. */
export interface Constraints {
  readonly min?: number | bigint | Date;
  readonly max?: number | bigint | Date;
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly pattern?: RegExp;
}

/** `base`, narrowed. */
export interface CheckShape extends Linked {
  readonly kind: 'check';
  readonly base: Shape;
  readonly constraints: Constraints;
  /** Set if a value that is out of bounds can still be written. */
  readonly on?: 'read';
  /** As for a conversion: `uuid`, `decimal` or `date-time-local`. */
  readonly format?: string;
  /** @internal Throws if the value is out of bounds. */
  readonly assert: (value: unknown) => void;
  /** @internal A decimal brings this with it, so that a type without one pays nothing. */
  readonly keepDigits?: KeepDigits;
}

/** Gives the decimals in parsed JSON the digits that they have in its text. */
export type KeepDigits = (wire: unknown, text: string, types: Description) => unknown;

/** Self-describing data (`any`), or JSON in which no key means anything (`json`). */
export interface OpenShape extends Linked {
  readonly kind: 'any' | 'json';
}

/** A resolved type. */
export type Shape =
  | ScalarShape
  | EnumShape
  | ListShape
  | StructShape
  | OptionalShape
  | UnionShape
  | ConvertShape
  | CheckShape
  | OpenShape;

/** A type's shape, with the registry that gives `$type` names their meaning. */
export interface Description {
  readonly shape: Shape;
  /** The registered or built-in type of this name or alias. */
  named(name: string): Shape | undefined;
  /** The type that a `$type` selects where `declared` is expected: itself or a subclass. */
  subtype(declared: Shape, name: string): Shape | undefined;
  /** Every registered type, built-ins aside. */
  registered(): Shape[];
}
