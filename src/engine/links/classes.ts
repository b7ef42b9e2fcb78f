import { kindOf, quote } from '../../errors.js';
import { type Catalog, howToRegister } from '../../shapes/catalog.js';
import { label } from '../../shapes/inspect.js';
import { isObject } from '../../shapes/keys.js';
import { isPlain, isSubclass } from '../../shapes/prototypes.js';
import type { Bag, Shape } from '../../shapes/shape.js';
import type { Linker } from '../link.js';
import type { Reader } from '../read/reader.js';
import type { Missing, Walk } from '../walk.js';
import type { Writer } from '../write/writer.js';

/** Writes a value that is not of the declared class: a registered subclass, or else an issue. */
export function writeOtherClass(
  value: unknown,
  declared: Shape,
  linker: Linker,
  writer: Writer,
): unknown {
  if (!isObject(value)) return writer.mismatch(label(declared), value);
  const registered = linker.schema.shapeOf(value);
  if (!registered) return refuseValue(value, writer, `Expected ${label(declared)}, got`);
  const actual = isSubclass(registered.class, declared.class)
    ? linker.schema.subclassIn(declared, registered)
    : undefined;
  return actual
    ? linker.link(actual).write(value, writer, true)
    : writer.mismatch(label(declared), value);
}

/** Reads data whose `$type` is not the declared name: an alias, a registered subclass, or else an issue. */
export function readOtherClass(
  wire: Bag,
  declared: Shape,
  linker: Linker,
  reader: Reader,
): unknown {
  const actual = linker.schema.subtype(declared, wire.$type);
  if (actual && (actual !== declared || actual.kind !== 'list'))
    return linker.link(actual).read(wire, reader, true);
  return refuseType(wire, label(declared), linker.schema, reader);
}

/** What a factory returned, if it is an instance of the shape's class. */
export function verifyBuilt(value: unknown, shape: Shape, walk: Walk): unknown {
  const type = shape.class;
  if (type === undefined || Object.prototype.isPrototypeOf.call(type.prototype, value as object))
    return value;
  // A class may have its own idea of its instances, as those that wrap another copy of themselves do.
  return value instanceof type ? value : walk.mismatch(`${label(shape)} from its factory`, value);
}

/** Refuses a function, a symbol or an instance of an unregistered class. */
export function refuseValue(value: unknown, walk: Walk, lead = 'Cannot write'): Missing {
  const name = kindOf(value);
  if (typeof value !== 'object' || isPlain(value)) {
    const fix =
      'Leave it out by declaring fields, or register a codec for the class that holds it.';
    return walk.fail('unsupported_value', `Cannot write a ${name}`, fix);
  }
  const reason = `${lead} an instance of the unregistered class ${name}`;
  return walk.fail('unsupported_value', reason, howToRegister(name));
}

/** Refuses a `$type`. */
export function refuseType(wire: Bag, expected: string, schema: Catalog, walk: Walk): Missing {
  const fix = schema.named(wire.$type) ? undefined : 'Register a codec with that name or alias.';
  return walk.fail('unknown_type', `Expected ${expected}, got $type ${quote(wire.$type)}`, fix);
}
