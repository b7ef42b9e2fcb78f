import { quote } from '../../../errors.js';
import { shadows } from '../../../shapes/prototypes.js';
import type { Bag, StructShape } from '../../../shapes/shape.js';
import type { Missing, Walk } from '../../walk.js';
import type { Admit } from './read.js';

/** Refuses a key that would hide a member of a class. */
export function forbid(key: string, { name }: StructShape, walk: Walk): Missing {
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
