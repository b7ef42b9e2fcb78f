/* The types that `read-tree.ts` and `print-tree.ts` have in common. */
import type { Slot, StructShape } from '../../shapes/shape.js';

/** Deeper types are left to the engine, and with them those that contain themselves. */
export const TREE_LEVELS = 8;

/** So are types with more arrays and objects than this, which would take long to compile. */
export const TREE_CONTAINERS = 100;

/** Whether a struct is a plain object whose properties are its keys, and nothing more. */
export function isPlainObject(shape: StructShape): boolean {
  const special = shape.class ?? shape.rest ?? shape.versions ?? shape.primaryKey;
  return !special && shape.unknownKeys !== 'refuse' && shape.slots.every(isOrdinary);
}

function isOrdinary(slot: Slot): boolean {
  const { role, name, property, aliases, readOnly, writeOnly } = slot;
  const inherited = name in Object.prototype || property in Object.prototype;
  const special = slot.get ?? slot.set ?? slot.default;
  return (
    role === 'property' && !inherited && !special && !aliases.length && !readOnly && !writeOnly
  );
}
