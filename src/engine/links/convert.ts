import { innermost, isScalar, label, mayCarryTag } from '../../shapes/inspect.js';
import { isBag } from '../../shapes/keys.js';
import { isExactly, prototypeOf } from '../../shapes/prototypes.js';
import type { Bag, ConvertShape } from '../../shapes/shape.js';
import type { Link, Linker, Read } from '../link.js';
import type { Step } from '../read/deferred.js';
import type { Reader } from '../read/reader.js';
import { FAILED, type Walk } from '../walk.js';
import type { Emitter, Write, Writer } from '../write/writer.js';
import { countsAs, readOtherClass, subclassOf, verifyBuilt, writeOtherClass } from './classes.js';
import { holdsAll, readArgument } from './factory.js';
import { readGiven } from './given.js';

/** Links a conversion. */
export function linkConvert(shape: ConvertShape, linker: Linker): Link {
  const base = linker.link(shape.base);
  return { write: convertWriter(shape, linker, base), read: convertReader(shape, linker, base) };
}

function convertWriter(shape: ConvertShape, linker: Linker, link: Link): Write {
  const { name, identity, to, vet } = shape;
  const type = shape.anyClass ? undefined : shape.class;
  const scalar = isScalar(shape);
  const ambiguous = mayCarryTag(shape.base);
  const form = innermost(shape);
  const spread = form.kind === 'struct' && form.inline;

  function content(value: unknown, writer: Writer): unknown {
    let base: unknown;
    try {
      base = identity && !scalar ? writer.once(shape, value, to) : to(value);
      vet?.(base, writer);
    } catch (error) {
      return writer.caught(error);
    }
    return link.write(base, writer);
  }

  const box: Emitter = {
    shape,
    blank: (tag) => ({ $id: undefined, $type: tag ? name : undefined, $value: undefined }),
    fill(value: unknown, wire: Bag, writer) {
      wire.$value = content(value, writer);
      if (wire.$type === undefined) writer.amend(wire).box = true;
      if (ambiguous) writer.noteImmutable(wire, shape);
    },
  };

  return (value, writer, tag) => {
    if (type && !isExactly(value, type.prototype) && !isInstance(value, shape, linker)) {
      // A subclass cannot be tagged where the base has tags of its own.
      return ambiguous && subclassOf(value, shape, linker.schema)
        ? writer.mismatch(label(shape), value)
        : writeOtherClass(value, shape, linker, writer, tag);
    }
    if (identity && scalar) return writer.visit(value, box, tag);
    if (tag && !scalar) return writer.recursive(value, box, true);
    const wire =
      identity || spread ? content(value, writer) : writer.converted(value, shape, content);
    return tag ? { $type: name, $value: wire } : wire;
  };
}

/** A Buffer is bytes too. */
function isInstance(value: unknown, shape: ConvertShape, { schema }: Linker): boolean {
  const { Buffer } = globalThis as { Buffer?: { prototype: unknown } };
  if (shape.class === Uint8Array && isExactly(value, Buffer?.prototype)) return true;
  return countsAs(value, shape, schema);
}

function convertReader(shape: ConvertShape, linker: Linker, link: Link): Read {
  const { name, class: type, identity, to, from, vet } = shape;
  const ambiguous = mayCarryTag(shape.base);
  const scalar = isScalar(shape);

  const step: Step = {
    kind: 'factory',
    name: label(shape),
    run: (base, walk) => build(base, walk, true),
    kept: (built, base) => holdsAll(to(built), base),
  };

  function build(base: unknown, walk: Walk, shared: boolean): unknown {
    try {
      vet?.(base, walk);
      return verifyBuilt(shared ? walk.once(shape, base, from) : from(base), shape, walk);
    } catch (error) {
      return walk.caught(error);
    }
  }

  function content(wire: unknown, reader: Reader): unknown {
    if (scalar) {
      const base = link.read(wire, reader);
      return base === FAILED ? base : build(base, reader, false);
    }
    const mark = reader.log.length;
    const base = readArgument(link, wire, reader);
    if (base === FAILED) return base;
    if (reader.log.length > mark) return reader.defer(undefined, mark, step, base);
    return build(base, reader, identity || (isBag(wire) && wire.$ref !== undefined));
  }

  function isReadyMade(wire: unknown): boolean {
    if (!type || !isBag(wire) || prototypeOf(wire) === Object.prototype) return false;
    return wire instanceof type || isInstance(wire, shape, linker);
  }

  function unwrap(wire: Bag, reader: Reader): unknown {
    if (scalar) return content(wire.$value, reader);
    if (reader.depth >= reader.ceiling) return reader.postpone(wire, unwrap);
    const depth = reader.descend();
    const value = content(wire.$value, reader);
    reader.depth = depth;
    return value;
  }

  return (wire, reader, tagged) => {
    if (!reader.source.parsed && isReadyMade(wire))
      return readGiven(wire, linker.link(shape), reader);
    if (!isBag(wire) || (ambiguous && !tagged)) return content(wire, reader);
    if (scalar && wire.$ref !== undefined && type) return reader.reference(wire, shape);
    const tag = wire.$type;
    if (!tagged && tag !== name) {
      if (type && tag !== undefined && !BASE_TAGS.includes(tag as string))
        return readOtherClass(wire, shape, linker, reader);
      if (!scalar || tag !== undefined) return content(wire, reader);
    }
    if ('$value' in wire) return reader.stray(wire, '$value') ?? reader.define(wire, shape, unwrap);
    return tag === undefined
      ? content(wire, reader)
      : reader.fail('invalid_metadata', `Expected $value in ${name}`);
  };
}

/** The tags that a base with no class may have. */
const BASE_TAGS = ['number', 'undefined', 'bigint', 'Array', 'Object'];
