import { quote } from '../../errors.js';
import { exceeded } from '../../limits.js';
import type { Link } from '../link.js';
import type { Missing, Walk } from '../walk.js';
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
    read(wire, reader, tagged) {
      const content = scalarUnder('bigint', wire) ?? wire;
      const exact = typeof content === 'bigint' || Number.isSafeInteger(content);
      const digits = exact ? String(content) : content;
      if (typeof digits === 'string' && /^[+-]?\d+$/.test(digits))
        return tooLong(digits, reader) ?? BigInt(digits);
      if (!tagged && content === wire && typeof wire !== 'string' && typeof wire !== 'number')
        return reader.mismatch('bigint', wire);
      const long = typeof wire === 'number' && Math.abs(wire) > Number.MAX_SAFE_INTEGER;
      if (long && Math.abs(wire) >= 10 ** reader.limits.maxBigintDigits) return refuse(reader);
      return reader.fail(
        'invalid_value',
        `Expected the digits of a bigint, got ${quote(content)}`,
        long
          ? 'It may have been rounded. Send plain digits, and decode the text itself.'
          : undefined,
      );
    },
  };
}

function tooLong(digits: string, walk: Walk): Missing | undefined {
  const fits = digits.length - +(digits[0] === '-') <= walk.limits.maxBigintDigits;
  return fits ? undefined : refuse(walk);
}

function refuse(walk: Walk): Missing {
  return walk.fail('too_large', ...exceeded(walk.limits, 'maxBigintDigits'));
}
