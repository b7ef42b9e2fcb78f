import { setOwn } from '../shapes/keys.js';
import type { Bag } from '../shapes/shape.js';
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
    const value: unknown = JSON.parse(source);
    if (typeof value !== 'number' || Number.isSafeInteger(value) || /[.e]/i.test(source))
      return value;
    return exactInteger(source, limits);
  }

  function key(): string {
    const name = take('"') ? string() : fail('a key in double quotes');
    return take(':') ? name : fail('":"');
  }

  const open: { container: Bag | unknown[]; key?: string }[] = [];
  for (;;) {
    let value: unknown;
    if (take('[') || take('{')) {
      if (open.length >= limits.maxDepth) {
        const [reason, fix] = exceeded(limits, 'maxDepth');
        throw errorAt(text, at - 1, reason, 'too_deep', fix);
      }
      const list = text[at - 1] === '[';
      value = list ? [] : {};
      if (!take(list ? ']' : '}')) {
        open.push({ container: value as Bag, key: list ? undefined : key() });
        continue;
      }
    } else value = take('"') ? string() : scalar();

    for (let top = open.at(-1); ; top = open.at(-1)) {
      if (!top) return skip(SPACE) && at === text.length ? value : fail('the end of the input');
      if (top.key === undefined) (top.container as unknown[]).push(value);
      else setOwn(top.container, top.key, value);
      if (take(',')) {
        if (top.key !== undefined) top.key = key();
        break;
      }
      const closer = top.key === undefined ? ']' : '}';
      if (!take(closer)) fail(`"," or "${closer}"`);
      value = open.pop()!.container;
    }
  }
}
