import { isScalar, label, mayCarryTag } from '../../shapes/inspect.js';
import type { Bag, ConvertShape } from '../../shapes/shape.js';
import type { Link, Linker, Read, Write } from '../link.js';
import { Pending, settled } from '../pending.js';
import type { Reader } from '../reader.js';
import { holdsAll } from '../typed/order.js';
import { noteRigid } from '../typed/readable.js';
import { FAILED } from '../walk.js';
import type { Emitter, Writer } from '../writer.js';
import { boxOf, ofClass, unboxing } from './box.js';
import { verifyBuilt } from './classes.js';
import { once } from './once.js';
import { linkText } from './text.js';

/** Links a conversion. */
export function linkConvert(shape: ConvertShape, linker: Linker): Link {
  if (isScalar(shape) && !mayCarryTag(shape.base) && !shape.lookup) return linkText(shape, linker);
  const base = linker.link(shape.base);
  return { write: convertWriter(shape, linker, base), read: convertReader(shape, base) };
}

function convertWriter(shape: ConvertShape, linker: Linker, link: Link): Write {
  const { name, identity, to } = shape;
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

  const plain = boxOf(shape, content);
  const box: Emitter = {
    ...plain,
    fill(value, wire: Bag, writer) {
      plain.fill(value, wire as never, writer);
      if (ambiguous) noteRigid(writer, wire, shape);
    },
  };

  const own: Write = (value, writer, tag) => {
    if (identity && scalar) return writer.visit(value, box, tag);
    if (!tag) return content(value, writer);
    return scalar
      ? { $type: name, $value: content(value, writer) }
      : writer.recursive(value, box, true);
  };
  // A subclass cannot be tagged where the base has tags of its own.
  return ofClass(shape, linker, own, !ambiguous);
}

function convertReader(shape: ConvertShape, link: Link): Read {
  const { identity, to, from, lookup } = shape;
  const scalar = isScalar(shape);

  function build(base: unknown, reader: Reader): unknown {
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

  function content(wire: unknown, reader: Reader): unknown {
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

  function buildLater(base: unknown, mark: number, reader: Reader): Pending {
    const task = reader.defer(base instanceof Pending ? [base] : [], mark, () =>
      build(settled(base), reader),
    );
    task.factory = label(shape);
    task.kept = () => holdsAll(to(task.value), settled(base));
    return task;
  }

  const unbox = unboxing(shape, content, scalar);
  return mayCarryTag(shape.base)
    ? (wire, reader, tagged) => (tagged ? unbox(wire, reader, true) : content(wire, reader))
    : unbox;
}
