import { setOwn } from '../../shapes/keys.js';
import { quote } from '../../errors.js';
import { exceeded, type Limits } from '../../limits.js';
import { errorAt } from '../position.js';

/** An integer that a double would round, as a bigint. Past the limit on digits it stays rounded. */
function exactInteger(digits: string, { maxBigintDigits }: Limits): bigint | number {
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

  const open: { container: object; key: string | number }[] = [];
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
        open.push({ container: value as object, key: list ? 0 : key() });
        continue;
      }
    } else value = take('"') ? string() : scalar();

    for (let top = open.at(-1); ; top = open.at(-1)) {
      if (!top) return skip(SPACE) && at === text.length ? value : fail('the end of the input');
      setOwn(top.container, top.key, value);
      if (take(',')) {
        top.key = typeof top.key === 'number' ? top.key + 1 : key();
        break;
      }
      const closer = typeof top.key === 'number' ? ']' : '}';
      if (!take(closer)) fail(`"," or "${closer}"`);
      value = open.pop()!.container;
    }
  }
}
