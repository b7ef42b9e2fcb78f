import { isObject } from '../../../shapes/keys.js';
import { isPlain } from '../../../shapes/prototypes.js';

/** What an object holds apart from its properties. */
type Contents = unknown[] | number | undefined;

/** The visible state of some objects, which can be put back or copied. */
export class Snapshot {
  readonly #states = new Map<object, [PropertyDescriptorMap, Contents]>();

  /** `apart` are objects that it never looks into. */
  constructor(readonly apart: ReadonlySet<unknown> = new Set()) {}

  /** Records an object's own properties, and no more. */
  addShallow(object: object): this {
    if (this.#states.has(object)) return this;
    const properties = ArrayBuffer.isView(object) ? {} : Object.getOwnPropertyDescriptors(object);
    this.#states.set(object, [properties, contentsOf(object)]);
    return this;
  }

  /** Records a value and all that it holds, as far as through `instances` instances of classes. */
  add(root: unknown, instances: number): this {
    const work: [value: unknown, instancesLeft: number][] = [[root, instances]];
    const met = new Set<unknown>(this.apart);
    for (const [value, before] of work) {
      if (!isObject(value) || met.has(value)) continue;
      const left = isData(value) ? before : before - 1;
      if (left < 0) continue;
      met.add(value);
      const [properties, contents] = this.addShallow(value).#states.get(value)!;
      for (const { value: part } of Object.values(properties)) work.push([part, left]);
      if (value instanceof Set || value instanceof Map)
        for (const part of contents as unknown[]) work.push([part, left]);
    }
    return this;
  }

  /** The recorded objects that are no longer as they were. */
  changed(): object[] {
    return [...this.#states].flatMap(([object, [properties, contents]]) => {
      const [now, held] = new Snapshot().addShallow(object).#states.get(object)!;
      const keys = Reflect.ownKeys(now);
      const same =
        keys.length === Reflect.ownKeys(properties).length &&
        keys.every(
          (key) => Object.hasOwn(properties, key) && sameProperty(now[key], properties[key]),
        );
      return same && sameContents(held, contents) ? [] : [object];
    });
  }

  /** Puts back whatever has changed. No setter runs. */
  restore(): void {
    for (const object of this.changed()) {
      const [properties, contents] = this.#states.get(object)!;
      for (const key of ArrayBuffer.isView(object) ? [] : Reflect.ownKeys(object))
        if (!Object.hasOwn(properties, key)) Reflect.deleteProperty(object, key);
      for (const key of Reflect.ownKeys(properties))
        Reflect.defineProperty(object, key, properties[key]);
      refill(object, contents);
    }
  }

  /** A copy of a recorded value as it was, in which each recorded object that `copies` is a copy too. */
  copy(root: unknown, copies: (value: object) => boolean = () => true): unknown {
    const made = new Map<object, object>();
    const copyOf = (value: unknown): unknown => {
      if (!isObject(value) || !this.#states.has(value) || !copies(value)) return value;
      if (!made.has(value)) made.set(value, blank(value));
      return made.get(value);
    };
    const result = copyOf(root);
    for (const [original, copy] of made) {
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
  return (
    [Array, Set, Map, Date, Uint8Array].some((type) => value instanceof type) || isPlain(value)
  );
}

function blank(value: object): object {
  if (value instanceof Uint8Array) return Uint8Array.prototype.slice.call(value);
  const Native = [Array, Set, Map, Date].find((type) => value instanceof type) ?? Object;
  return Object.setPrototypeOf(
    new (Native as new () => object)(),
    Reflect.getPrototypeOf(value),
  ) as object;
}

/** A Map's keys and values take turns. */
function contentsOf(value: object): Contents {
  if (value instanceof Date) return value.getTime();
  if (value instanceof Uint8Array) return [...value];
  if (value instanceof Map) return [...(value as Map<unknown, unknown>)].flat();
  return value instanceof Set ? [...(value as Set<unknown>)] : undefined;
}

function refill(value: object, contents: Contents): void {
  if (value instanceof Date) value.setTime(contents as number);
  if (value instanceof Uint8Array) value.set(contents as number[]);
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
