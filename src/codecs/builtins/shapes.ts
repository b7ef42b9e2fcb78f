/* The parts that the shapes of the built-in types are made of. */
import { linkAny } from '../../engine/links/any.js';
import { linkBigint } from '../../engine/links/bigint.js';
import { linkConvert } from '../../engine/links/convert.js';
import { linkObject } from '../../engine/links/object.js';
import { linkBoolean, linkNumber, linkString } from '../../engine/links/scalar.js';
import type { ClassOf, ConvertShape, Shape, Slot, StructShape } from '../../shapes/shape.js';

export const ANY: Shape = { kind: 'any', link: linkAny };
export const STRING: Shape = { kind: 'scalar', type: 'string', link: linkString };
export const NUMBER: Shape = { kind: 'scalar', type: 'number', link: linkNumber };
export const BOOLEAN: Shape = { kind: 'scalar', type: 'boolean', link: linkBoolean };
export const BIGINT: Shape = { kind: 'scalar', type: 'bigint', name: 'bigint', link: linkBigint };

/** A slot with no options. */
export function plainSlot(property: string, name: string, shape: Shape, optional = false): Slot {
  return {
    role: 'property',
    property,
    name,
    aliases: [],
    shape,
    optional,
    readOnly: false,
    writeOnly: false,
  };
}

/** An object whose keys are data, after its `slots`. */
export function struct(traits: Partial<StructShape>, slots: Slot[] = []): StructShape {
  const declared = new Set(slots.map((slot) => slot.property));
  return {
    kind: 'struct',
    identity: true,
    slots,
    fields: slots,
    declared,
    rest: ANY,
    ...traits,
    builtIn: true,
    link: linkObject,
  };
}

/** A class that is written as one scalar, a string unless `traits` gives another base. */
export function scalarClass<T, B = string>(
  name: string,
  type: ClassOf<T>,
  to: (value: T) => B,
  from: (base: B) => T,
  traits?: Partial<ConvertShape>,
): Shape {
  const fixed = {
    kind: 'convert',
    base: STRING,
    identity: false,
    builtIn: true,
    link: linkConvert,
  };
  return { ...fixed, to, from, name, class: type, ...traits } as unknown as Shape;
}
