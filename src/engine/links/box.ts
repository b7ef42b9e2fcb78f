import { label } from '../../shapes/inspect.js';
import { isBag } from '../../shapes/keys.js';
import { isExactly } from '../../shapes/prototypes.js';
import type { Bag, ConvertShape } from '../../shapes/shape.js';
import type { Linker, Read, Write } from '../link.js';
import type { Reader } from '../reader.js';
import type { Emitter } from '../writer.js';
import { readOtherClass, strayKey, writeOtherClass } from './classes.js';

/** The tags that a base with no class may have. */
const BASE_TAGS = ['number', 'undefined', 'bigint', 'Array', 'Object'];

/** Writes `content` under `$value`, where it needs a tag or may need an id. */
export function boxOf(shape: ConvertShape, content: Write): Emitter {
  return {
    shape,
    blank: (tag) => ({ $id: undefined, $type: tag ? shape.name : undefined, $value: undefined }),
    fill(value: unknown, wire: Bag, writer) {
      wire.$value = content(value, writer);
      if (wire.$type === undefined) writer.patch(wire).box = true;
    },
  };
}

/** Sends the instances of a conversion's class to `own`. A subclass is written as itself, if `open`. */
export function ofClass(shape: ConvertShape, linker: Linker, own: Write, open = true): Write {
  const type = shape.class;
  if (!type || shape.anyClass) return own;
  const { Buffer } = globalThis as { Buffer?: { prototype: unknown } };
  return (value, writer, tag) => {
    // A Buffer is bytes too.
    if (
      isExactly(value, type.prototype) ||
      (type === Uint8Array && isExactly(value, Buffer?.prototype))
    )
      return own(value, writer, tag);
    return open
      ? writeOtherClass(value, shape, linker, writer)
      : writer.mismatch(label(shape), value);
  };
}

/** Reads `content`, which may stand under `$value`. */
export function unboxing(shape: ConvertShape, content: Read, scalar: boolean): Read {
  const { name, class: type } = shape;

  function unwrap(wire: Bag, reader: Reader): unknown {
    if (!scalar && reader.depth >= reader.ceiling) return reader.postpone(wire, unwrap);
    reader.depth++;
    const value = content(wire.$value, reader);
    reader.depth--;
    return value;
  }

  return (wire, reader, tagged) => {
    if (!isBag(wire)) return content(wire, reader);
    if (scalar && wire.$ref !== undefined && type) return reader.reference(wire, shape);
    const tag = wire.$type;
    if (!tagged && tag !== name) {
      if (type && tag !== undefined && !BASE_TAGS.includes(tag as string))
        return readOtherClass(wire, shape, reader);
      if (!scalar || tag !== undefined) return content(wire, reader);
    }
    if (!('$value' in wire))
      return tag === undefined
        ? content(wire, reader)
        : reader.fail('invalid_metadata', `Expected $value in ${label(shape)}`);
    return (
      strayKey(wire, '$value', reader) ??
      (wire.$id === undefined ? unwrap(wire, reader) : reader.define(wire, shape, unwrap))
    );
  };
}
