import { quote } from '../../errors.js';
import { isBlank } from './characters.js';

/** The namespace of `xml:lang`. */
export const XML = 'http://www.w3.org/XML/1998/namespace';
const XMLNS = 'http://www.w3.org/2000/xmlns/';

/** A namespace, with a number that can stand for it however long it is. */
export interface Namespace {
  readonly uri: string;
  readonly number: number;
}

/** The prefixes that are in scope at one point of a document. */
export class Namespaces {
  readonly #byUri = new Map<string, Namespace>();
  readonly #byPrefix = new Map<string, Namespace | undefined>();
  /** What each declaration in force has replaced. */
  readonly #shadowed: [string, Namespace | undefined][] = [];

  constructor(readonly fail: (reason: string, offset: number) => never) {
    this.#byPrefix.set('', this.#intern('')).set('xml', this.#intern(XML));
  }

  /** The number of declarations in force, to give to `restore` when the element ends. */
  get mark(): number {
    return this.#shadowed.length;
  }

  declare(prefix: string, uri: string, offset: number): void {
    const reserved = prefix === 'xmlns' || uri === XMLNS || (prefix === 'xml') !== (uri === XML);
    if (reserved || (prefix && isBlank(uri)))
      this.fail(`The prefix ${quote(prefix)} cannot be bound to ${quote(uri)}`, offset);
    this.#shadowed.push([prefix, this.#byPrefix.get(prefix)]);
    this.#byPrefix.set(prefix, this.#intern(uri));
  }

  restore(mark: number): void {
    while (this.#shadowed.length > mark) this.#byPrefix.set(...this.#shadowed.pop()!);
  }

  resolve(prefix: string, offset: number): Namespace {
    return (
      this.#byPrefix.get(prefix) ?? this.fail(`The prefix ${quote(prefix)} is not declared`, offset)
    );
  }

  #intern(uri: string): Namespace {
    if (!this.#byUri.has(uri)) this.#byUri.set(uri, { uri, number: this.#byUri.size });
    return this.#byUri.get(uri)!;
  }
}
