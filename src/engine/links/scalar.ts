import { quote } from '../../errors.js';
import { isBag } from '../../shapes/keys.js';
import type { Link } from '../link.js';
import type { Walk } from '../walk.js';

/** Writes a number, tagged if JSON has no spelling for it. */
export function writeNumber(value: number): unknown {
  if (value === 0 ? 1 / value > 0 : Number.isFinite(value)) return value;
  return { $type: 'number', $value: value === 0 ? '-0' : String(value) };
}

/** The `$value` of wire data that has this `$type`, and nothing else. */
export function scalarUnder(tag: string, wire: unknown): unknown {
  return isBag(wire) && wire.$type === tag && Object.keys(wire).length === 2
    ? wire.$value
    : undefined;
}

/** Reads what `writeNumber` tags. */
export function readTaggedNumber(wire: unknown, walk: Walk): unknown {
  const text = scalarUnder('number', wire);
  const known = ['NaN', 'Infinity', '-Infinity', '-0'].includes(text as string);
  return known ? Number(text) : walk.mismatch('number', wire);
}

/** The wire form of `undefined`, where it cannot be left out. */
export function writeUndefined(): unknown {
  return { $type: 'undefined' };
}

/** Links a string. */
export function linkString(): Link {
  return {
    write(value, writer) {
      if (typeof value !== 'string') return writer.mismatch('string', value);
      writer.size += value.length;
      return value;
    },
    read: (wire, reader) =>
      typeof wire === 'string' ? wire : reader.mismatch('string', numeric(wire)),
  };
}

/** Links a boolean. */
export function linkBoolean(): Link {
  const pass = (value: unknown, walk: Walk): unknown =>
    typeof value === 'boolean' ? value : walk.mismatch('boolean', numeric(value));
  return { write: pass, read: pass };
}

/** Links a number. */
export function linkNumber(): Link {
  return {
    write: (value, writer) =>
      typeof value === 'number' ? writeNumber(value) : writer.mismatch('number', value),
    read(wire, reader) {
      const value = reader.source.parsed ? numeric(wire) : wire;
      if (typeof value !== 'number') return readTaggedNumber(wire, reader);
      if (Number.isFinite(value)) return value;
      return reader.fail('invalid_value', `Expected a number that a double can hold, got ${value}`);
    },
  };
}

/** Links a safe integer. */
export function linkInteger(): Link {
  return {
    write(value, writer) {
      if (!Number.isSafeInteger(value)) return notInteger(value, writer);
      if (Object.is(value, -0)) writer.negativeZero = true;
      return value;
    },
    read: (wire, reader) => (Number.isSafeInteger(wire) ? wire : notInteger(wire, reader)),
  };
}

/** Links the length of an array. */
export function linkLength(): Link {
  const pass = (length: unknown, walk: Walk): unknown =>
    typeof length === 'number' && length >>> 0 === length
      ? length
      : walk.fail('invalid_value', `Expected the length of an array, got ${quote(length)}`);
  return { write: pass, read: pass };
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
