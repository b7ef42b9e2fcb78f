import { type Description, type FieldShape, SchemaError, type Shape } from '../../../index.js';
import { namedTypes, typeInOption } from '../../common/named-types.js';
import { isField, PerType } from '../shapes.js';

/** What Java knows of the classes that the codecs do not. */
export interface JavaBeansOptions {
  /** The name of the type for each Java class. A type that is named as its class needs no entry. */
  readonly classes?: Readonly<Record<string, string>>;
  /** The `k.enumeration` for each Java enum, whose constants are the names of its members. */
  readonly enums?: Readonly<Record<string, JavaEnum>>;
  /**
   * The Java type of a property, by type and field, where it is not the default: a primitive such as
   * `long`, an array such as `int[]`, or a collection such as `java.util.TreeSet`.
   */
  readonly properties?: Readonly<Record<string, Readonly<Record<string, string>>>>;
}

export interface JavaEnum {
  readonly name?: string;
  readonly members: ReadonlyMap<string, unknown>;
}

/** A Java enum. Without `members`, its constants are the wire forms. */
export interface EnumClass {
  readonly className: string;
  readonly name: string;
  readonly members?: ReadonlyMap<string, unknown>;
}

/** The collections that are data. A `map` has an order, and a `hash` has none. */
export const COLLECTIONS: ReadonlyMap<string, 'list' | 'set' | 'map' | 'hash'> = new Map([
  ['java.util.ArrayList', 'list'],
  ['java.util.LinkedList', 'list'],
  ['java.util.ArrayDeque', 'list'],
  ['java.util.Vector', 'list'],
  ['java.util.HashSet', 'set'],
  ['java.util.LinkedHashSet', 'set'],
  ['java.util.TreeSet', 'set'],
  ['java.util.LinkedHashMap', 'map'],
  ['java.util.TreeMap', 'map'],
  ['java.util.HashMap', 'hash'],
  ['java.util.Hashtable', 'hash'],
  ['java.util.concurrent.ConcurrentHashMap', 'hash'],
] as const);

/** The element of each primitive type. */
export const PRIMITIVES = ['boolean', 'char', 'byte', 'short', 'int', 'long', 'float', 'double'];

/** Whether text can name a Java class or property. */
export function isJavaName(name: string): boolean {
  return /^[\p{L}_$][\p{L}\p{N}_$.]*$/u.test(name);
}

/** Joins Java's names and the codecs', for one call. */
export class BeansMapping {
  /** The types with fields, by Java class. */
  readonly beans = new Map<string, Shape>();
  readonly enums = new Map<string, EnumClass>();
  readonly #classOf = new Map<string | undefined, string>();
  readonly #enumOf = new Map<string | undefined, EnumClass>();
  readonly #properties: PerType<Readonly<Record<string, string>>>;

  constructor({ classes = {}, enums = {}, properties = {} }: JavaBeansOptions, types: Description) {
    const known = namedTypes(types);
    for (const shape of known) {
      const name = shape.name!;
      for (const className of [name, ...(shape.aliases ?? [])]) {
        if (shape.kind === 'struct') this.beans.set(className, shape);
        if (shape.kind === 'enum') this.enums.set(className, { className, name });
      }
      const packaged = name.includes('.');
      if (shape.kind === 'struct' && (shape.class || packaged)) this.#classOf.set(name, name);
      if (shape.kind === 'enum' && packaged) this.#enumOf.set(name, { className: name, name });
    }
    for (const [className, name] of Object.entries(classes).reverse()) {
      this.beans.set(className, typeInOption('classes', name, known));
      this.#classOf.set(name, className);
    }
    for (const [className, { name, members }] of Object.entries(enums).reverse()) {
      if (name === undefined || !members)
        throw new SchemaError(`enums takes a k.enumeration with a name for ${className}`);
      this.enums.set(className, { className, name, members });
      this.#enumOf.set(name, { className, name, members });
    }
    for (const type of Object.values(properties).flatMap((each) => Object.values(each))) {
      if (PRIMITIVES.includes(type) || COLLECTIONS.has(type) || /^[^[]+(\[\])+$/.test(type))
        continue;
      throw new SchemaError(`properties takes primitives, arrays and collections, not "${type}"`);
    }
    this.#properties = new PerType('properties', properties, known);
  }

  /** The Java class of a type that is a bean. */
  classOf({ name }: Shape): string | undefined {
    return this.#classOf.get(name);
  }

  /** The Java enum of an enumeration, if it has one. */
  enumOf({ name }: Shape): EnumClass | undefined {
    return this.#enumOf.get(name);
  }

  /** The Java type that the options give a field. */
  typeOf(owner: Shape, field: FieldShape): string | undefined {
    const given = this.#properties.of(owner).flatMap((each) => Object.entries(each));
    return given.find(([name]) => isField(field, name))?.[1];
  }
}

/** The class of a decimal. */
export const BIG_DECIMAL = 'java.math.BigDecimal';
