import { escapeKey, innermost } from '../../../formats/index.js';
import { type Description, type FieldShape, SchemaError, type Shape } from '../../../index.js';
import { type SpeltKey, spellKey } from '../printer.js';
import { descends, fieldOf, isRecord, type Struct } from '../shapes.js';
import { TypeNames } from '../type-names.js';
import type { JacksonClassOptions, JacksonFieldOptions, JacksonOptions } from './options.js';
import { JACKSON_STYLE } from './style.js';

/** How the objects of one type are identified. */
export interface Identity {
  readonly ids: 'sequence' | 'uuid' | 'property' | 'jsog';
  readonly property: string;
  /** The same, as it is written. */
  readonly key: SpeltKey;
  /** The field that holds the id, under `property`. */
  readonly field?: FieldShape;
  readonly scope: unknown;
  /** Whether every object has an id. If not, one is read where it is, and written where it is needed. */
  readonly always: boolean;
  /** Whether an id can mean nothing else in a document, as a generated one in the common scope. */
  readonly unique: boolean;
  readonly missing?: JacksonClassOptions['missing'];
}

/** What the Java class behind a type is taken to be annotated with. */
export interface Annotated {
  readonly identity?: Identity;
  /** The type itself, if a bare id may stand for one of its objects. */
  readonly targets: readonly Struct[];
  readonly typeProperty: string | false;
  readonly typeInfo: NonNullable<JacksonClassOptions['typeInfo']>;
  /** The name of the class to take for an absent or unknown type id, if it may stand here. */
  readonly defaultImpl?: string;
  /** The registered classes that may stand where it is declared, without itself. */
  readonly subclasses: readonly Struct[];
  /** Whether it states its type even where that is the declared one. */
  readonly polymorphic: boolean;
  /** Whether its objects never have a type id where it is declared, nor a key that looks like one. */
  readonly untagged: boolean;
  /** Its back references, each with the property of the owner that holds the object. */
  readonly backReferences: ReadonlyMap<FieldShape, string>;
  /** Its fields whose type id stands beside them, each with the key of that. */
  readonly externals: ReadonlyMap<FieldShape, string>;
}

/** Answers, from the options and the registry, what Jackson would learn from annotations. */
export class Annotations {
  readonly names: TypeNames;
  /** Every key that may hold an id. */
  readonly idProperties: readonly string[];
  /** Every key that may hold a type id. */
  readonly typeProperties: readonly string[];
  /** The identity of an object that has no type, which only JSOG can refer to. */
  readonly untyped: Identity | undefined;
  /** Whether any class has JSOG's ids. */
  readonly jsog: boolean;
  /** Whether an object's text may depend on the one that holds it. */
  readonly needsOwners: boolean;
  /** Whether all generated ids are counted together. */
  readonly oneScope: boolean;
  readonly #classes: Map<string | undefined, JacksonClassOptions>;
  readonly #known = new WeakMap<Shape, Annotated>();

