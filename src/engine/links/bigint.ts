import { quote } from '../../errors.js';
import { exceeded } from '../../limits.js';
import type { Link } from '../link.js';
import type { Walk } from '../walk.js';
import type { Writer } from '../writer.js';
import { scalarUnder } from './scalar.js';

/** Links a bigint, which is a string of digits on the wire. */
export function linkBigint(): Link {
  return { write: writeBigint, read: readBigint };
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
