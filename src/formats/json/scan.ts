import { quote } from '../../errors.js';
import { exceeded, type Limits, maxValues } from '../../limits.js';
import { errorAt } from '../position.js';

// eslint-disable-next-line no-control-regex -- JSON forbids them in strings
const PLAIN = /[^"\\\0-\x1f]*/y;
const SPACE = /[ \t\n\r]*/y;
const ESCAPE = /\\(["\\/bfnrt]|u[\da-fA-F]{4})/y;
const SCALAR = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;

const [QUOTE, COMMA, COLON, BACKSLASH, OPEN_LIST, OPEN_OBJECT] = [34, 44, 58, 92, 91, 123];
/** Each closing bracket is this far from its opening one. */
const TO_CLOSER = 2;
/** Up to this many characters, a loop is quicker than a call of a pattern. */
const SHORT = 32;

/**
 * Checks JSON against its grammar and the limits, and builds nothing. It throws `DecodeError` with the
 * line and column, or returns the start and end of each integer that a double may round.
 */
export function scanJson(text: string, limits: Limits): number[] {
  return new Scanner(text, limits).scan();
}

class Scanner {
  #at = 0;
  readonly #long: number[] = [];

  constructor(
    readonly text: string,
    readonly limits: Limits,
  ) {}

  scan(): number[] {
    const { maxDepth, maxObjects } = this.limits;
    const open: number[] = [];
    let objects = 0;
    for (let values = maxValues(this.limits); ;) {
      const first = this.#next();
      if (--values < 0) this.#exceed('maxValues');
      if (first === OPEN_LIST || first === OPEN_OBJECT) {
        if (open.length >= maxDepth) this.#exceed('maxDepth');
        if (++objects > maxObjects) this.#exceed('maxObjects');
        this.#at++;
        if (this.#next() !== first + TO_CLOSER) {
          open.push(first);
          if (first === OPEN_OBJECT) this.#key();
          continue;
        }
        this.#at++;
      } else if (first === QUOTE) this.#string();
      else this.#scalar();

      for (; ; open.pop()) {
        const char = this.#next();
        if (!open.length)
          return this.#at === this.text.length
            ? this.#long
            : this.#expected('the end of the input');
        const opener = open[open.length - 1];
        if (char !== COMMA && char !== opener + TO_CLOSER)
          this.#expected(`"," or "${String.fromCharCode(opener + TO_CLOSER)}"`);
        this.#at++;
        if (char !== COMMA) continue;
        if (opener === OPEN_OBJECT) this.#key();
        break;
      }
    }
  }

  /** Skips white space, and gives the character after it. */
  #next(): number {
    const char = this.#char();
    if (char > 32) return char;
    this.#skip(SPACE);
    return this.#char();
  }

  #char(): number {
    return this.#at < this.text.length ? this.text.charCodeAt(this.#at) : -1;
  }

  #skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.#at;
    const found = pattern.test(this.text);
    if (found) this.#at = pattern.lastIndex;
    return found;
  }

  #key(): void {
    if (this.#next() !== QUOTE) this.#expected('a key in double quotes');
    this.#string();
    if (this.#next() !== COLON) this.#expected('":"');
    this.#at++;
  }

  #string(): void {
    const { text } = this;
    let at = this.#at + 1;
    for (const end = Math.min(at + SHORT, text.length); at < end; at++) {
      const char = text.charCodeAt(at);
      if (char === QUOTE) return void (this.#at = at + 1);
      if (char === BACKSLASH || char < 32) break;
    }
    this.#at = at;
    while (this.#char() === BACKSLASH || (this.#skip(PLAIN) && this.#char() !== QUOTE)) {
      if (!this.#skip(ESCAPE))
        this.#expected(this.#char() === BACKSLASH ? 'a valid escape' : 'a closing quote');
    }
    this.#at++;
  }

  #scalar(): void {
    const { text } = this;
    const start = this.#at;
    let at = start + +(this.#char() === 45);
    const first = at;
    for (let char; at < text.length && (char = text.charCodeAt(at)) >= 48 && char <= 57;) at++;
    this.#at = at;
    const next = this.#char();
    const integer = at > first && next !== 46 && (next | 32) !== 101;
    if (integer && (at === first + 1 || text.charCodeAt(first) !== 48)) {
      if (at - first > 15) this.#long.push(start, at);
      return;
    }
    this.#at = start;
    if (!this.#skip(SCALAR)) this.#expected('a value');
  }

  #expected(what: string): never {
    const { text } = this;
    const got = this.#at < text.length ? quote(text[this.#at]) : 'the end of the input';
    throw errorAt(text, this.#at, `Expected ${what} in JSON, got ${got}`);
  }

  #exceed(limit: 'maxDepth' | 'maxObjects' | 'maxValues'): never {
    const [reason, fix] = exceeded(this.limits, limit);
    throw errorAt(
      this.text,
      this.#at,
      reason,
      limit === 'maxDepth' ? 'too_deep' : 'too_large',
      fix,
    );
  }
}
