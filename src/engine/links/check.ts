import { isBag } from '../../shapes/keys.js';
import type { CheckShape } from '../../shapes/shape.js';
import type { Link, Linker } from '../link.js';
import { FAILED } from '../walk.js';

/** Links a constraint. What is shared is checked once, however often it is referred to. */
export function linkCheck(shape: CheckShape, linker: Linker): Link {
  const base = linker.link(shape.base);
  const { assert } = shape;
  return {
    write(value, writer, tag) {
      const wire = base.write(value, writer, tag);
      if (shape.on) return wire;
      try {
        if (isBag(wire) && wire.$ref !== undefined) writer.once(shape, value, assert);
        else if (wire !== FAILED) assert(value);
        return wire;
      } catch (error) {
        return writer.caught(error);
      }
    },
    read(wire, reader, tagged) {
      const mark = reader.log.length;
      const value = base.read(wire, reader, tagged);
      if (value === FAILED) return value;
      if (reader.log.length > mark || (isBag(wire) && (wire.$ref ?? wire.$id) !== undefined)) {
        const run = (finished: unknown): void => reader.once(shape, finished, assert);
        reader.checks.push({ place: reader.here(), value, run });
        return value;
      }
      try {
        assert(value);
        return value;
      } catch (error) {
        return reader.caught(error);
      }
    },
  };
}
