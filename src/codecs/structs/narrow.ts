import type { Shape, Slot, StructShape } from '../../shapes/shape.js';
import { setSlots } from './declare.js';

/**
 * What a narrow codec for a base class makes of a registered subclass: an instance of that class, with
 * no more fields than the narrow codec has. A subclass that `inherits` from the codec is as it is.
 */
export function narrowing(
  narrow: StructShape,
  inherits: (registered: Shape) => boolean,
): (registered: Shape) => Shape | undefined {
  const shapes = new WeakMap<Shape, Shape | undefined>();
  return (registered) => {
    if (!shapes.has(registered))
      shapes.set(registered, inherits(registered) ? registered : limited(registered, narrow));
    return shapes.get(registered);
  };
}

/** A subclass that is written as one value has no fields to leave out, and cannot be limited. */
function limited(registered: Shape, narrow: StructShape): StructShape | undefined {
  if (registered.kind !== 'struct') return undefined;
  const { name, aliases, xml, identity, abstract, allocate, create, is } = registered;
  const shape: StructShape = {
    ...narrow,
    ...{
      name,
      aliases,
      xml,
      identity,
      abstract,
      allocate,
      create,
      is,
      exhaustive: false,
      class: registered.class,
    },
    declared: new Set([...narrow.declared, ...registered.declared]),
  };
  setSlots(
    shape,
    narrow.slots.flatMap((slot) => common(slot, registered) ?? []),
  );
  if (narrow.versions) {
    const { key, shapes } = narrow.versions;
    shape.versions = { key, shapes: new Map(shapes).set(String(shapes.size), shape) };
  }
  return shape;
}

/** A slot, less what the subclass's own codec withholds of it. */
function common(slot: Slot, { slots, declared, versions }: StructShape): Slot | undefined {
  if (!declared.has(slot.property) || slot.name === versions?.key) return slot;
  const own = slots.find(({ property }) => property === slot.property);
  if (!own || (own.role === 'constant' && slot.role === 'constant')) return own;
  return {
    ...slot,
    readOnly: slot.readOnly || own.readOnly,
    writeOnly: slot.writeOnly || own.writeOnly,
  };
}
