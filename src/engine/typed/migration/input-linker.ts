import { isScalar } from '../../../shapes/inspect.js';
import { isObject } from '../../../shapes/keys.js';
import type { Bag, Shape, Slot, StructShape } from '../../../shapes/shape.js';
import { type Link, Linker } from '../../link.js';
import { unspread } from '../../links/struct/slots.js';
import type { Reader } from '../../read/reader.js';
import { FAILED } from '../../walk.js';
import type { Emitter } from '../../write/writer.js';

/** For one reader: the values that a conversion is to give for some wire data, once it has accepted that. */
export const keptValues = new WeakMap<Reader, Map<Shape, Map<unknown, unknown>>>();

const linkers = new WeakMap<Linker, Linker>();

/** Links that write what input may hold, rather than what output does, and read that again. */
export function inputLinker(linker: Linker): Linker {
  const options = { slots: inputSlots, override, useDefaults: true };
  if (!linkers.has(linker)) linkers.set(linker, new Linker(linker.schema, linker.limits, options));
  return linkers.get(linker)!;
}

function inputSlots({ slots }: StructShape): Slot[] {
  return slots
    .filter(({ readOnly }) => !readOnly)
    .map((slot) => (slot.role === 'service' ? slot : { ...unspread(slot), writeOnly: false }));
}

/** Whether a shape's objects are handed on whole, since the document does not describe them. */
export function isOpaque(shape: Shape): boolean {
  return shape.kind === 'json' || (shape.kind === 'convert' && shape.lookup !== undefined);
}

function override(shape: Shape, linker: Linker): Link | undefined {
  const converts = shape.kind === 'convert' && isScalar(shape);
  if (shape.kind !== 'check' && !isOpaque(shape) && !converts) return undefined;
  const usual = shape.link!(shape as never, linker as never) as Link;
  if (shape.kind === 'check') {
    // Reading runs it, once the value is finished.
    const base = linker.link(shape.base);
    return { write: (value, writer, tag) => base.write(value, writer, tag), read: usual.read };
  }
  if (!isOpaque(shape)) {
    return {
      write: usual.write,
      read(wire, reader, tagged) {
        const value = usual.read(wire, reader, tagged);
        const kept = keptValues.get(reader)?.get(shape);
        return value !== FAILED && kept?.has(wire) ? kept.get(wire) : value;
      },
    };
  }
  const emitter: Emitter = { shape, blank: () => ({}), fill() {} };
  return {
    write: (value, writer) =>
      isObject(value) ? writer.visit(value, emitter) : usual.write(value, writer),
    read: (wire, reader) =>
      isObject(wire) ? reader.reference(wire as Bag, shape) : usual.read(wire, reader),
  };
}
