import { allowed, enumKey, label } from '../../shapes/inspect.js';
import { isBag } from '../../shapes/keys.js';
import type { EnumShape, OptionalShape, ScalarShape } from '../../shapes/shape.js';
import { quote } from '../../errors.js';
import { exceeded } from '../../limits.js';
import type { Link, Linker } from '../link.js';
import type { Walk } from '../walk.js';
import type { Writer } from '../writer.js';

/** Writes a number, tagged if JSON has no spelling for it. */
export function writeNumber(value: number): unknown {
  if (value === 0 ? 1 / value > 0 : Number.isFinite(value)) return value;
  return { $type: 'number', $value: value === 0 ? '-0' : String(value) };
}

/** The `$value` of wire data that has this `$type`, and nothing else. */
function scalarUnder(tag: string, wire: unknown): unknown {
  return isBag(wire) && wire.$type === tag && Object.keys(wire).length === 2
    ? wire.$value
    : undefined;
}

/** Reads what `writeNumber` tags. */
export function readTaggedNumber(wire: unknown, walk: Walk, expected = 'number'): unknown {
  const text = scalarUnder('number', wire);
  const known = ['NaN', 'Infinity', '-Infinity', '-0'].includes(text as string);
  return known ? Number(text) : walk.mismatch(expected, wire);
}

/** The wire form of `undefined`, where it cannot be left out. */
export function writeUndefined(): unknown {
  return { $type: 'undefined' };
}

/** Links a primitive. */
export function linkScalar({ type }: ScalarShape): Link {
  if (type === 'string') {
    return {
      write(value, writer) {
        if (typeof value !== 'string') return writer.mismatch(type, value);
        writer.size += value.length;
        return value;
      },
      read: (wire, reader) =>
        typeof wire === 'string' ? wire : reader.mismatch(type, numeric(wire)),
    };
  }
  if (type === 'boolean') {
    const pass = (value: unknown, walk: Walk): unknown =>
      typeof value === 'boolean' ? value : walk.mismatch(type, numeric(value));
    return { write: pass, read: pass };
  }
  if (type === 'number') {
    return {
      write: (value, writer) =>
        typeof value === 'number' ? writeNumber(value) : writer.mismatch(type, value),
      read(wire, reader) {
        const value = numeric(wire);
        if (typeof value !== 'number') return readTaggedNumber(wire, reader);
        if (Number.isFinite(value)) return value;
        return reader.fail(
          'invalid_value',
          `Expected a number that a double can hold, got ${value}`,
        );
      },
    };
  }
  if (type === 'bigint') return { write: writeBigint, read: readBigint };
  return {
    write(value, writer) {
      if (!Number.isSafeInteger(value)) return notInteger(value, writer);
      if (Object.is(value, -0)) writer.irregular = true;
      return value;
    },
    read: (wire, reader) => (Number.isSafeInteger(wire) ? wire : notInteger(wire, reader)),
  };
}

/** A long integer in wire data, as the double that `JSON.parse` would give. */
export function numeric(wire: unknown): unknown {
  return typeof wire === 'bigint' ? Number(wire) : wire;
}

function notInteger(value: unknown, walk: Walk): unknown {
  const number = numeric(value);
  if (typeof number !== 'number' || Number.isSafeInteger(number))
    return walk.mismatch('integer', value);
  const fix = Number.isInteger(number) ? 'Beyond 2^53, use k.bigint.' : undefined;
  return walk.fail('invalid_value', `Expected integer, got ${quote(value)}`, fix);
}

function writeBigint(value: unknown, writer: Writer, tag?: boolean): unknown {
  if (typeof value !== 'bigint') return writer.mismatch('bigint', value);
  // Hexadecimal is quick at any length, and never has more digits than decimal.
  const huge = value.toString(16).length > writer.limits.maxBigintDigits + 1;
  const text = huge ? '' : String(value);
  if (huge || isTooLong(text, writer)) return tooLong(writer);
  writer.size += text.length;
  return tag ? { $type: 'bigint', $value: text } : text;
}

function readBigint(wire: unknown, walk: Walk): unknown {
  wire = scalarUnder('bigint', wire) ?? wire;
  if (typeof wire === 'bigint' || Number.isSafeInteger(wire)) wire = String(wire);
  if (typeof wire === 'string') {
    if (isTooLong(wire, walk)) return tooLong(walk);
    if (/^[+-]?\d+$/.test(wire)) return BigInt(wire);
  } else if (typeof wire !== 'number') return walk.mismatch('bigint', wire);
  else if (Math.abs(wire) >= 10 ** walk.limits.maxBigintDigits) return tooLong(walk);
  const fix = Number.isInteger(wire)
    ? 'It may have been rounded. Send plain digits, and decode the text itself.'
    : undefined;
  return walk.fail('invalid_value', `Expected the digits of a bigint, got ${quote(wire)}`, fix);
}

function isTooLong(text: string, walk: Walk): boolean {
  return text.length - +(text[0] === '-') > walk.limits.maxBigintDigits;
}

function tooLong(walk: Walk): unknown {
  return walk.fail('too_large', ...exceeded(walk.limits, 'maxBigintDigits'));
}

/** Links a table of values. */
export function linkEnum(shape: EnumShape): Link {
  const { name, written, accepted, fallback } = shape;
  const expected = name ? `${name} (${allowed(shape)})` : allowed(shape);
  const fallbackType = fallback && typeof written.get(fallback.value);
  return {
    write(value, writer, tag) {
      const wire = written.get(value);
      if (wire === undefined) {
        return writer.fail(
          'invalid_value',
          `Expected ${name ? `a member of ${name}` : expected}, got ${quote(value)}`,
        );
      }
      return tag ? { $type: name, $value: wire } : wire;
    },
    read(wire, reader) {
      const value = accepted.get(wire);
      if (value !== undefined) return value;
      if (name) wire = scalarUnder(name, wire) ?? wire;
      const key = enumKey(shape, wire);
      if (accepted.has(key)) return accepted.get(key);
      if (typeof numeric(wire) === fallbackType) return fallback!.value;
      return reader.fail('invalid_value', `Expected ${expected}, got ${quote(wire)}`);
    },
  };
}

/** Links `optional` and `nullable`. */
export function linkOptional(shape: OptionalShape, linker: Linker): Link {
  const base = linker.link(shape.base);
  if (shape.empty === undefined) {
    return {
      write: (value, writer) =>
        value === undefined ? writeUndefined() : base.write(value, writer),
      read: (wire, reader) =>
        isBag(wire) && wire.$type === 'undefined' ? undefined : base.read(wire, reader),
    };
  }
  return {
    write(value, writer) {
      const wire = value === null ? null : base.write(value, writer);
      if (wire !== null || value === null) return wire;
      return writer.fail(
        'invalid_value',
        `This ${label(shape)} is written as null, and would be read as null`,
      );
    },
    read: (wire, reader) => (wire === null ? null : base.read(wire, reader)),
  };
}
