import { quote } from '../../errors.js';
import { exceeded } from '../../limits.js';
import type { Link } from '../link.js';
import type { Walk } from '../walk.js';

/** A decimal as JSON and XML Schema both spell it. */
export const PLAIN_DECIMAL = /^-?(0|[1-9][0-9]*)(\.[0-9]+)?$/;

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;

/** The significant digits that any decimal keeps on its way through a double. */
const DOUBLE_DIGITS = 15;

/** Links a decimal, which is a string of digits on the wire. */
export function linkDecimal(): Link {
  return {
    write(value, writer) {
      if (typeof value !== 'string') return writer.mismatch('a decimal as a string', value);
      const asItIs = isPlainAlready(value, writer);
      // An exponent is how decimal classes print some values. Any other spelling would come back changed.
      if (!asItIs && !PLAIN_DECIMAL.test(value) && !/[eE]/.test(value))
        return writer.fail(
          'invalid_value',
          `Expected a decimal such as 19.90, got ${quote(value)}`,
        );
      const digits = asItIs ? value : plain(value, writer);
      if (typeof digits === 'string') writer.size += digits.length;
      return digits;
    },
    read(wire, reader) {
      if (typeof wire === 'string' || typeof wire === 'bigint') return plain(String(wire), reader);
      if (typeof wire !== 'number') return reader.mismatch('decimal', wire);
      if (Number.isSafeInteger(wire) || +wire.toPrecision(DOUBLE_DIGITS) === wire)
        return plain(String(wire), reader);
      const fix = 'It may have been rounded. Decode the text itself.';
      return reader.fail('invalid_value', `Expected the digits of a decimal, got ${wire}`, fix);
    },
  };
}

function isPlainAlready(text: string, { limits }: Walk): boolean {
  return text.length <= limits.maxBigintDigits && PLAIN_DECIMAL.test(text);
}

/** The same digits with no exponent, no plus sign and no zeros in front. */
function plain(text: string, walk: Walk): unknown {
  if (isPlainAlready(text, walk)) return text;
  const most = walk.limits.maxBigintDigits;
  const match = DECIMAL.exec(text);
  if (!match) return walk.fail('invalid_value', `Expected a decimal, got ${quote(text)}`);
  const [, sign, whole, fraction = '', exponent = 0] = match;
  const digits = (whole + fraction).replace(/^0+/, '');
  const scale = fraction.length - +exponent;
  if (Math.max(digits.length, scale + 1, digits.length - scale) > most)
    return walk.fail('too_large', ...exceeded(walk.limits, 'maxBigintDigits'));
  const padded = digits.padStart(Math.max(scale, 0) + 1, '0');
  const unsigned =
    scale > 0
      ? `${padded.slice(0, -scale)}.${padded.slice(-scale)}`
      : padded + '0'.repeat(digits ? -scale : 0);
  return sign === '-' ? sign + unsigned : unsigned;
}
