/** How a dialect lays out its text. */
export interface Style {
  /** What follows a key in pretty text. */
  readonly colon: string;
  /** Whether pretty text keeps an array on one line, and puts a space in an empty container. */
  readonly spaced: boolean;
  string(text: string): string;
  /** Spells a finite number so that it is not taken for a long. */
  double(value: number): string;
}

/** A key in quotes, and as it stands in compact text: first in its object, and later. */
export interface SpeltKey {
  readonly quoted: string;
  readonly first: string;
  readonly later: string;
}

export function spellKey(name: string, style: Style): SpeltKey {
  const quoted = style.string(name);
  // Joining gives flat strings, which are quicker to copy than the result of `+`.
  return { quoted, first: [quoted, ':'].join(''), later: [',', quoted, ':'].join('') };
}

// eslint-disable-next-line no-control-regex -- JSON escapes them
const ESCAPED = /["\\\0-\x1f\ud800-\udfff]/;

/** Whether a string needs more than its quotes. */
export function needsEscapes(text: string): boolean {
  return ESCAPED.test(text);
}

const CHUNK_LENGTH = 8192;

/** Prints JSON token by token, so that keys keep the order they are given in, integers included. */
export class Printer {
  /** The text so far: what has been joined, and the pieces since. */
  #head = '';
  #tail = '';
  readonly #closers: string[] = [];
  #newline = '\n';
  #empty = false;

  constructor(
    readonly style: Style,
    readonly pretty: boolean,
  ) {}

  get text(): string {
    return this.#head + this.#tail;
  }

  /** The number of open containers. */
  get depth(): number {
    return this.#closers.length;
  }

  open(bracket: '{' | '['): void {
    this.#tail += bracket;
    this.#closers.push(bracket === '{' ? '}' : ']');
    this.#empty = true;
    if (this.pretty && !this.#inline()) this.#newline += '  ';
  }

  /** Starts an item of an array. */
  item(): void {
    if (!this.#empty) this.#tail += ',';
    this.#empty = false;
    if (this.pretty) this.#tail += this.#inline() ? ' ' : this.#newline;
  }

  /** Starts a member of an object. */
  key(name: string): void {
    this.speltKey(spellKey(name, this.style));
  }

  /** The same, for a key that `spellKey` has prepared. */
  speltKey(key: SpeltKey): void {
    if (this.pretty) {
      this.item();
      this.#tail += key.quoted + this.style.colon;
    } else this.#tail += this.#empty ? key.first : key.later;
    this.#empty = false;
  }

  /** Adds a value that is already spelt. */
  token(text: string): void {
    this.#tail += text;
  }

  close(): void {
    if (this.pretty) {
      const inline = this.#inline();
      if (!inline) this.#newline = this.#newline.slice(0, -2);
      if (!inline && !this.#empty) this.#tail += this.#newline;
      else if (this.style.spaced) this.#tail += ' ';
    }
    this.#tail += this.#closers.pop()!;
    this.#empty = false;
    if (this.#tail.length < CHUNK_LENGTH) return;
    // Reading a character joins the pieces, which can then be collected while they are young.
    this.#tail.charCodeAt(0);
    this.#head += this.#tail;
    this.#tail = '';
  }

  #inline(): boolean {
    return this.style.spaced && this.#closers.at(-1) === ']';
  }
}
