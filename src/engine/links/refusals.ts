import { kindOf, quote } from '../../errors.js';
import { howToRegister } from '../../shapes/catalog.js';
import { isPlain } from '../../shapes/prototypes.js';
import type { Bag } from '../../shapes/shape.js';
import type { Reader } from '../reader.js';
import type { Writer } from '../writer.js';

/** Refuses a function, a symbol or an instance of an unregistered class. */
export function refuseValue(value: unknown, writer: Writer, lead = 'Cannot write'): unknown {
  const name = kindOf(value);
  if (typeof value !== 'object' || isPlain(value)) {
    const fix =
      'Leave it out by declaring fields, or register a codec for the class that holds it.';
    return writer.fail('unsupported_value', `Cannot write a ${name}`, fix);
  }
  return writer.fail(
    'unsupported_value',
    `${lead} an instance of the unregistered class ${name}`,
    howToRegister(name),
  );
}

/** Refuses a `$type`. */
export function refuseType(wire: Bag, expected: string, reader: Reader): unknown {
  const fix = reader.linker.schema.named(wire.$type)
    ? undefined
    : 'Register a codec with that name or alias.';
  return reader.fail('unknown_type', `Expected ${expected}, got $type ${quote(wire.$type)}`, fix);
}
