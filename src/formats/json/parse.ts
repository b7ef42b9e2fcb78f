import { type Limits, maxValues } from '../../limits.js';
import { isObject, setOwn } from '../../shapes/keys.js';
import type { Bag } from '../../shapes/shape.js';
import { hasMoreThan } from '../text.js';
import { scanJson } from './scan.js';

/**
 * `JSON.parse` has no limit on nesting, and a level takes it some 60 bytes. So few containers cannot
 * cost more than 30 MB, or in a long text about as much as the text itself.
 */
const FEW_CONTAINERS = 500_000;
const CHARACTERS_EACH = 30;

/** 16 digits that may start a number. Spelt out, they let the host skip ahead, as `\d{16}` does not. */
const LONG_INTEGER = /\d\d\d\d\d\d\d\d\d\d\d\d\d\d\d\d(?<![."\w]-?\d{16})/;

/**
 * Parses JSON as `JSON.parse` does, but within the limits, with the line and column of a mistake, and
 * with a bigint for an integer that a double would round.
 */
export function parseJson(text: string, limits: Limits): unknown {
  if (!LONG_INTEGER.test(text) && (isSmall(text, limits) || keepsWithin(text, limits))) {
    try {
      return JSON.parse(text);
    } catch {
      // Its message has no line, and quotes the input.
    }
  }
  const long = scanJson(text, limits);
  return long.length ? parseExactly(text, long, limits) : JSON.parse(text);
}

function isSmall(text: string, limits: Limits): boolean {
  const few = Math.max(FEW_CONTAINERS, text.length / CHARACTERS_EACH);
  const containers = Math.min(few, limits.maxObjects);
  return text.length <= 2 * maxValues(limits) && !hasMoreThan(text, '[{', containers);
}

/** Whether text keeps within the limits, if it is JSON. This takes a third of the time of `scanJson`. */
function keepsWithin(text: string, limits: Limits): boolean {
  const { maxDepth } = limits;
  let [depth, objects, commas] = [0, 0, 0];
  for (let i = 0, { length } = text; i < length; i++) {
    const char = text.charCodeAt(i);
    if (char === 34) {
      for (let inner; ++i < length && (inner = text.charCodeAt(i)) !== 34;) if (inner === 92) i++;
    } else if (char === 44) commas++;
    else if ((char | 32) === 125) depth--;
    else if ((char | 32) === 123 && (objects++, ++depth > maxDepth)) return false;
  }
  return objects <= limits.maxObjects && objects + commas < maxValues(limits);
}

/** Has the host parse each long integer as a string with a mark, which no text can have foreseen. */
function parseExactly(text: string, long: readonly number[], limits: Limits): unknown {
  const mark = Math.random().toString(36).slice(1).padEnd(12, '_');
  const exact = (index: number): bigint | number => {
    const digits = text.slice(long[2 * index], long[2 * index + 1]);
    // Past the limit on digits it stays rounded.
    const rounded = Number.isSafeInteger(+digits) || digits.length > limits.maxBigintDigits + 1;
    return rounded ? +digits : BigInt(digits);
  };
  let marked = '';
  // Joining as we go keeps millions of pieces from piling up.
  for (let i = 0; i < long.length;) {
    const pieces = [];
    for (; i < long.length && pieces.length < 10_000; i += 2)
      pieces.push(`${text.slice(long[i - 1], long[i])}"${mark}${i / 2}"`);
    marked += pieces.join('');
  }
  const root = [JSON.parse(marked + text.slice(long.at(-1))) as unknown];

  const work: object[] = [root];
  for (let owner; (owner = work.pop());) {
    for (const key of Array.isArray(owner) ? owner.keys() : Object.keys(owner)) {
      const item = (owner as Bag)[key];
      if (isObject(item)) work.push(item);
      else if (typeof item === 'string' && item.startsWith(mark))
        setOwn(owner, key, exact(+item.slice(mark.length)));
    }
  }
  return root[0];
}
