import type { Format } from '../format.js';
import { parseJson } from './parse.js';
import { printExactly } from './print.js';

/** The default format. */
export const jsonFormat: Format = {
  mediaType: 'application/json',
  write: (wire, { pretty, irregular }) =>
    irregular
      ? printExactly(wire, pretty)
      : JSON.stringify(wire, undefined, pretty ? 2 : undefined),
  read(text, context) {
    const wire = parseJson(text, context.limits);
    const keepDigits = context.digitsFor?.(context.shape, text);
    return keepDigits ? keepDigits(wire, text, context) : wire;
  },
};
