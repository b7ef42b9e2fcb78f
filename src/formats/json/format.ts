import type { Format, ReadContext } from '../format.js';
import { parseExactly } from './parse.js';
import { printExactly } from './print.js';

/** `JSON.parse` has no limit on nesting, but this many levels take it only some 30 MB. */
const FEW_CONTAINERS = 500_000;

/** 16 digits that may start a number. Spelt out, they let the host skip ahead, as `\d{16}` does not. */
const LONG_INTEGER = /\d\d\d\d\d\d\d\d\d\d\d\d\d\d\d\d(?<![."\w]-?\d{16})/;

/** Parses JSON into wire data, within the limits, natively where that loses nothing. */
function parseJson(text: string, { limits }: ReadContext): unknown {
  if (!LONG_INTEGER.test(text) && (hasFewContainers(text) || nestsWithin(text, limits.maxDepth))) {
    try {
      return JSON.parse(text);
    } catch {
      // Its message has no line, and quotes the input.
    }
  }
  return parseExactly(text, limits);
}

function hasFewContainers(text: string): boolean {
  if (text.length <= 2 * FEW_CONTAINERS) return true;
  let count = 0;
  for (const bracket of '[{') {
    for (let at = -1; (at = text.indexOf(bracket, at + 1)) >= 0;)
      if (++count > FEW_CONTAINERS) return false;
  }
  return true;
}

function nestsWithin(text: string, limit: number): boolean {
  for (let i = 0, depth = 0; i < text.length; i++) {
    const char = text.charCodeAt(i);
    if (char === 34) {
      for (let inner; ++i < text.length && (inner = text.charCodeAt(i)) !== 34;)
        if (inner === 92) i++;
    } else if ((char | 32) === 123) {
      if (++depth > limit) return false;
    } else if ((char | 32) === 125) depth--;
  }
  return true;
}

/** The default format. */
export const jsonFormat: Format = {
  mediaType: 'application/json',
  write: (wire, { pretty, irregular }) =>
    irregular
      ? printExactly(wire, pretty)
      : JSON.stringify(wire, undefined, pretty ? 2 : undefined),
  read: parseJson,
};
