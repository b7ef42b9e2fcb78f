import { label } from '../../shapes/inspect.js';
import { isBag } from '../../shapes/keys.js';
import { isExactly, isPlain } from '../../shapes/prototypes.js';
import type { ListShape, Shape, StructShape } from '../../shapes/shape.js';
import type { Link, Linker, Read, Write } from '../link.js';
import { explaining } from '../links/bigint.js';
import { readOtherClass, writeOtherClass } from '../links/classes.js';
import { wrongLength } from '../links/list.js';
import { FAILED } from '../walk.js';
import type { Emitter, Writer } from '../writer.js';

/**
 * The links of lists and built-in types trust their caller: `any` has looked at the class, `$ref` and
 * `$type` before it calls one. Where such a type is declared, this does the looking.
 */
export function guard(shape: Shape, link: Link, linker: Linker): Link {
  if (shape.kind === 'scalar' && shape.type === 'bigint') return explaining(link);
  if (shape.kind === 'list' ? shape.collection === 'entry' : shape.kind !== 'struct') return link;
  const container = shape as ListShape | StructShape;
  const read = guardedRead(container, link.read);
  // A declared struct has its own way in, which generated code can shorten.
  const { emitter } = link;
  return { write: emitter ? guardedWrite(container, emitter, linker) : link.write, read, emitter };
}

function guardedWrite(shape: ListShape | StructShape, emitter: Emitter, linker: Linker): Write {
  const prototype: unknown = shape.class?.prototype;
  const array = shape.kind === 'list' && !prototype ? shape : undefined;
  const isOwn = prototype
    ? (value: unknown) => isExactly(value, prototype)
    : array
      ? isArray
      : isPlain;
  return (value, writer, tag) => {
    if (!isOwn(value)) return writeOtherClass(value, shape, linker, writer);
    return (
      (array && refuseGaps(array, value as unknown[], writer)) ?? writer.visit(value, emitter, tag)
    );
  };
}

/** Refuses an array with holes, and a tuple of another length. One that is shared is looked at once. */
function refuseGaps(shape: ListShape, items: unknown[], writer: Writer): unknown {
  if (writer.seen.get(items) !== undefined) return undefined;
  if (shape.collection === 'tuple' && items.length !== shape.items.length)
    return wrongLength(shape, items, writer);
  let hole = 0;
  while (hole < items.length && hole in items) hole++;
  if (hole === items.length) return undefined;
  writer.fail('invalid_value', 'Expected an item, got a hole', 'k.any keeps sparse arrays.');
  writer.loose = writer.adopt(undefined, hole);
  return FAILED;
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
