import { STRING } from './codecs/builtins/shapes.js';
import { type Codec, leaf } from './codecs/codec.js';
import { linkDecimal, PLAIN_DECIMAL } from './engine/links/decimal.js';
import { quote, Refusal } from './errors.js';
import { parseDigits } from './formats/json/digits.js';
import { restoreDecimals } from './shapes/decimals.js';

/**
 * An exact decimal number, held as a string of its digits such as `'19.90'`. Native JSON writes the
 * string, and the other formats a bare number. Either is read, with every digit.
 */
export const decimal: Codec<string> = /* @__PURE__ */ leaf({
  kind: 'check',
  base: STRING,
  format: 'decimal',
  constraints: { pattern: PLAIN_DECIMAL },
  link: linkDecimal,
  assert(value) {
    if (!PLAIN_DECIMAL.test(value as string))
      throw new Refusal('invalid_value', `Expected a decimal, got ${quote(value)}`);
  },
  keepDigits: (wire, text, types) => restoreDecimals(wire, parseDigits(text, wire), types),
});
