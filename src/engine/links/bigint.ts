import { quote } from '../../errors.js';
import { exceeded } from '../../limits.js';
import type { Link } from '../link.js';
import type { Walk } from '../walk.js';
import { scalarUnder } from './scalar.js';

/** Links a bigint, which is a string of digits on the wire. */
export function linkBigint(): Link {
  return {
    write(value, writer, tag) {
      if (typeof value !== 'bigint') return writer.mismatch('bigint', value);
      // Hexadecimal is quick at any length, and never has more digits than decimal.
      const refused = tooLong(value.toString(16), writer);
      const digits = refused ? '' : String(value);
      writer.size += digits.length;
      return (
        refused ?? tooLong(digits, writer) ?? (tag ? { $type: 'bigint', $value: digits } : digits)
      );
    },
    read(wire, reader) {
      wire = scalarUnder('bigint', wire) ?? wire;
      if (typeof wire === 'bigint' || Number.isSafeInteger(wire)) wire = String(wire);
      if (typeof wire === 'string' && /^[+-]?\d+$/.test(wire))
        return tooLong(wire, reader) ?? BigInt(wire);
      return reader.fail('invalid_value', `Expected the digits of a bigint, got ${quote(wire)}`);
    },
  };
}

/** Says more of what is wrong where a bigint is declared, and other programs send it as a number. */
export function explaining({ write, read }: Link): Link {
  return {
    write,
    read(wire, reader, tagged) {
      if (tagged) return read(wire, reader);
      if (typeof wire === 'number' && Math.abs(wire) > Number.MAX_SAFE_INTEGER) {
        const { limits } = reader;
        if (Math.abs(wire) >= 10 ** limits.maxBigintDigits)
          return reader.fail('too_large', ...exceeded(limits, 'maxBigintDigits'));
        const fix = 'It may have been rounded. Send plain digits, and decode the text itself.';
        return reader.fail('invalid_value', `Expected the digits of a bigint, got ${wire}`, fix);
      }
      const known =
        ['string', 'number', 'bigint'].includes(typeof wire) ||
        scalarUnder('bigint', wire) !== undefined;
      return known ? read(wire, reader) : reader.mismatch('bigint', wire);
    },
  };
}

function tooLong(digits: string, walk: Walk): unknown {
  if (digits.length - +(digits[0] === '-') <= walk.limits.maxBigintDigits) return undefined;
  return walk.fail('too_large', ...exceeded(walk.limits, 'maxBigintDigits'));
}
