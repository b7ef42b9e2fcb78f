import * as k from '../../index.js';
import { coercing, coercionOf } from './coercion.js';
import type { Model, Property } from './model.js';
import { type Class, designType, lineage, type TypeMetadata } from './storage.js';

/** One case of a discriminator. */
export interface Tag {
  readonly key: string;
  readonly value: string;
  /** `keepDiscriminatorProperty`. */
  readonly keep: boolean;
}

/** The codec of a class where a discriminator names it. */
export type Tagged = (type: Class, tag: Tag, where: string) => k.SomeType;

/** How a property's values are written and read. */
export interface PropertyType {
  readonly codec: k.SomeType;
  /** Whether reading builds something of which the plain data cannot be had back. */
  readonly builds?: boolean;
  /** Set if one instance was assumed, for want of any sign of a collection. */
  readonly assumesOne?: boolean;
}

const COLLECTIONS: readonly unknown[] = [Array, Set, Map];

/** Whatever is sent, but in XML, which has only text, a boolean where it spells one. */
const FLAG = /* @__PURE__ */ k.convert(k.any, {
  to: (same) => same,
  from: (same) => same,
  xml: { boolean: true },
});

/** The type that the `types` option, `@Type` or implicit conversion gives a property. */
export function typeOf(model: Model, property: Property, tagged: Tagged): PropertyType {
  const { type: owner, settings } = model;
  const where = `${owner.name}.${property.name}`;
  for (const each of lineage(owner).reverse()) {
    const given = settings.types.get(each) ?? {};
    const codec = Object.hasOwn(given, property.name) && given[property.name];
    if (codec) return { codec: k.nullable(codec), builds: true };
  }

  const metadata = settings.storage.findTypeMetadata(owner, property.name);
  if (!metadata) {
    const design = designType(owner, property.name);
    if (settings.enableImplicitConversion && design) return implicit(design);
    return { codec: design === Boolean || typeof property.initial === 'boolean' ? FLAG : k.any };
  }

  const hints = [metadata.reflectedType, (property.initial as object | undefined)?.constructor];
  const collection = hints.find((hint) => COLLECTIONS.includes(hint));
  if (metadata.reflectedType !== collection && isCustomCollection(metadata.reflectedType)) {
    throw new k.SchemaError(`${where} is a subclass of a collection. Give its codec in "types".`);
  }
  const { property: key, subTypes } = metadata.options?.discriminator ?? {};
  if (key && subTypes) {
    const keep = !!metadata.options?.keepDiscriminatorProperty;
    const cases = subTypes.map(({ name, value }) =>
      tagged(value, { key, value: name, keep }, where),
    );
    const item: k.Codec<unknown> = k.union(
      [...cases, k.literal(null), k.array(k.lazy(() => item))],
      {
        discriminator: key,
      },
    );
    return { codec: collection === Array ? item : within(collection, item), builds: true };
  }

  const type = declaredType(metadata, property.name, where);
  const coercion = coercionOf(type);
  if (coercion) return { codec: coercing(coercion, collection) };
  if (type === undefined || type === Object || COLLECTIONS.includes(type)) {
    const holder = collection ?? type;
    const builds = holder === Set || holder === Map;
    return { codec: builds ? within(holder, k.any) : k.any, builds };
  }
  const codec = within(collection, k.nullable(type as Class));
  return { codec, builds: true, assumesOne: !collection };
}

function within(collection: unknown, item: k.SomeType): k.SomeType {
  if (collection === Array) return k.nullable(k.array(item));
  if (collection === Set) return k.nullable(k.set(item));
  return collection === Map ? k.nullable(k.dictionary(k.string, item)) : item;
}

function isCustomCollection(type: unknown): boolean {
  const prototype: unknown = (type as Class | undefined)?.prototype;
  return COLLECTIONS.some((collection) => prototype instanceof (collection as Class));
}

/** Implicit conversion is for reading: what JSON can hold is written as it is. */
export function implicit(type: unknown): PropertyType {
  const coercion = coercionOf(type);
  if (coercion) {
    const write = (value: unknown): unknown =>
      value instanceof (type as Class) ? coercion.write(value) : value;
    return { codec: coercing({ ...coercion, write }, undefined) };
  }
  const says = type && ![Object, Function, BigInt, ...COLLECTIONS].includes(type);
  return says ? { codec: k.nullable(type as Class), builds: true } : { codec: k.any };
}

function declaredType(metadata: TypeMetadata, property: string, where: string): unknown {
  if (!metadata.typeFunction) return metadata.reflectedType;
  const refuse = (): never => {
    throw new k.SchemaError(
      `The @Type of ${where} depends on the data. Use a discriminator, or give its codec in "types".`,
    );
  };
  const help = Object.defineProperties(
    { property },
    { object: { get: refuse }, newObject: { get: refuse } },
  );
  const type = metadata.typeFunction(help);
  if (typeof type === 'function') return type;
  throw new k.SchemaError(
    `The @Type of ${where} gives no class. Derive codecs once every module has loaded.`,
  );
}
