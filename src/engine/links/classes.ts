import { label } from '../../shapes/inspect.js';
import { isPlain, isSubclass } from '../../shapes/prototypes.js';
import { howToRegister } from '../../shapes/catalog.js';
import type { Bag, Shape } from '../../shapes/shape.js';
import { kindOf, quote } from '../../errors.js';
import type { Linker } from '../link.js';
import type { Reader } from '../reader.js';
import type { Writer } from '../writer.js';

/** Writes a value that is not of the declared class: a registered subclass, or else an issue. */
export function writeOtherClass(
  value: unknown,
  declared: Shape,
  linker: Linker,
  writer: Writer,
): unknown {
  if (typeof value !== 'object' || value === null) return writer.mismatch(label(declared), value);
  const actual = linker.schema.shapeOf(value);
  if (!actual) return refuseValue(value, writer, declared);
  if (!isSubclass(actual.class, declared.class)) return writer.mismatch(label(declared), value);
  return linker.link(actual).write(value, writer, true);
}

/** Refuses a function, a symbol or an instance of an unregistered class. */
export function refuseValue(value: unknown, writer: Writer, declared?: Shape): unknown {
  const name = kindOf(value);
  if (typeof value !== 'object' || isPlain(value)) {
    const fix =
      'Leave it out by declaring fields, or register a codec for the class that holds it.';
    return writer.fail('unsupported_value', `Cannot write a ${name}`, fix);
  }
  const expected = declared ? `Expected ${label(declared)}, got` : 'Cannot write';
  return writer.fail(
    'unsupported_value',
    `${expected} an instance of the unregistered class ${name}`,
    howToRegister(name),
  );
}

/** Reads data whose `$type` is not the declared name: an alias, a registered subclass, or else an issue. */
export function readOtherClass(wire: Bag, declared: Shape, reader: Reader): unknown {
  const actual = reader.linker.schema.subtype(declared, wire.$type);
  if (actual && (actual !== declared || actual.kind !== 'list'))
    return reader.linker.link(actual).read(wire, reader, true);
  return refuseType(wire, declared, reader);
}

/** Refuses a `$type`. */
export function refuseType(wire: Bag, declared: Shape, reader: Reader): unknown {
  const known = reader.linker.schema.named(wire.$type);
  const expected = declared.kind === 'any' ? 'a registered type' : label(declared);
  const fix = known ? undefined : 'Register a codec with that name or alias.';
  return reader.fail('unknown_type', `Expected ${expected}, got $type ${quote(wire.$type)}`, fix);
}

/** Refuses a key that a wrapper around `content` cannot have, and would lose. */
export function strayKey(wire: Bag, content: string, reader: Reader): unknown {
  for (const key in wire) {
    if (key !== content && key !== '$id' && key !== '$type' && wire[key] !== undefined) {
      return reader.fail('invalid_metadata', `Expected no ${quote(key)} beside ${content}`);
    }
  }
  return undefined;
}

/** What a factory returned, if it is an instance of the shape's class. */
export function verifyBuilt(value: unknown, shape: Shape, reader: Reader): unknown {
  const type = shape.class;
  if (type === undefined || Object.prototype.isPrototypeOf.call(type.prototype, value as object))
    return value;
  // A class may have its own idea of its instances, as those that wrap another copy of themselves do.
  return value instanceof type ? value : reader.mismatch(`${label(shape)} from its factory`, value);
}
