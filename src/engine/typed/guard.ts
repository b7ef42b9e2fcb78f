import { label } from '../../shapes/inspect.js';
import { isBag } from '../../shapes/keys.js';
import { isExactly, isPlain } from '../../shapes/prototypes.js';
import type { ListShape, Shape, StructShape } from '../../shapes/shape.js';
import type { Link, Linker, Read, Write } from '../link.js';
import { explaining } from '../links/bigint.js';
import { readOtherClass, writeOtherClass } from '../links/classes.js';
import { linkConvert } from '../links/convert.js';
import { wrongLength } from '../links/list.js';
import { FAILED } from '../walk.js';

/**
 * The links of lists and built-in types trust their caller: `any` has looked at the class, `$ref` and
 * `$type` before it calls one. Where such a type is declared, this does the looking.
 */
export function guard(shape: Shape, link: Link, linker: Linker): Link {
  if (shape.kind === 'scalar' && shape.type === 'bigint') return explaining(link);
  if (shape.kind === 'convert' && shape.builtIn) return linkConvert(shape, linker);
  if (shape.kind === 'list' ? shape.collection === 'entry' : shape.kind !== 'struct') return link;
  const container = shape as ListShape | StructShape;
  const read = guardedRead(container, link.read);
  // A declared struct has its own way in, which generated code can shorten.
  if (shape.kind === 'struct' && !shape.builtIn) return { write: link.write, read };
  const write = shape.kind === 'list' && !shape.class ? wholeArrays(shape, link.write) : link.write;
  return { write: guardedWrite(container, write, linker), read };
}

/** Refuses an array with holes, and a tuple of another length. `any` has looked if `tag` is false. */
function wholeArrays(shape: ListShape, write: Write): Write {
  return (value, writer, tag) => {
    const items = value as unknown[];
    if (shape.collection === 'tuple' && items.length !== shape.items.length)
      return wrongLength(shape, items, writer);
    const hole =
      tag !== false && items.includes(undefined) ? items.findIndex((_, i) => !(i in items)) : -1;
    if (hole < 0) return write(value, writer, tag);
    writer.fail('invalid_value', 'Expected an item, got a hole', 'k.any keeps sparse arrays.');
    writer.loose = writer.adopt(undefined, hole);
    return FAILED;
  };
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
