import { reaches } from '../../shapes/inspect.js';
import { isBag } from '../../shapes/keys.js';
import type { CheckShape } from '../../shapes/shape.js';
import type { Link, Linker } from '../link.js';
import { Pending, settled } from '../pending.js';
import type { TypedReader } from '../typed/reader.js';
import { FAILED } from '../walk.js';
import { once } from './once.js';

/** Links a constraint. */
export function linkCheck(shape: CheckShape, linker: Linker): Link {
  const base = linker.link(shape.base);
  const { assert } = shape;
  // On a cycle, an object may still be unfilled when its reader returns.
  const late = reaches(shape, ({ kind }) => kind === 'struct' || kind === 'any');
  return {
    write(value, writer, tag) {
      const wire = base.write(value, writer, tag);
      try {
        if (isBag(wire) && wire.$ref !== undefined) once(writer, shape, value, assert);
        else if (wire !== FAILED) assert(value);
        return wire;
      } catch (error) {
        return writer.caught(error);
      }
    },
    read(wire, reader: TypedReader, tagged) {
      const value = base.read(wire, reader, tagged);
      if (value === FAILED) return value;
      if (value instanceof Pending || (late && reader.entries.size)) {
        reader.checks.push([reader.here(), () => once(reader, shape, settled(value), assert)]);
        return value;
      }
      try {
        // What is shared is checked once, however often it is referred to.
        if (reader.entries.size) once(reader, shape, value, assert);
        else assert(value);
        return value;
      } catch (error) {
        return reader.caught(error);
      }
    },
  };
}
