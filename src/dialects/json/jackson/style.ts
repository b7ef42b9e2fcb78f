import type { Style } from '../printer.js';

/** Text as Jackson's generator and its default pretty printer spell it. */
export const JACKSON_STYLE: Style = {
  colon: ' : ',
  spaced: true,
  string(text) {
    const json = JSON.stringify(text);
    if (!json.includes('\\u')) return json;
    return json.replace(/\\(?:u(.{4})|.)/g, (escape, hex?: string) =>
      hex ? `\\u${hex.toUpperCase()}` : escape,
    );
  },
  // As `Double.toString`: always a fraction, and an exponent below 10^-3 and from 10^7.
  double(value) {
    const size = Math.abs(value);
    const plain = size === 0 || (size >= 1e-3 && size < 1e7);
    const [digits, exponent] = (plain ? String(value) : value.toExponential()).split('e');
    return (digits.includes('.') ? digits : `${digits}.0`) + (plain ? '' : `E${Number(exponent)}`);
  },
};
