import * as k from '../../index.js';
import type { Model, Property } from './model.js';
import type { PropertyType, Tag } from './property-type.js';
import { readingOf, receive } from './reading.js';
import { TO_PLAIN } from './storage.js';

type Instance = Record<string, unknown>;

/** A field of a derived codec. */
export type DerivedField = k.Field<unknown, true>;

/**
 * What a field holds until its key has been looked for. The engine clears a field that holds
 * something and has no key, which is how a field that the view shows hears of its absence.
 */
const AWAITED = Symbol('awaited');

/** A property that is written, read, or both. A key that is only written is ignored in the input. */
export function carriedField(model: Model, property: Property, type: PropertyType): DerivedField {
  const { key, views, write } = property;
  return k.field(k.optional(type.codec) as k.Codec<unknown>, {
    name: key,
    views,
    writeOnly: !write,
    readOnly: !property.read && !!model.settings.validator?.forbidNonWhitelisted,
    get(instance: Instance) {
      const reading = readingOf(instance);
      if (reading) return reading.arrivals.has(key) ? reading.arrivals.get(key)!.value : AWAITED;
      const value = outgoing(model, property, instance);
      if (
        type.assumesOne &&
        (Array.isArray(value) || value instanceof Set || value instanceof Map)
      ) {
        throw new TypeError(
          `Nothing says that ${model.type.name}.${property.name} is a collection. Give it an initial value, or an entry in "types"`,
        );
      }
      return value;
    },
    set: (instance: Instance, value) =>
      receive(model, instance, { property, value, built: !!type.builds }),
  });
}

/** A second key that a renamed property is read from: its name. It is never written. */
export function nameField(model: Model, property: Property, type: PropertyType): DerivedField {
  const { name, views } = property;
  const unrenamed = { ...property, key: name };
  return k.field(k.optional(type.codec) as k.Codec<unknown>, {
    name,
    views,
    writeOnly: true,
    get(instance: Instance) {
      const arrivals = readingOf(instance)?.arrivals;
      return arrivals && (arrivals.has(name) ? arrivals.get(name)!.value : AWAITED);
    },
    set: (instance: Instance, value) =>
      receive(model, instance, { property: unrenamed, value, built: !!type.builds }),
  });
}

/** A property that no view shows. Declaring it keeps it out of the undeclared ones, both ways. */
export function hiddenField({ name }: Property): DerivedField {
  const own = (instance: Instance): unknown =>
    isOwn(instance, name) && typeof instance[name] !== 'function' ? instance[name] : undefined;
  return k.field(k.optional(k.any), {
    // `clone` and `equals` do see it, and another property may have its name as a key.
    name: `hidden ${name}`,
    views: [],
    get: own,
    set: (instance: Instance, value) => void (instance[name] = value),
  });
}

/** A discriminator that is also a property of the class. */
export function tagField(model: Model, property: Property, tag: Tag): DerivedField {
  return k.field(k.literal(tag.value) as k.Codec<unknown>, {
    name: tag.key,
    default: () => tag.value,
    get(instance: Instance) {
      const reading = readingOf(instance);
      if (reading) return reading.arrivals.get(tag.key)?.value;
      const held = instance[tag.key];
      // One that disagrees with the class fails as a literal, rather than be overwritten.
      return held === undefined ? tag.value : held;
    },
    set: (instance: Instance, value) =>
      receive(model, instance, { property, value: tag.keep ? value : undefined, built: false }),
  });
}

function isOwn(instance: object, name: string): boolean {
  return Object.prototype.propertyIsEnumerable.call(instance, name);
}

function outgoing({ settings }: Model, { name, write }: Property, instance: Instance): unknown {
  if (!write?.exposed && !isOwn(instance, name)) return undefined;
  const held = instance[name];
  let value = held;
  for (const transform of write?.transforms ?? []) {
    const options = settings.forTransforms;
    value = transform({ value, key: name, obj: instance, type: TO_PLAIN, options });
  }
  return value === held && typeof held === 'function' ? held.call(instance) : value;
}
