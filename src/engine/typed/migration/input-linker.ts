import { isScalar, label } from '../../../shapes/inspect.js';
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
  const options = { slots: inputSlots, override, useDefaults: true, keepsCopies: true };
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
  if (shape.kind === 'union') return !!shape.relation;
  return shape.kind === 'json' || (shape.kind === 'convert' && shape.lookup !== undefined);
}

/** How a migration comes by an object for a place that cannot make one. */
export function adviceFor(shape: Shape): string | undefined {
  if (shape.kind === 'json' || !isOpaque(shape)) return undefined;
  return `Declare the earlier field as a k.${shape.kind === 'union' ? 'relation' : 'reference'} too.`;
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
    write(value, writer) {
      if (isObject(value)) return writer.visit(value, emitter);
      // The document's keys have all been answered by now.
      return shape.kind === 'union'
        ? writer.mismatch(label(shape.relation!.target), value, adviceFor(shape))
        : usual.write(value, writer);
    },
    read: (wire, reader) =>
      isObject(wire) ? reader.reference(wire as Bag, shape) : usual.read(wire, reader),
  };
}
