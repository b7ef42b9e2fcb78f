import { quote } from '../../errors.js';
import type { Bag, StructShape } from '../../shapes/shape.js';
import type { FAILED, Walk } from '../walk.js';
import type { Admit } from './entries-read.js';

/** Whether an own property of this name would hide a method or an accessor of the class. */
export function shadows(prototype: unknown, key: string): boolean {
  if (!(key in (prototype as object))) return false;
  for (let at = prototype; ; at = Object.getPrototypeOf(at)) {
    const found = Object.getOwnPropertyDescriptor(at, key);
    if (found) return !('value' in found) || typeof found.value === 'function';
  }
}

/** Refuses a key that would hide a member of a class. */
export function forbid(key: string, { name }: StructShape, walk: Walk): typeof FAILED {
  return walk.fail('forbidden_key', `The key ${quote(key)} would replace a member of ${name}`);
}

/** Admits the keys that replace no member of an instance. */
export function sparingMembers(shape: StructShape): Admit | undefined {
  const prototype: unknown = shape.class?.prototype;
  if (!prototype) return undefined;
  return (name, target, reader) =>
    shadows(prototype, name) || typeof (target as Bag)[name] === 'function'
      ? forbid(name, shape, reader)
      : name;
}
