import { getOwn, setOwn } from '../../../shapes/keys.js';
import type { Bag, Shape, Slot, StructShape } from '../../../shapes/shape.js';
import type { Link, Linker } from '../../link.js';
import { FAILED } from '../../walk.js';
import type { Write, Writer } from '../../write/writer.js';
import { emptySpread, presentShape } from './slots.js';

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
  fill(value: object, wire: Bag, writer: Writer): void;
}

/** Links the slots that are written. */
export function fieldWriters(owner: StructShape, linker: Linker): FieldWriter[] {
  return linker
    .slotsOf(owner)
    .filter((slot) => !slot.writeOnly)
    .map((slot) => {
      const { property, name, role } = slot;
      const shape = presentShape(slot);
      const inherited = !owner.class && property in Object.prototype;
      const get = slot.get ?? (inherited ? (value: object) => getOwn(value, property) : undefined);
      const simple = role === 'property' && !get && name !== '__proto__';
      const omits = slot.optional && (!slot.default || !!linker.options.useDefaults);
      return { slot, shape, link: linker.link(shape), get, omits, simple };
    });
}

/** Writes one field, whatever its options. */
export function writeField(field: FieldWriter, owner: object, wire: Bag, writer: Writer): void {
  const { slot, get } = field;
  writer.at(slot.property);
  try {
    const value = get === undefined ? (owner as Bag)[slot.property] : get(owner);
    if (value === undefined && field.omits) return;
    const item = field.link.write(value, writer);
    if (field.simple) wire[slot.name] = item;
    else if (!slot.parts) setOwn(wire, slot.name, item);
    else if (item !== FAILED) spread(slot, value, item as Bag | null, wire, writer);
  } catch (error) {
    writer.caught(error);
  }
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

/** The field loop as closures. */
export function closureWriteLoop(
  fields: readonly FieldWriter[],
  name: string | undefined,
): WriteLoop {
  return {
    blank: (tag) => (tag ? { $id: undefined, $type: name } : { $id: undefined }),
    fill(value, wire, writer) {
      for (let i = 0; i < fields.length; i++) writeField(fields[i], value, wire, writer);
    },
  };
}
