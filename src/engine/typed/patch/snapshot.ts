import { isObject } from '../../../shapes/keys.js';
import { isPlain } from '../../../shapes/prototypes.js';

/** What an object holds apart from its properties. */
type Contents = unknown[] | number | undefined;

/** The visible state of some objects and of the plain data in them, which can be put back or copied. */
export class Snapshot {
  readonly #states = new Map<object, [PropertyDescriptorMap, Contents]>();

  /** Records an object's own properties, and no more. */
  addShallow(object: object): this {
    if (!this.#states.has(object))
      this.#states.set(object, [Object.getOwnPropertyDescriptors(object), contentsOf(object)]);
    return this;
  }

  /** Records a value and the plain data in it, and if asked the first instances that those hold. */
  add(root: unknown, withInstances: boolean): this {
    const work: [value: unknown, takesInstance: boolean][] = [[root, true]];
    const met = new Set<unknown>();
    for (const [value, takesInstance] of work) {
      if (!isObject(value) || met.has(value) || ArrayBuffer.isView(value)) continue;
      const data = isData(value);
      if (!data && !takesInstance) continue;
      met.add(value);
      const [properties, contents] = this.addShallow(value).#states.get(value)!;
      const inside: unknown[] = [
        Object.values(properties).map((each): unknown => each.value),
        contents,
      ].flat();
      for (const part of inside) work.push([part, takesInstance && data && withInstances]);
    }
    return this;
  }

  /** Puts back whatever has changed. No setter runs. */
  restore(): void {
    for (const [object, [properties, contents]] of this.#states) {
      const now: PropertyDescriptorMap = Object.getOwnPropertyDescriptors(object);
      for (const key of Reflect.ownKeys(now))
        if (!Object.hasOwn(properties, key)) Reflect.deleteProperty(object, key);
      for (const key of Reflect.ownKeys(properties)) {
        if (!Object.hasOwn(now, key) || !sameProperty(now[key], properties[key]))
          Reflect.defineProperty(object, key, properties[key]);
      }
      if (!sameContents(contentsOf(object), contents)) refill(object, contents);
    }
  }

  /** A copy of a recorded value as it was. Instances in it, other than itself, are not copied. */
  copy(root: unknown): unknown {
    const copies = new Map<object, object>();
    const copyOf = (value: unknown): unknown => {
      if (!this.#states.has(value as object) || (value !== root && !isData(value as object)))
        return value;
      if (!copies.has(value as object)) copies.set(value as object, blank(value as object));
      return copies.get(value as object);
    };
    const result = copyOf(root);
    for (const [original, copy] of copies) {
      const [properties, contents] = this.#states.get(original)!;
      for (const key of Reflect.ownKeys(properties)) {
        const property = properties[key];
        const value = 'value' in property ? { value: copyOf(property.value) } : {};
        Reflect.defineProperty(copy, key, { ...property, ...value });
      }
      refill(copy, Array.isArray(contents) ? contents.map(copyOf) : contents);
    }
    return result;
  }
}

/** Whether an object is a collection, a date or of no class, so that all its state can be seen. */
export function isData(value: object): boolean {
  return [Array, Set, Map, Date].some((type) => value instanceof type) || isPlain(value);
}

function blank(value: object): object {
  const Native = [Array, Set, Map, Date].find((type) => value instanceof type) ?? Object;
  return Object.setPrototypeOf(
    new (Native as new () => object)(),
    Reflect.getPrototypeOf(value),
  ) as object;
}

/** A Map's keys and values take turns. */
function contentsOf(value: object): Contents {
  if (value instanceof Date) return value.getTime();
  if (value instanceof Map) return [...(value as Map<unknown, unknown>)].flat();
  return value instanceof Set ? [...(value as Set<unknown>)] : undefined;
}

function refill(value: object, contents: Contents): void {
  if (value instanceof Date) value.setTime(contents as number);
  if (!(value instanceof Set || value instanceof Map)) return;
  const items = contents as unknown[];
  value.clear();
  for (let i = 0; i < items.length; i++) {
    if (value instanceof Set) value.add(items[i]);
    else value.set(items[i], items[++i]);
  }
}

function sameContents(one: Contents, other: Contents): boolean {
  if (!Array.isArray(one) || !Array.isArray(other)) return Object.is(one, other);
  return one.length === other.length && one.every((item, index) => Object.is(item, other[index]));
}

function sameProperty(one: PropertyDescriptor, other: PropertyDescriptor): boolean {
  return Object.is(one.value, other.value) && one.get === other.get && one.set === other.set;
}
