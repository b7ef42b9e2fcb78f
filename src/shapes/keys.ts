import type { Bag, WireScalar } from './shape.js';

const RESERVED = /^\$+(id|ref|type|value|values|root|defs)$/;

/** Whether a key is metadata, or a user's key that is spelt like metadata. */
export function looksReserved(key: string): boolean {
  return key.charCodeAt(0) === 36 && RESERVED.test(key);
}

/** A user's key as it stands on the wire. */
export function escapeKey(key: string): string {
  return looksReserved(key) ? `$${key}` : key;
}

/** Adds an own property, even one named `__proto__`. */
export function setOwn(target: object, key: string | number, value: unknown): void {
  if (key === '__proto__') define(target, key, value);
  else (target as Bag)[key] = value;
}

/** Adds an own property without running a setter. */
export function define(target: object, key: string, value: unknown, enumerable = true): void {
  Object.defineProperty(target, key, { value, enumerable, writable: true, configurable: true });
}

/** Reads a property without falling through to `Object.prototype`. */
export function getOwn(source: object, key: string): unknown {
  return Object.hasOwn(source, key) ? (source as Bag)[key] : undefined;
}

/** Whether a value is an object or an array. */
export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/** Whether wire data is a JSON object. */
export function isBag(wire: unknown): wire is Bag {
  return isObject(wire) && !Array.isArray(wire);
}

/** Undoes `escapeKey`. */
export function unescapeKey(key: string): string {
  return looksReserved(key) ? key.slice(1) : key;
}

/** Whether JSON can spell a value as it is. */
export function isWireScalar(value: unknown): value is WireScalar {
  const type = typeof value;
  return value === null || type === 'string' || type === 'boolean' || Number.isFinite(value);
}

/** Whether a value can be an `$id`. We write strings, and others write integers too. */
export function isId(value: unknown): value is string | number {
  return typeof value === 'string' || Number.isSafeInteger(value);
}
