import type { Bag, ConvertShape } from '../../shapes/shape.js';
import type { Link, Linker, Read, Write } from '../link.js';
import type { Reader } from '../reader.js';
import { FAILED } from '../walk.js';
import type { Emitter } from '../writer.js';
import type { Build } from './filling.js';

/** Links a built-in conversion onto a string. It is read from under `$value`. */
export function linkText(shape: ConvertShape, linker: Linker): Link {
  const base = linker.link(shape.base);
  const content: Write = (value, writer) => {
    try {
      return base.write(shape.to(value), writer);
    } catch (error) {
      return writer.caught(error);
    }
  };
  const box: Emitter = {
    shape,
    blank: () => ({ $id: undefined, $type: shape.name }),
    fill(value, wire: Bag, writer) {
      wire.$value = content(value, writer);
    },
  };
  return {
    write: (value, writer) =>
      shape.identity
        ? writer.visit(value, box, true)
        : { $type: shape.name, $value: content(value, writer) },
    read: unboxing(shape, (wire, reader) => {
      const text = base.read(wire.$value, reader);
      try {
        return text === FAILED ? text : shape.from(text);
      } catch (error) {
        return reader.caught(error);
      }
    }),
  };
}

/** Checks the keys of a box and reads its `$id`, and leaves its `$value` to `unwrap`. */
export function unboxing(shape: ConvertShape, unwrap: Build): Read {
  return (wire: Bag, reader: Reader) =>
    '$value' in wire
      ? (reader.stray(wire, '$value') ?? reader.define(wire, shape, unwrap))
      : reader.fail('invalid_metadata', `Expected $value in ${shape.name}`);
}
