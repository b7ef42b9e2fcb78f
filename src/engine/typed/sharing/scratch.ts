import type { Catalog } from '../../../shapes/catalog.js';
import { isEntity } from '../../../shapes/inspect.js';
import { isObject, setOwn } from '../../../shapes/keys.js';
import { isPlain } from '../../../shapes/prototypes.js';

/**
 * Copies the arguments of a factory that is only being tried out. A constructor may sort its list or
 * set a back reference, which must not happen to the real graph.
 */
export class Scratch {
  readonly #copies = new Map<unknown, unknown>();
  readonly #originals = new Map<unknown, unknown>();

  constructor(readonly schema: Catalog) {}

  /** What a value is a copy of, or else the value itself. */
  readonly originalOf = (value: unknown): unknown => this.#originals.get(value) ?? value;

  copy(value: unknown): unknown {
    if (!isObject(value)) return value;
    if (this.#copies.has(value)) return this.#copies.get(value);
    const start = <T>(copy: T): T => (this.#copies.set(value, copy), copy);
    if (Array.isArray(value)) {
      const copy = start<unknown[]>([]);
      for (const item of value) copy.push(this.copy(item));
    } else if (value instanceof Set) {
      const copy = start(new Set());
      for (const member of value) copy.add(this.copy(member));
    } else if (value instanceof Map) {
      const copy = start(new Map());
      for (const [key, item] of value) copy.set(this.copy(key), this.copy(item));
    } else if (isPlain(value)) {
      const copy = start({});
      for (const [key, item] of Object.entries(value)) setOwn(copy, key, this.copy(item));
    } else {
      const shape = this.schema.shapeOf(value);
      if (shape && !isEntity(shape)) return value;
      this.#originals.set(start(this.#double(value)), value);
    }
    return this.#copies.get(value);
  }

  /** An entity leads to the whole graph, so it gets a double that copies what is read and keeps what is set. */
  #double(entity: object): object {
    return new Proxy(Object.create(Reflect.getPrototypeOf(entity)) as object, {
      get: (changes, key): unknown =>
        Object.hasOwn(changes, key)
          ? Reflect.get(changes, key)
          : this.copy(Reflect.get(entity, key)),
      set: (changes, key, value) =>
        Reflect.defineProperty(changes, key, { value, writable: true, configurable: true }),
    });
  }
}
