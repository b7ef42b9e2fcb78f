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

/** Prints JSON token by token, so that keys keep the order they are given in, integers included. */
export class Printer {
  text = '';
  readonly #closers: string[] = [];
  #newline = '\n';
  #empty = false;

  constructor(
    readonly style: Style,
    readonly pretty: boolean,
  ) {}

  /** The number of open containers. */
  get depth(): number {
    return this.#closers.length;
  }

  open(bracket: '{' | '['): void {
    this.text += bracket;
    this.#closers.push(bracket === '{' ? '}' : ']');
    this.#empty = true;
    if (this.pretty && !this.#inline()) this.#newline += '  ';
  }

  /** Starts an item of an array. */
  item(): void {
    if (!this.#empty) this.text += ',';
    this.#empty = false;
    if (this.pretty) this.text += this.#inline() ? ' ' : this.#newline;
  }

  /** Starts a member of an object. */
  key(name: string): void {
    this.item();
    this.text += this.style.string(name) + (this.pretty ? this.style.colon : ':');
  }

  /** Adds a value that is already spelt. */
  token(text: string): void {
    this.text += text;
  }

  close(): void {
    if (this.pretty) {
      const inline = this.#inline();
      if (!inline) this.#newline = this.#newline.slice(0, -2);
      if (!inline && !this.#empty) this.text += this.#newline;
      else if (this.style.spaced) this.text += ' ';
    }
    this.text += this.#closers.pop()!;
    this.#empty = false;
  }

  #inline(): boolean {
    return this.style.spaced && this.#closers.at(-1) === ']';
  }
}
