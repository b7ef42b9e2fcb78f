import { innermost, label } from '../../shapes/inspect.js';
import type { Bag, Shape } from '../../shapes/shape.js';
import type { Linker } from '../link.js';
import { filling } from '../links/keyed.js';
import { closureReadLoop, fieldReaders } from '../links/struct/read-fields.js';
import type { Reader } from '../read/reader.js';

/**
 * Reads an object that stands for one that is not in the document. It has only the fields whose keys
 * are in `wire`, and neither a factory nor a hook runs for it.
 */
export function readStub(wire: Bag, declared: Shape, linker: Linker, reader: Reader): unknown {
  const place = innermost(declared);
  const shape = place.kind === 'union' ? innermost(place.byWire(wire) ?? place) : place;
  if (shape.kind !== 'struct' || shape.abstract)
    return reader.fail('not_found', `Cannot make a stub of ${label(shape)}`, 'Declare one class.');
  const fields = fieldReaders(shape, linker, false)
    .filter(({ slot }) => Object.hasOwn(wire, slot.name))
    .map((field) => ({ ...field, slot: { ...field.slot, readOnly: false } }));
  const blank = (): object => Object.create((shape.class ?? Object).prototype as object) as object;
  const { fill } = closureReadLoop(fields, Object);
  return reader.define(wire, shape, filling(shape, shape.allocate ?? blank, fill));
}
