import { quote } from '../../errors.js';
import { isBag, isObject } from '../../shapes/keys.js';
import { isDense, isPlain } from '../../shapes/prototypes.js';
import type { Bag, Shape } from '../../shapes/shape.js';
import type { Link, Linker } from '../link.js';
import type { Reader } from '../read/reader.js';
import type { Writer } from '../write/writer.js';
import { refuseType, refuseValue, writeUnregistered } from './classes.js';
import { readGiven } from './given.js';
import { numeric, readTaggedNumber, writeNumber, writeUndefined } from './scalar.js';

/** Links self-describing data. */
export function linkAny(shape: Shape, linker: Linker): Link {
  const { schema } = linker;
  const { members } = schema;
  const array = linker.link(schema.array);
  const object = linker.link(schema.object);

  const writeNamed = (name: string, value: unknown, writer: Writer): unknown =>
    linker.link(schema.named(name)!).write(value, writer, true);

  function writeArray(items: unknown[], writer: Writer): unknown {
    // A long array is looked through once, however often it is referred to.
    const dense = items.length > 32 ? writer.once(shape, items, isDense) : isDense(items);
    return dense ? array.write(items, writer) : writeNamed('SparseArray', items, writer);
  }

  function writeInstance(value: object, writer: Writer): unknown {
    const actual = schema.shapeOf(value);
    if (!actual) return writeUnregistered(value, linker, writer);
    return (
      refuseExtras(value, actual, writer) ?? linker.link(actual).write(value, writer, !!actual.name)
    );
  }

  function readTagged(wire: Bag, tag: unknown, reader: Reader): unknown {
    if (tag === 'undefined') return reader.stray(wire, '$type');
    if (tag === 'number') return readTaggedNumber(wire, reader);
    const actual =
      tag === 'Array' ? schema.array : tag === 'Object' ? schema.object : schema.named(tag);
    return actual
      ? linker.link(actual).read(wire, reader, true)
      : refuseType(wire, 'a registered type', schema, reader);
  }

  return {
    write(value, writer) {
      if (typeof value === 'object') {
        if (value === null) return value;
        const prototype: unknown = Object.getPrototypeOf(value);
        if (prototype === Array.prototype) return writeArray(value as unknown[], writer);
        const plain = prototype === Object.prototype && !(members?.size && members.has(value));
        return plain ? object.write(value, writer) : writeInstance(value, writer);
      }
      if (typeof value === 'string') {
        writer.size += value.length;
        return value;
      }
      if (typeof value === 'number') return writeNumber(value);
      if (typeof value === 'boolean') return value;
      if (value === undefined) return writeUndefined();
      if (typeof value === 'bigint') return writeNamed('bigint', value, writer);
      const member = members?.has(value) && schema.shapeOf(value);
      return member ? linker.link(member).write(value, writer, true) : refuseValue(value, writer);
    },
    read(wire, reader) {
      if (reader.source.takesValues && isReadyMade(wire))
        return readGiven(wire, linker.link(shape), reader);
      if (isBag(wire)) {
        if (wire.$ref !== undefined) return reader.reference(wire, shape);
        if (wire.$type !== undefined) return readTagged(wire, wire.$type, reader);
        if (reader.source.fresh && reader.depth < reader.ceiling && isFlat(wire)) return wire;
        return (wire.$values === undefined ? object : array).read(wire, reader, true);
      }
      if (typeof wire === 'object') return wire && array.read(wire, reader);
      if (typeof wire === 'string' || typeof wire === 'boolean') return wire;
      const number = reader.source.parsed ? numeric(wire) : wire;
      return typeof number === 'number' ? number : reader.mismatch('JSON data', wire);
    },
  };
}

/** Whether `fromWire` was given a value, such as a Date, where wire data could stand. */
function isReadyMade(wire: unknown): boolean {
  return typeof wire === 'bigint' || (isBag(wire) && !isPlain(wire));
}

/** Whether an object of wire data is its own value: it has no metadata, and holds only what JSON spells. */
function isFlat(wire: Bag): boolean {
  for (const key in wire) {
    const item = wire[key];
    if (isObject(item) || typeof item === 'bigint' || key[0] === '$') return false;
  }
  return true;
}

/** Refuses a property that someone has added to a Map, a Date or the like. */
function refuseExtras(value: object, shape: Shape, writer: Writer): unknown {
  if (
    !shape.builtIn ||
    shape.kind === 'struct' ||
    Array.isArray(value) ||
    ArrayBuffer.isView(value)
  )
    return undefined;
  const key = Object.keys(value)[value instanceof String ? value.length : 0];
  if (key === undefined) return undefined;
  const fix = 'Keep it in a class of your own, and register that.';
  return writer.fail(
    'unsupported_value',
    `Cannot write the property ${quote(key)} of a ${shape.name}`,
    fix,
  );
}
