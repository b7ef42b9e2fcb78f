import { isObject } from '../../shapes/keys.js';
import { bytesIn, prototypeOf } from '../../shapes/prototypes.js';
import type { Bag } from '../../shapes/shape.js';

/** Whether two values look the same from outside, whatever their types are declared to be. */
export function alike(
  one: unknown,
  other: unknown,
  standsFor = (value: unknown): unknown => value,
): boolean {
  const met = new Map<unknown, unknown>();
  const work = [[one, other]];
  for (const [a, b] of work) {
    if (Object.is(standsFor(a), b)) continue;
    if (!isObject(a) || !isObject(b) || kindOf(a) !== kindOf(b)) return false;
    if (met.has(a)) {
      if (met.get(a) === b) continue;
      // Only sharing sets them apart, which a Date or the like does not have.
      if (!Object.values(a).some(isObject) && alike(contentsOf(a), contentsOf(b))) continue;
      return false;
    }
    met.set(a, b);
    const [left, right] = [contentsOf(a), contentsOf(b)];
    if (left.length !== right.length) return false;
    left.forEach((item, index) => work.push([item, right[index]]));
  }
  return true;
}

function kindOf(value: object): unknown {
  return value instanceof Uint8Array
    ? Uint8Array.prototype
    : (prototypeOf(value) ?? Object.prototype);
}

function contentsOf(value: object): unknown[] {
  if (Array.isArray(value)) return value;
  if (value instanceof Date) return [value.getTime()];
  if (value instanceof RegExp || value instanceof URL) return [String(value)];
  if (value instanceof ArrayBuffer || ArrayBuffer.isView(value)) return [bytesIn(value).join()];
  if (value instanceof Set) return [...(value as Set<unknown>)];
  if (value instanceof Map) return [...(value as Map<unknown, unknown>)].flat();
  const keys = Object.keys(value).filter((key) => (value as Bag)[key] !== undefined);
  return keys.sort().flatMap((key) => [key, (value as Bag)[key]]);
}
