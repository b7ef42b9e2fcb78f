import { getOwn, setOwn } from '../../shapes/keys.js';
import type { Bag, Shape, Slot, StructShape } from '../../shapes/shape.js';
import type { Link, Linker, Write } from '../link.js';
import type { Place } from '../place.js';
import { FAILED } from '../walk.js';
import type { Writer } from '../writer.js';

/** A slot, linked for writing. */
export interface FieldWriter {
  readonly slot: Slot;
  /** What a present value is written as. */
  readonly shape: Shape;
  readonly link: Link;
  readonly get: ((owner: object) => unknown) | undefined;
  /** Whether `undefined` is left out. With a default it cannot be, or it would be read as that. */
  readonly omits: boolean;
  /** Whether it is one ordinary property under one ordinary key. */
  readonly simple: boolean;
}

/** All that touches the properties of one struct's objects. */
export interface WriteLoop {
  /** Makes an entry point of its own, which sends objects of exactly the struct's class to `own`. */
  entry?(own: Write, general: Write): Write;
  blank(tag?: boolean): Bag;
  fill(value: object, wire: Bag, writer: Writer): Place | undefined;
}

/** The shape of a slot's value once it is known to be there. */
export function presentShape({ shape, default: initial, role }: Slot): Shape {
  const omitted = shape.kind === 'optional' && shape.empty === undefined && !initial;
  return omitted && role !== 'spread' ? shape.base : shape;
}

/** Links the slots that are written. */
export function fieldWriters(owner: StructShape, linker: Linker): FieldWriter[] {
  return owner.slots
    .filter((slot) => !slot.writeOnly)
    .map((slot) => {
      const { property, name, role } = slot;
      const shape = presentShape(slot);
      const inherited = !owner.class && property in Object.prototype;
      const get = slot.get ?? (inherited ? (value: object) => getOwn(value, property) : undefined);
      const simple = role === 'property' && !get && name !== '__proto__';
      const omits = slot.optional && !slot.default;
      return { slot, shape, link: linker.link(shape), get, omits, simple };
    });
}

/** Writes one field. Returns the place of its owner, if that has one by now. */
export function writeField(
  field: FieldWriter,
  owner: object,
  wire: Bag,
  writer: Writer,
  place: Place | undefined,
): Place | undefined {
  const { slot, get } = field;
  try {
    const value = get === undefined ? (owner as Bag)[slot.property] : get(owner);
    if (value !== undefined || !field.omits) {
      const item = field.link.write(value, writer);
      if (field.simple) wire[slot.name] = item;
      else if (!slot.parts) setOwn(wire, slot.name, item);
      else if (item !== FAILED) spread(slot, value, item as Bag | null, wire, writer);
    }
  } catch (error) {
    writer.caught(error);
  }
  return writer.loose === undefined ? place : writer.adopt(place, slot.property);
}

function spread(slot: Slot, value: unknown, item: Bag | null, wire: Bag, writer: Writer): void {
  const parts = slot.parts!.filter((part) => !part.writeOnly);
  for (const { name } of parts) setOwn(wire, name, item && getOwn(item, name));
  const empty = emptySpread(slot, wire);
  if (empty !== false && empty !== value) {
    writer.fail(
      'invalid_value',
      `A spread value with only ${empty} parts would be read as ${empty}`,
    );
  }
}

/** The `undefined` or `null` that the keys of a spread slot stand for together, or else `false`. */
export function emptySpread({ parts, optional, shape }: Slot, wire: Bag): null | undefined | false {
  const items = parts!.flatMap(({ name, aliases }) =>
    [name, ...aliases].map((key) => getOwn(wire, key)),
  );
  if (items.every((item) => item === undefined)) return optional ? undefined : false;
  const nullable = (each: Shape): boolean =>
    'base' in each && ((each.kind === 'optional' && each.empty === null) || nullable(each.base));
  return nullable(shape) && items.every((item) => (item ?? null) === null) ? null : false;
}

/** The field loop as closures. */
export function closureWriteLoop(
  fields: readonly FieldWriter[],
  name: string | undefined,
): WriteLoop {
  return {
    blank: (tag) => (tag ? { $id: undefined, $type: name } : { $id: undefined }),
    fill(value, wire, writer) {
      let place: Place | undefined;
      for (let i = 0; i < fields.length; i++) {
        place = writeField(fields[i], value, wire, writer, place);
        if (place !== undefined && writer.halted) break;
      }
      return place;
    },
  };
}
