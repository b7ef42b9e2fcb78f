import { label } from '../../shapes/inspect.js';
import { isBag } from '../../shapes/keys.js';
import type { OptionalShape } from '../../shapes/shape.js';
import type { Link, Linker } from '../link.js';
import { writeUndefined } from './scalar.js';

/** Links `optional` and `nullable`. */
export function linkOptional(shape: OptionalShape, linker: Linker): Link {
  const base = linker.link(shape.base);
  if (shape.empty === undefined) {
    return {
      write: (value, writer) =>
        value === undefined ? writeUndefined() : base.write(value, writer),
      read: (wire, reader) =>
        isBag(wire) && wire.$type === 'undefined' ? undefined : base.read(wire, reader),
    };
  }
  return {
    write(value, writer) {
      const wire = value === null ? null : base.write(value, writer);
      if (wire !== null || value === null) return wire;
      return writer.fail(
        'invalid_value',
        `This ${label(shape)} is written as null, and would be read as null`,
      );
    },
    read: (wire, reader) => (wire === null ? null : base.read(wire, reader)),
  };
}
