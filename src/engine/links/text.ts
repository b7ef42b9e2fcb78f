import type { ConvertShape } from '../../shapes/shape.js';
import type { Link, Linker } from '../link.js';
import { FAILED } from '../walk.js';
import { boxOf, ofClass, unboxing } from './box.js';
import { verifyBuilt } from './classes.js';

/** Links a conversion onto a scalar that has no tag of its own. */
export function linkText(shape: ConvertShape, linker: Linker): Link {
  const { to, from, identity, name } = shape;
  const base = linker.link(shape.base);
  const content: Link = {
    write(value, writer) {
      try {
        return base.write(to(value), writer);
      } catch (error) {
        return writer.caught(error);
      }
    },
    read(wire, reader) {
      const scalar = base.read(wire, reader);
      try {
        return scalar === FAILED ? scalar : verifyBuilt(from(scalar), shape, reader);
      } catch (error) {
        return reader.caught(error);
      }
    },
  };
  const box = boxOf(shape, content.write);
  return {
    write: ofClass(shape, linker, (value, writer, tag) => {
      if (identity) return writer.visit(value, box, tag);
      const wire = content.write(value, writer);
      return tag ? { $type: name, $value: wire } : wire;
    }),
    read: unboxing(shape, content.read, true),
  };
}
