import { innermost } from '../../formats/index.js';
import type { Shape } from '../../index.js';
import { type Cell, isBag } from './cell.js';
import { layersOf, membersOf } from './form.js';
import type { Place } from './place.js';

/** The wire form of `undefined`. */
export const UNDEFINED = Object.freeze({ $type: 'undefined' });

/** The empty values that a type admits, the outermost first. */
export function emptiesOf(shape: Shape): (null | undefined)[] {
  const empties = layersOf(shape).flatMap((each) => (each.kind === 'optional' ? [each.empty] : []));
  return membersOf(innermost(shape))?.includes(null) ? [...empties, null] : empties;
}

/** What SQL NULL stands for in a cell, as wire data. `undefined` if it stands for nothing. */
export function nullOf(
  shape: Shape,
  { isDocument }: Pick<Cell, 'isDocument'>,
): null | typeof UNDEFINED | undefined {
  const empties = emptiesOf(shape);
  if (!empties.length) return undefined;
  return (isDocument ? empties[0] === null : empties.includes(null)) ? null : UNDEFINED;
}

/** Whether wire data is that of `undefined`, or is absent. */
export function isUndefined(wire: unknown, shape: Shape): boolean {
  if (wire === undefined) return true;
  return isBag(wire) && wire.$type === 'undefined' && emptiesOf(shape).includes(undefined);
}

/** The error for a NULL that the type does not admit. */
export function unexpectedNull(at: Place): Error {
  return at.error('invalid_type', 'Expected a value, got NULL', 'Use k.nullable.');
}

/** The error for an `undefined` where NULL already means `null`. */
export function secondEmpty(at: Place): Error {
  return at.error(
    'invalid_value',
    'NULL stands for null, so undefined cannot be stored',
    'Use null.',
  );
}

/** A cell that also moves a type's `null` or `undefined` to SQL NULL and back. */
export function orNull(cell: Cell, shape: Shape): Cell {
  const empty = nullOf(shape, cell);
  return {
    ...cell,
    write(wire, at, splitter) {
      const missing = isUndefined(wire, shape);
      if (missing ? empty === UNDEFINED : wire === null && empty === null) return null;
      if (missing && !cell.isDocument) throw secondEmpty(at);
      return cell.write(missing ? UNDEFINED : wire, at, splitter);
    },
    read(raw, at, reading) {
      if (raw === undefined) throw at.error('missing_field', 'Expected a column, got nothing');
      if (raw === null && empty !== undefined) return empty;
      // Where NULL means nothing, a null in a JSON column is one that the driver has parsed.
      if (raw === null && (!cell.isDocument || reading.literal)) throw unexpectedNull(at);
      return cell.read(raw, at, reading);
    },
  };
}
