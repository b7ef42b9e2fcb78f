import { isScalar, label, mayCarryTag, reaches } from '../../shapes/inspect.js';
import { isBag } from '../../shapes/keys.js';
import { isExactly } from '../../shapes/prototypes.js';
import type { Bag, CheckShape, ConvertShape, Shape } from '../../shapes/shape.js';
import type { Link, Linker, Read, Write } from '../link.js';
import { Pending } from '../pending.js';
import type { Reader } from '../reader.js';
import { holdsAll } from '../settle.js';
import { FAILED } from '../walk.js';
import type { Emitter, Writer } from '../writer.js';
import { readOtherClass, strayKey, verifyBuilt, writeOtherClass } from './classes.js';

/** Links a conversion. */
export function linkConvert(shape: ConvertShape, linker: Linker): Link {
  const base = linker.link(shape.base);
  return { write: convertWriter(shape, linker, base), read: convertReader(shape, base) };
}

/**
 * Calls `make` once per object. A shared input then has a shared output, whose identity the engine
 * keeps like any other's.
 */
function once(
  memos: Map<Shape, Map<unknown, unknown>>,
  shape: Shape,
  input: unknown,
  make: (input: unknown) => unknown,
): unknown {
  if (typeof input !== 'object' || input === null) return make(input);
  let memo = memos.get(shape);
  if (!memo) memos.set(shape, (memo = new Map<unknown, unknown>()));
  if (!memo.has(input)) memo.set(input, make(input));
  return memo.get(input);
}

function convertWriter(shape: ConvertShape, linker: Linker, link: Link): Write {
  const { name, identity, to } = shape;
  const type = shape.anyClass ? undefined : shape.class;
  const scalar = isScalar(shape);
  const ambiguous = mayCarryTag(shape.base);

  function content(value: unknown, writer: Writer): unknown {
    let base: unknown;
    try {
      base = identity && !scalar ? once(writer.converted, shape, value, to) : to(value);
    } catch (error) {
      return writer.caught(error);
    }
    return link.write(base, writer);
  }

  const wrapper: Emitter = {
    shape,
    blank: (tag) => ({ $id: undefined, $type: tag ? name : undefined, $value: undefined }),
    fill(value: unknown, wire: Bag, writer) {
      wire.$value = content(value, writer);
      if (wire.$type === undefined) writer.patch(wire).box = true;
      if (ambiguous) writer.rigid.set(wire, { name: label(shape), place: writer.here() });
    },
  };

  return (value, writer, tag) => {
    // A Buffer is bytes too, and a subclass cannot be tagged where the base has tags of its own.
    if (type && !isExactly(value, type.prototype) && !(type === Uint8Array && isBuffer(value))) {
      return ambiguous
        ? writer.mismatch(label(shape), value)
        : writeOtherClass(value, shape, linker, writer);
    }
    if (identity && scalar) return writer.visit(value, wrapper, tag);
    if (!tag) return content(value, writer);
    return scalar
      ? { $type: name, $value: content(value, writer) }
      : writer.recursive(value, wrapper, true);
  };
}

function isBuffer(value: unknown): boolean {
  return isExactly(value, (globalThis as { Buffer?: { prototype: unknown } }).Buffer?.prototype);
}

function convertReader(shape: ConvertShape, link: Link): Read {
  const { name, class: type, identity, to, from, lookup } = shape;
  const scalar = isScalar(shape);
  const ambiguous = mayCarryTag(shape.base);

  function build(base: unknown, reader: Reader): unknown {
    try {
      const value = identity && !scalar ? once(reader.converted, shape, base, from) : from(base);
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
    const input = (): unknown => (base instanceof Pending ? base.value : base);
    const task = reader.defer(base instanceof Pending ? [base] : [], mark, () =>
      build(input(), reader),
    );
    task.factory = label(shape);
    task.kept = () => holdsAll(to(task.value), input());
    return task;
  }

  function unwrap(wire: Bag, reader: Reader): unknown {
    if (!scalar && reader.depth >= reader.ceiling) return reader.postpone(wire, unwrap);
    reader.depth++;
    const value = content(wire.$value, reader);
    reader.depth--;
    return value;
  }

  return (wire, reader, tagged) => {
    if (!isBag(wire) || (ambiguous && !tagged)) return content(wire, reader);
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

/** The tags that a base with no class may have. */
const BASE_TAGS = ['number', 'undefined', 'bigint', 'Array', 'Object'];

/** Links a constraint. */
export function linkCheck(shape: CheckShape, linker: Linker): Link {
  const base = linker.link(shape.base);
  const { assert } = shape;
  // On a cycle, an object may still be unfilled when its reader returns.
  const late = reaches(shape, ({ kind }) => kind === 'struct' || kind === 'any');
  return {
    write(value, writer, tag) {
      const wire = base.write(value, writer, tag);
      try {
        if (isBag(wire) && wire.$ref !== undefined) once(writer.converted, shape, value, assert);
        else if (wire !== FAILED) assert(value);
        return wire;
      } catch (error) {
        return writer.caught(error);
      }
    },
    read(wire, reader, tagged) {
      const value = base.read(wire, reader, tagged);
      if (value === FAILED) return value;
      if (value instanceof Pending || (late && reader.entries.size)) {
        reader.checks.push([
          reader.here(),
          () =>
            once(reader.converted, shape, value instanceof Pending ? value.value : value, assert),
        ]);
        return value;
      }
      try {
        // What is shared is checked once, however often it is referred to.
        if (reader.entries.size) once(reader.converted, shape, value, assert);
        else assert(value);
        return value;
      } catch (error) {
        return reader.caught(error);
      }
    },
  };
}
