import { escapeKey, innermost } from '../../formats/index.js';
import { type Description, type FieldShape, SchemaError, type Shape } from '../../index.js';
import type { JacksonClassOptions, JacksonOptions } from './jackson-options.js';
import { descends, fieldOf, isOpen, isRecord, type Struct } from './shapes.js';
import { TypeNames } from './type-names.js';

/** How the objects of one type are identified. */
export interface Identity {
  readonly ids: 'sequence' | 'uuid' | 'property';
  readonly property: string;
  /** The field that holds the id, under `property`. */
  readonly field?: FieldShape;
  readonly scope: unknown;
  /** Whether every object has an id. If not, one is read where it is, and written where it is needed. */
  readonly always: boolean;
  /** Whether an id can mean nothing else in a document, as a generated one in the common scope. */
  readonly unique: boolean;
}

/** What the Java class behind a type is taken to be annotated with. */
export interface Annotated {
  readonly identity?: Identity;
  /** The type itself, if it has an identity. */
  readonly targets: readonly Struct[];
  readonly typeProperty: string | false;
  /** Whether it states its type even where that is the declared one. */
  readonly polymorphic: boolean;
  /** Whether its objects never have a type id where it is declared, nor a key that looks like one. */
  readonly untagged: boolean;
}

/** A type id in a document. */
export interface Tag {
  readonly property: string;
  /** The `$type` of wire data. */
  readonly name: unknown;
  /** Set if it names no class that may stand in its place. */
  readonly unknown?: boolean;
}

/** Answers, from the options and the registry, what Jackson would learn from annotations. */
export class Annotations {
  readonly names: TypeNames;
  /** Every key that may hold an id. */
  readonly idProperties: readonly string[];
  readonly #typeProperties: readonly string[];
  readonly #classes: Map<string | undefined, JacksonClassOptions>;
  readonly #known = new WeakMap<Shape, Annotated>();

  constructor(readonly options: JacksonOptions) {
    this.names = new TypeNames(options.types);
    this.#classes = new Map(Object.entries(options.classes ?? {}));
    const all = [options, ...this.#classes.values()];
    this.idProperties = [
      ...new Set(['@id', 'id', ...all.flatMap((each) => each.idProperty ?? [])]),
    ];
    const given = [options.typeProperty ?? '@type', ...all.map((each) => each.typeProperty)];
    this.#typeProperties = [...new Set(given.filter((key) => typeof key === 'string'))];
  }

  of(types: Description, shape: Struct): Annotated {
    let found = this.#known.get(shape);
    if (!found) this.#known.set(shape, (found = this.#annotate(types, shape)));
    return found;
  }

  #annotate(types: Description, shape: Struct): Annotated {
    const others = shape.class
      ? types.registered().filter((each) => each.class !== shape.class)
      : [];
    const ancestors = others.filter((each) => descends(shape, each));
    const lineage = [shape, ...ancestors.sort((a, b) => (descends(a, b) ? -1 : 1))];
    const given = lineage.flatMap((each) => this.#classes.get(each.name) ?? []);
    const nearest = <K extends keyof JacksonClassOptions>(key: K): JacksonClassOptions[K] =>
      given.find((each) => each[key] !== undefined)?.[key];

    const { options } = this;
    const ids = nearest('ids') ?? options.ids ?? 'sequence';
    // A key that was named for all classes goes with the generator that was named for all.
    const inherited = ids === (options.ids ?? 'sequence') ? options.idProperty : undefined;
    const property = nearest('idProperty') ?? inherited ?? (ids === 'property' ? 'id' : '@id');
    const field = fieldOf(shape, escapeKey(property));
    const always = (shape.identity && !!shape.class) || nearest('ids') !== undefined;
    const generated = ids === 'sequence' || ids === 'uuid';
    if (generated && field && always) {
      throw new SchemaError(
        `${shape.name} has a field "${property}" where jackson() puts its id. Use ids: 'property', or another idProperty.`,
      );
    }
    if (nearest('ids') === 'property' && !field && !shape.abstract)
      throw new SchemaError(
        `${shape.name} has no field "${property}" to be its id. Set idProperty.`,
      );
    const scope = nearest('scope') ?? options.scope ?? (generated ? '' : (shape.class ?? shape));
    // The subclasses of an abstract class may each declare the id.
    const usable = generated ? !field : field || shape.abstract;
    const identified = ids !== 'none' && usable && !isRecord(shape);
    const typeProperty = nearest('typeProperty') ?? options.typeProperty ?? '@type';
    const polymorphic =
      !!shape.class &&
      (ancestors.length > 0 ||
        others.some((each) => descends(each, shape)) ||
        this.names.has(shape.name!) ||
        nearest('typeProperty') !== undefined);
    const unique = !field && scope === '' && !options.classes;
    const mayHaveKey = shape.rest ?? (typeProperty && fieldOf(shape, escapeKey(typeProperty)));
    return {
      identity: identified ? { ids, property, field, scope, always, unique } : undefined,
      targets: identified ? [shape] : [],
      typeProperty,
      polymorphic,
      untagged: !polymorphic && !mayHaveKey && !shape.versions,
    };
  }

  /** The types to which a scalar refers in a place whose wire form has `shape`. With none, it is data. */
  targets(types: Description, shape: Shape, scalar: unknown): readonly Struct[] {
    if (shape.kind === 'struct') return this.of(types, shape).targets;
    if (shape.kind !== 'union' || shape.byWire(scalar)) return [];
    return shape.members.flatMap((member) =>
      member.kind === 'convert' ? [] : this.targets(types, innermost(member), scalar),
    );
  }

  /** The type id among an object's keys. Where plain objects may stand, only a known name is one. */
  tag(types: Description, declared: Shape, peek: (key: string) => unknown): Tag | undefined {
    const shape = innermost(declared);
    const declaresClass = shape.kind === 'struct' && shape.class;
    const keys = declaresClass
      ? [this.of(types, shape).typeProperty]
      : isOpen(shape)
        ? this.#typeProperties
        : [];
    for (const property of keys) {
      const given = property === false ? undefined : peek(property);
      if (property === false || given === undefined) continue;
      const name = this.names.resolve(types, declared, given);
      if (name !== undefined) return { property, name };
      const closed =
        shape.kind === 'union'
          ? !shape.discriminator && shape.members.every((member) => !isPlain(member))
          : declaresClass && !fieldOf(shape, escapeKey(property));
      if (closed) return { property, name: given, unknown: true };
    }
    return undefined;
  }
}

function isPlain(member: Shape): boolean {
  return !member.class && innermost(member).kind === 'struct' && !innermost(member).class;
}
