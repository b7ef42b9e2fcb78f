import { isObject } from './keys.js';

/** Whether a value is a Map, or behaves as one, as those of MobX, Immer and Mongoose do. */
export function isMapLike(value: unknown): value is Map<unknown, unknown> {
  const { get, has } = isIterable(value)
    ? (value as Partial<Map<unknown, unknown>>)
    : ({} as never);
  return typeof get === 'function' && typeof has === 'function' && !('append' in (value as object));
}

/** Whether a value holds the items of a list, as a subclass of Array or an ORM's collection does. */
export function isListLike(value: unknown): value is Iterable<unknown> {
  if (Array.isArray(value)) return true;
  // Going through an iterator would use it up.
  if (!isIterable(value) || ArrayBuffer.isView(value) || 'next' in value) return false;
  return !(value instanceof String) && !('append' in value) && !isMapLike(value);
}

/** Whether a value says that it is a Set. */
export function isSetLike(value: unknown): boolean {
  return isObject(value) && Object.prototype.toString.call(value) === '[object Set]';
}

/** Whether a declared collection takes a value that is not of exactly its class. */
export function collects(collection: string, value: unknown): boolean {
  if (collection === 'map') return isMapLike(value);
  return isListLike(value) && (collection === 'set' ? !Array.isArray(value) : !isSetLike(value));
}

function isIterable(value: unknown): value is Iterable<unknown> {
  return isObject(value) && typeof (value as Iterable<unknown>)[Symbol.iterator] === 'function';
}
