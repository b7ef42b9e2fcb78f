/** A JSON object. */
export type Bag = Record<string, unknown>;

/** Whether JSON data is an object. */
export function isBag(data: unknown): data is Bag {
  return typeof data === 'object' && data !== null && !Array.isArray(data);
}

/** Reads a key without falling through to `Object.prototype`. */
export function own(bag: Bag, key: string): unknown {
  return Object.hasOwn(bag, key) ? bag[key] : undefined;
}

/** Adds a key, even one named `__proto__`. */
export function put(bag: Bag, key: string, value: unknown): void {
  if (key !== '__proto__') bag[key] = value;
  else
    Object.defineProperty(bag, key, {
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    });
}
