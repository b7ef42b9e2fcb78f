import { setOwn } from '../shapes/keys.js';
import { quote } from '../errors.js';
import { exceeded, type Limits } from '../limits.js';
import { errorAt } from './position.js';

/** An integer that a double would round, as a bigint. Past the limit on digits it stays rounded. */
export function exactInteger(digits: string, { maxBigintDigits }: Limits): bigint | number {
  return digits.length > maxBigintDigits + 1 ? Number(digits) : BigInt(digits);
}

const SPACE = /[ \t\n\r]*/y;
// eslint-disable-next-line no-control-regex -- JSON forbids them in strings
const PLAIN = /[^"\\\0-\x1f]*/y;
const ESCAPE = /\\(["\\/bfnrt]|u[\da-fA-F]{4})/y;
const SCALAR = /true|false|null|-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?/y;

/**
 * Parses JSON as `JSON.parse` does, only slower. In return it names the line and column of a mistake,
 * stops at the nesting limit, and gives a bigint for an integer that a double would round.
 */
export function parseExactly(text: string, limits: Limits): unknown {
  let at = 0;
  const skip = (pattern: RegExp): boolean => {
    pattern.lastIndex = at;
    const found = pattern.test(text);
    if (found) at = pattern.lastIndex;
    return found;
  };
  const take = (char: string): boolean => skip(SPACE) && text[at] === char && ++at > 0;
  const fail = (expected: string): never => {
    const got = at < text.length ? quote(text[at]) : 'the end of the input';
    throw errorAt(text, at, `Expected ${expected} in JSON, got ${got}`);
  };

  function string(): string {
    const start = at - 1;
    while (skip(PLAIN) && text[at] !== '"') {
      if (!skip(ESCAPE)) fail(text[at] === '\\' ? 'a valid escape' : 'a closing quote');
    }
    return JSON.parse(text.slice(start, ++at)) as string;
  }

  function scalar(): unknown {
    const start = at;
    if (!skip(SCALAR)) fail('a value');
    const source = text.slice(start, at);
    const parsed: unknown = JSON.parse(source);
    return /^-?\d+$/.test(source) && !Number.isSafeInteger(parsed)
      ? exactInteger(source, limits)
      : parsed;
  }

  function key(): string {
    const name = take('"') ? string() : fail('a key in double quotes');
    return take(':') ? name : fail('":"');
  }

  function value(depth: number): unknown {
    const list = take('[');
    if (!list && !take('{')) return take('"') ? string() : scalar();
    if (depth >= limits.maxDepth) {
      const [reason, fix] = exceeded(limits, 'maxDepth');
      throw errorAt(text, at - 1, reason, 'too_deep', fix);
    }
    const container = list ? [] : {};
    const closer = list ? ']' : '}';
    if (take(closer)) return container;
    let index = 0;
    do setOwn(container, list ? index++ : key(), value(depth + 1));
    while (take(','));
    return take(closer) ? container : fail(`"," or "${closer}"`);
  }

  const root = value(0);
  return skip(SPACE) && at === text.length ? root : fail('the end of the input');
}
