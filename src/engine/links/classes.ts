import { label } from '../../shapes/inspect.js';
import { isObject } from '../../shapes/keys.js';
import { isSubclass } from '../../shapes/prototypes.js';
import type { Bag, Shape } from '../../shapes/shape.js';
import type { Linker } from '../link.js';
import type { Reader } from '../reader.js';
import type { Writer } from '../writer.js';
import { refuseType, refuseValue } from './refusals.js';

/** Writes a value that is not of the declared class: a registered subclass, or else an issue. */
export function writeOtherClass(
  value: unknown,
  declared: Shape,
  linker: Linker,
  writer: Writer,
): unknown {
  if (!isObject(value)) return writer.mismatch(label(declared), value);
  const actual = linker.schema.shapeOf(value);
  if (!actual) return refuseValue(value, writer, `Expected ${label(declared)}, got`);
  if (!isSubclass(actual.class, declared.class)) return writer.mismatch(label(declared), value);
  return linker.link(actual).write(value, writer, true);
}

/** Reads data whose `$type` is not the declared name: an alias, a registered subclass, or else an issue. */
export function readOtherClass(wire: Bag, declared: Shape, reader: Reader): unknown {
  const actual = reader.linker.schema.subtype(declared, wire.$type);
  if (actual && (actual !== declared || actual.kind !== 'list'))
    return reader.linker.link(actual).read(wire, reader, true);
  return refuseType(wire, label(declared), reader);
}

/** What a factory returned, if it is an instance of the shape's class. */
export function verifyBuilt(value: unknown, shape: Shape, reader: Reader): unknown {
  const type = shape.class;
  if (type === undefined || Object.prototype.isPrototypeOf.call(type.prototype, value as object))
    return value;
  // A class may have its own idea of its instances, as those that wrap another copy of themselves do.
  return value instanceof type ? value : reader.mismatch(`${label(shape)} from its factory`, value);
}
