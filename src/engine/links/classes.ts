import { kindOf, quote } from '../../errors.js';
import { type Catalog, howToRegister } from '../../shapes/catalog.js';
import { label } from '../../shapes/inspect.js';
import { isObject } from '../../shapes/keys.js';
import { isPlain, isSubclass } from '../../shapes/prototypes.js';
import { ANY } from '../../shapes/select.js';
import type { Bag, Shape } from '../../shapes/shape.js';
import type { Linker } from '../link.js';
import type { Reader } from '../read/reader.js';
import type { Missing, Walk } from '../walk.js';
import type { Writer } from '../write/writer.js';
import { asBase, baseOfError } from './foreign-error.js';

/** Whether a value that is not a direct instance of a shape's class counts as one: see `is` and `replace`. */
export function countsAs(value: unknown, shape: Shape, schema: Catalog): boolean {
  if (!isObject(value) || !shape.class) return false;
  const registered = schema.shapeOf(value)?.class;
  return (
    registered === shape.class || (!isSubclass(registered, shape.class) && !!shape.is?.(value))
  );
}

/** The shape of a value's class, if that is a registered subclass of the declared one. */
export function subclassOf(value: unknown, declared: Shape, schema: Catalog): Shape | undefined {
  const registered = isObject(value) && declared.class ? schema.shapeOf(value) : undefined;
  return isSubclass(registered?.class, declared.class) ? registered : undefined;
}

/** Writes a value that is not of the declared class: a registered subclass, or else an issue. */
export function writeOtherClass(
  value: unknown,
  declared: Shape,
  linker: Linker,
  writer: Writer,
  tag?: boolean,
): unknown {
  if (!isObject(value)) return writer.mismatch(label(declared), value);
  const { schema } = linker;
  const own = schema.shapeOf(value);
  const registered = own ?? baseOfError(value, schema);
  if (!registered) return refuseValue(value, writer, `Expected ${label(declared)}, got`);
  const actual = isSubclass(registered.class, declared.class)
    ? schema.subclassIn(declared, registered)
    : !own && registered.class === declared.class && declared;
  if (!actual || (actual.kind === 'struct' && actual.abstract))
    return writer.mismatch(label(declared), value);
  const instance = own ? value : writer.once(ANY, value, () => asBase(value, registered));
  return linker.link(actual).write(instance, writer, tag || actual !== declared);
}

/** Writes an instance of a class that has no codec: an error as its nearest base, or else an issue. */
export function writeUnregistered(value: object, linker: Linker, writer: Writer): unknown {
  const base = baseOfError(value, linker.schema);
  return base ? writeOtherClass(value, base, linker, writer, true) : refuseValue(value, writer);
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
  return value instanceof type || shape.is?.(value)
    ? value
    : walk.mismatch(`${label(shape)} from its factory`, value);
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
  return walk.fail('unsupported_value', reason, howToRegister(name, value!));
}

/** Refuses a `$type`. */
export function refuseType(wire: Bag, expected: string, schema: Catalog, walk: Walk): Missing {
  const fix = schema.named(wire.$type) ? undefined : 'Register a codec with that name or alias.';
  return walk.fail('unknown_type', `Expected ${expected}, got $type ${quote(wire.$type)}`, fix);
}
