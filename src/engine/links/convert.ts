import { isScalar, label, mayCarryTag } from '../../shapes/inspect.js';
import { isBag } from '../../shapes/keys.js';
import { isExactly } from '../../shapes/prototypes.js';
import type { Bag, ConvertShape } from '../../shapes/shape.js';
import type { Link, Linker, Read, Write } from '../link.js';
import { Pending, settled } from '../pending.js';
import type { TypedReader } from '../typed/reader.js';
import { holdsAll } from '../typed/settle.js';
import { noteRigid } from '../typed/readable.js';
import { FAILED } from '../walk.js';
import type { Emitter, Writer } from '../writer.js';
import { readOtherClass, verifyBuilt, writeOtherClass } from './classes.js';
import { once } from './once.js';
import { unboxing } from './text.js';

/** Links a conversion. */
export function linkConvert(shape: ConvertShape, linker: Linker): Link {
  const base = linker.link(shape.base);
  return { write: convertWriter(shape, linker, base), read: convertReader(shape, base) };
}

function convertWriter(shape: ConvertShape, linker: Linker, link: Link): Write {
  const { name, identity, to } = shape;
  const type = shape.anyClass ? undefined : shape.class;
  const scalar = isScalar(shape);
  const ambiguous = mayCarryTag(shape.base);

  function content(value: unknown, writer: Writer): unknown {
    let base: unknown;
    try {
      base = identity && !scalar ? once(writer, shape, value, to) : to(value);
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
      if (wire.$type === undefined) writer.patch(wire).box = true;
      if (ambiguous) noteRigid(writer, wire, shape);
    },
  };

  return (value, writer, tag) => {
    // A Buffer is bytes too, and a subclass cannot be tagged where the base has tags of its own.
    if (type && !isExactly(value, type.prototype) && !(type === Uint8Array && isBuffer(value))) {
      return ambiguous
        ? writer.mismatch(label(shape), value)
        : writeOtherClass(value, shape, linker, writer);
    }
    if (identity && scalar) return writer.visit(value, box, tag);
    if (!tag) return content(value, writer);
    return scalar
      ? { $type: name, $value: content(value, writer) }
      : writer.recursive(value, box, true);
  };
}

function isBuffer(value: unknown): boolean {
  return isExactly(value, (globalThis as { Buffer?: { prototype: unknown } }).Buffer?.prototype);
}

function convertReader(shape: ConvertShape, link: Link): Read {
  const { name, class: type, identity, to, from, lookup } = shape;
  const ambiguous = mayCarryTag(shape.base);
  const scalar = isScalar(shape);

  function build(base: unknown, reader: TypedReader): unknown {
    try {
      const value = identity && !scalar ? once(reader, shape, base, from) : from(base);
      if (!lookup) return verifyBuilt(value, shape, reader);
      const result = new Pending();
      result.place = reader.here();
      reader.lookups.push({ shape, key: value, result });
      reader.trail.push(result);
      return result;
    } catch (error) {
      return reader.caught(error);
    }
  }

  function content(wire: unknown, reader: TypedReader): unknown {
    if (scalar) {
      const base = link.read(wire, reader);
      return base === FAILED ? base : build(base, reader);
    }
    const { factoryDepth, ceiling, trail } = reader;
    const mark = trail.length;
    reader.factoryDepth = reader.depth;
    // All keys must be known before anything that was put off is built.
    if (lookup) reader.ceiling = reader.limits.maxDepth;
    const base = link.read(wire, reader);
    reader.factoryDepth = factoryDepth;
    reader.ceiling = ceiling;
    if (base === FAILED) return base;
    if (trail.length === mark) return build(base, reader);
    if (lookup) return reader.fail('invalid_value', 'Expected a key that is written in place');
    return buildLater(base, mark, reader);
  }

  function buildLater(base: unknown, mark: number, reader: TypedReader): Pending {
    const task = reader.defer(base instanceof Pending ? [base] : [], mark, () =>
      build(settled(base), reader),
    );
    task.factory = label(shape);
    task.kept = () => holdsAll(to(task.value), settled(base));
    return task;
  }

  function unwrap(wire: Bag, reader: TypedReader): unknown {
    if (!scalar && reader.depth >= reader.ceiling) return reader.postpone(wire, unwrap);
    reader.depth++;
    const value = content(wire.$value, reader);
    reader.depth--;
    return value;
  }

  const unbox = unboxing(shape, unwrap);
  return (wire, reader: TypedReader, tagged) => {
    if (!isBag(wire) || (ambiguous && !tagged)) return content(wire, reader);
    if (scalar && wire.$ref !== undefined && type) return reader.reference(wire, shape);
    const tag = wire.$type;
    if (!tagged && tag !== name) {
      if (type && tag !== undefined && !BASE_TAGS.includes(tag as string))
        return readOtherClass(wire, shape, reader);
      if (!scalar || tag !== undefined) return content(wire, reader);
    }
    return tag === undefined && !('$value' in wire) ? content(wire, reader) : unbox(wire, reader);
  };
}

/** The tags that a base with no class may have. */
const BASE_TAGS = ['number', 'undefined', 'bigint', 'Array', 'Object'];