  constructor(readonly options: JacksonOptions) {
    this.names = new TypeNames(options.types);
    this.#classes = new Map(Object.entries(options.classes ?? {}));
    const all: JacksonClassOptions[] = [options, ...this.#classes.values()];
    this.idProperties = [
      ...new Set(['@id', 'id', ...all.flatMap((each) => each.idProperty ?? [])]),
    ];
    const given = [options.typeProperty ?? '@type', ...all.map((each) => each.typeProperty)];
    this.typeProperties = [...new Set(given.filter((key) => typeof key === 'string'))];
    this.jsog = all.some(({ ids }) => ids === 'jsog');
    this.needsOwners = all.some((each) => each.fields ?? each.typeInfo === 'external-property');
    this.oneScope = all.every(({ scope }) => (scope ?? options.scope) === options.scope);
    const { ids, idProperty: property = '@id', scope = '', missing, classes } = options;
    if (ids !== 'jsog') return;
    const [key, unique] = [spellKey(property, JACKSON_STYLE), !scope && !classes];
    this.untyped = { ids, property, key, scope, missing, always: false, unique };
  }

  of(types: Description, shape: Struct): Annotated {
    let found = this.#known.get(shape);
    if (!found) this.#known.set(shape, (found = this.#annotate(types, shape)));
    return found;
  }

  /** The identity of the objects of a shape, if they have one. */
  identityOf(types: Description, shape: Shape): Identity | undefined {
    if (shape.kind === 'struct' && !isRecord(shape)) return this.of(types, shape).identity;
    return shape.kind === 'list' ? undefined : this.untyped;
  }

  /** The types to which a scalar refers in a place whose wire form has `shape`. With none, it is data. */
  targets(types: Description, shape: Shape, scalar: unknown): readonly Struct[] {
    if (shape.kind === 'struct') return this.of(types, shape).targets;
    if (shape.kind !== 'union' || shape.byWire(scalar)) return [];
    return structsIn(shape).flatMap((member) => this.of(types, member).targets);
  }

  /** The options of a class and of its registered superclasses, the nearest first. */
  #lineage(types: Description, shape: Struct): JacksonClassOptions[] {
    const ancestors = relatives(types, shape).filter((each) => descends(shape, each));
    const lineage = [shape, ...ancestors.sort((a, b) => (descends(a, b) ? -1 : 1))];
    return lineage.flatMap((each) => this.#classes.get(each.name) ?? []);
  }

  #annotate(types: Description, shape: Struct): Annotated {
    const given = this.#lineage(types, shape);
    const identity = this.#identity(shape, given);
    const typing = this.#typing(types, shape, given);
    const { typeProperty, polymorphic } = typing;
    const mayHaveKey = shape.rest ?? (typeProperty && fieldOf(shape, escapeKey(typeProperty)));
    const fields = fieldOptions(shape, given);
    this.#assertFields(types, shape);
    const backReferences = new Map<FieldShape, string>();
    const externals = new Map<FieldShape, string>();
    for (const field of this.needsOwners ? shape.fields : []) {
      const { backReference, typeProperty: key = this.#externalKey(types, field) } =
        fields.get(field) ?? {};
      if (backReference) backReferences.set(field, backReference);
      else if (key) externals.set(field, key);
    }
    return {
      ...typing,
      identity,
      targets: identity && identity.ids !== 'jsog' ? [shape] : [],
      untagged: !polymorphic && !mayHaveKey && !shape.versions,
      backReferences,
      externals,
    };
  }

  /** Refuses a misspelt field. A narrower type than the registered one may well lack it. */
  #assertFields(types: Description, shape: Struct): void {
    const whole = (shape.name !== undefined && types.named(shape.name)) || shape;
    if (whole.kind !== 'struct' || whole.partial) return;
    for (const name of Object.keys(this.#classes.get(shape.name)?.fields ?? {})) {
      if (!whole.declared.has(name) && !fieldOf(whole, name))
        throw new SchemaError(
          `classes.${shape.name}.fields names "${name}", which is no field of it`,
        );
    }
  }

  #identity(shape: Struct, given: JacksonClassOptions[]): Identity | undefined {
    const { options } = this;
    const named = nearest(given, 'ids');
    const ids = named ?? options.ids ?? 'sequence';
    // A key that was named for all classes goes with the generator that was named for all.
    const inherited = ids === (options.ids ?? 'sequence') ? options.idProperty : undefined;
    const property =
      nearest(given, 'idProperty') ?? inherited ?? (ids === 'property' ? 'id' : '@id');
    const field = fieldOf(shape, escapeKey(property));
    const always = (shape.identity && !!shape.class) || named !== undefined;
    const generated = ids !== 'property' && ids !== 'none';
    if (generated && field && always) {
      throw new SchemaError(
        `${shape.name} has a field "${property}" where jackson() puts its id. Use ids: 'property', or another idProperty.`,
      );
    }
    if (named === 'property' && !field && !shape.abstract)
      throw new SchemaError(
        `${shape.name} has no field "${property}" to be its id. Set idProperty.`,
      );
    // The subclasses of an abstract class may each declare the id.
    const usable = generated ? !field : field || shape.abstract;
    if (ids === 'none' || !usable || isRecord(shape)) return undefined;
    const scope =
      nearest(given, 'scope') ?? options.scope ?? (generated ? '' : (shape.class ?? shape));
    const unique = !field && scope === '' && !options.classes;
    const missing = nearest(given, 'missing') ?? options.missing;
    const key = spellKey(property, JACKSON_STYLE);
    return { ids, property, key, field, scope, always, unique, missing };
  }

  #typing(
    types: Description,
    shape: Struct,
    given: JacksonClassOptions[],
  ): Pick<Annotated, 'typeProperty' | 'typeInfo' | 'defaultImpl' | 'subclasses' | 'polymorphic'> {
    const others = relatives(types, shape);
    const subclasses = others.flatMap((each) => types.subtype(shape, each.name!) ?? []) as Struct[];
    const own = (['typeProperty', 'typeInfo', 'defaultImpl'] as const).map((key) =>
      nearest(given, key),
    );
    const polymorphic =
      !!shape.class &&
      (others.some((each) => descends(shape, each) || descends(each, shape)) ||
        this.names.has(shape.name!) ||
        own.some((option) => option !== undefined));
    const typeProperty = nearest(given, 'typeProperty') ?? this.options.typeProperty ?? '@type';
    const typeInfo = nearest(given, 'typeInfo') ?? this.options.typeInfo;
    const defaultImpl = nearest(given, 'defaultImpl');
    if (defaultImpl && types.named(defaultImpl)?.kind !== 'struct' && defaultImpl !== shape.name)
      throw new SchemaError(`defaultImpl names "${defaultImpl}", which is no registered class`);
    return {
      typeProperty,
      typeInfo: (polymorphic && typeProperty !== false && typeInfo) || 'property',
      defaultImpl: defaultImpl && types.subtype(shape, defaultImpl) ? defaultImpl : undefined,
      subclasses,
      polymorphic,
    };
  }

  /** The key beside a field that holds its type id, if its class says that there is one. */
  #externalKey(types: Description, field: FieldShape): string | undefined {
    for (const shape of structsIn(innermost(field.shape))) {
      const { typeInfo, typeProperty } = this.#typing(types, shape, this.#lineage(types, shape));
      if (typeInfo === 'external-property') return typeProperty as string;
    }
    return undefined;
  }
}

/** A struct, or those among the members of a union. */
export function structsIn(form: Shape): Struct[] {
  const members = form.kind === 'union' ? form.members : [form];
  return members
    .filter((member) => member.kind !== 'convert')
    .map(innermost)
    .filter((member) => member.kind === 'struct');
}

function relatives(types: Description, shape: Struct): Shape[] {
  return shape.class ? types.registered().filter((each) => each.class !== shape.class) : [];
}

function nearest<K extends keyof JacksonClassOptions>(
  given: JacksonClassOptions[],
  key: K,
): JacksonClassOptions[K] {
  return given.find((each) => each[key] !== undefined)?.[key];
}

function fieldOptions(
  { fields }: Struct,
  given: JacksonClassOptions[],
): Map<FieldShape, JacksonFieldOptions | undefined> {
  const entries = given.flatMap((each) => Object.entries(each.fields ?? {}));
  return new Map(
    fields.map((field) => [
      field,
      entries.find(([name]) => name === field.property || name === field.name)?.[1],
    ]),
  );
}
