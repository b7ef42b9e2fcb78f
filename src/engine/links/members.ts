import { quote } from '../../errors.js';
import type { StructShape } from '../../shapes/shape.js';
import type { FAILED, Walk } from '../walk.js';

/** The keys that a struct's fields take. */
export function knownKeys({ fields }: StructShape): Set<string> {
  return new Set(fields.flatMap(({ name, aliases }) => [name, ...aliases]));
}

/** Whether an own property of this name would hide a method or an accessor of the class. */
export function shadows(prototype: unknown, key: string): boolean {
  if (!(key in (prototype as object))) return false;
  for (let at = prototype; ; at = Object.getPrototypeOf(at)) {
    const found = Object.getOwnPropertyDescriptor(at, key);
    if (found) return !('value' in found) || typeof found.value === 'function';
  }
}

/** Refuses a key that would hide a member of a class. */
export function forbid(
  key: string,
  { name = 'this object' }: StructShape,
  walk: Walk,
): typeof FAILED {
  return walk.fail('forbidden_key', `The key ${quote(key)} would replace a member of ${name}`);
}
