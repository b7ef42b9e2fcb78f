import { define, getOwn } from '../../../shapes/keys.js';
import type { Bag, Shape, Slot, StructShape } from '../../../shapes/shape.js';

/** The shape of a slot's value once it is known to be there. */
export function presentShape({ shape, default: initial, role }: Slot): Shape {
  const omitted = shape.kind === 'optional' && shape.empty === undefined && !initial;
  return omitted && role !== 'spread' ? shape.base : shape;
}

/** Reads a slot's value from its owner. */
export function getSlot(owner: object, { get, property }: Slot, shape: StructShape): unknown {
  if (get) return get(owner);
  return !shape.class && property in Object.prototype
    ? getOwn(owner, property)
    : (owner as Bag)[property];
}

/** Stores a slot's value in an instance of `owner`, or in the `record` that a factory gets. */
export function storer(
  { role, property, set }: Slot,
  owner: StructShape,
  record: boolean,
): (target: object, value: unknown) => void {
  if (role === 'constant') return () => {};
  if (role === 'combined') {
    // Its codec may make any properties at all.
    return (target, value) => {
      for (const [key, part] of Object.entries(value ?? {})) {
        if (key !== '__proto__' && !owner.withheld?.has(key)) (target as Bag)[key] = part;
      }
    };
  }
  if (set && !record) return (target, value) => set(target, value);
  if (property === '__proto__') return (target, value) => define(target, property, value);
  return (target, value) => void ((target as Bag)[property] = value);
}

/** The keys on the wire that are read as a slot. */
export function keysOf(slot: Slot): string[] {
  if (slot.role === 'service') return [];
  return (slot.parts ?? [slot]).flatMap(({ name, aliases }) => [name, ...aliases]);
}

/** The `undefined` or `null` that the keys of a spread slot stand for together, or else `false`. */
export function emptySpread(slot: Slot, wire: Bag): null | undefined | false {
  const items = keysOf(slot).map((key) => getOwn(wire, key));
  if (items.every((item) => item === undefined)) return slot.optional ? undefined : false;
  const nullable = (each: Shape): boolean =>
    'base' in each && ((each.kind === 'optional' && each.empty === null) || nullable(each.base));
  return nullable(slot.shape) && items.every((item) => (item ?? null) === null) ? null : false;
}

/** A spread slot as an ordinary one, for wire data that never leaves the process. */
export function unspread(slot: Slot): Slot {
  if (!slot.parts) return slot;
  const role = slot.role === 'spread' ? 'property' : slot.role;
  return { ...slot, role, parts: undefined, name: `spread ${slot.property}` };
}
