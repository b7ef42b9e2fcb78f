import { label } from '../../shapes/inspect.js';
import { isBag } from '../../shapes/keys.js';
import { isExactly, isPlain } from '../../shapes/prototypes.js';
import type { ListShape, Shape, StructShape } from '../../shapes/shape.js';
import type { Link, Linker, Read, Write } from '../link.js';
import { readOtherClass, writeOtherClass } from '../links/classes.js';
import { linkConvert } from '../links/convert.js';

/**
 * The links of lists and built-in types trust their caller: `any` has looked at the class, `$ref` and
 * `$type` before it calls one. Where such a type is declared, this does the looking.
 */
export function guard(shape: Shape, link: Link, linker: Linker): Link {
  if (shape.kind === 'convert' && shape.builtIn) return linkConvert(shape, linker);
  if (shape.kind === 'list' ? shape.collection === 'entry' : shape.kind !== 'struct') return link;
  const container = shape as ListShape | StructShape;
  const read = guardedRead(container, link.read);
  // A declared struct has its own way in, which generated code can shorten.
  if (shape.kind === 'struct' && !shape.builtIn) return { write: link.write, read };
  return { write: guardedWrite(container, link.write, linker), read };
}

function guardedWrite(shape: ListShape | StructShape, write: Write, linker: Linker): Write {
  const prototype: unknown = shape.class?.prototype;
  const isOwn = prototype
    ? (value: unknown) => isExactly(value, prototype)
    : shape.kind === 'list'
      ? isArray
      : isPlain;
  return (value, writer, tag) =>
    tag === false || isOwn(value)
      ? write(value, writer, tag)
      : writeOtherClass(value, shape, linker, writer);
}

/** Where only arrays come by, the host knows their prototype from reading their length. */
function isArray(value: unknown): boolean {
  return (
    (Array.isArray(value) &&
      value.length >= 0 &&
      Object.getPrototypeOf(value) === Array.prototype) ||
    isExactly(value, Array.prototype)
  );
}

/** Reads a container's `$ref` and `$type`, and leaves the rest to `read`. */
export function guardedRead(shape: ListShape | StructShape, read: Read): Read {
  const list = shape.kind === 'list';
  const { name = list ? 'Array' : 'Object' } = shape;
  return (wire, reader, tagged) => {
    if (!isBag(wire)) return list ? read(wire, reader) : reader.mismatch(label(shape), wire);
    if (wire.$ref !== undefined) return reader.reference(wire, shape);
    if ((list || !tagged) && wire.$type !== undefined && wire.$type !== name)
      return readOtherClass(wire, shape, reader);
    return read(wire, reader);
  };
}
