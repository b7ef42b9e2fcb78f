import { type IssueCode, quote } from '../../errors.js';
import { exceeded, type Limits, maxValues } from '../../limits.js';
import { errorAt } from '../position.js';
import { findIllegal, isBlank, referenced, resolveReferences } from './characters.js';
import { type Binding, type Namespace, Scope, XML, XMLNS } from './namespaces.js';

/** The text of a document, and what all who scan parts of it share: its limits and its namespaces. */
export class XmlSource {
  /** The scope around the root. */
  readonly scope: Scope;
  /** Where each long element that has been skipped ends, by where it starts. */
  readonly ends = new Map<number, number>();
  /** What lies before this offset has been counted against the limits. */
  counted = 0;
  elementsLeft: number;
  #valuesLeft: number;
  #size: number;
  readonly #namespaces = new Map<string, Namespace>();

  constructor(
    readonly text: string,
    readonly limits: Limits,
  ) {
    this.elementsLeft = limits.maxObjects;
    this.#valuesLeft = maxValues(limits);
    this.#size = text.length;
    this.scope = new Scope([this.bind('', '', 0), this.bind('xml', XML, 0)]);
    const illegal = findIllegal(text);
    if (illegal < 0) return;
    const code = text.charCodeAt(illegal).toString(16).toUpperCase().padStart(4, '0');
    this.fail(`XML cannot hold the character U+${code}`, illegal);
  }

  fail(reason: string, offset: number, code?: IssueCode, fix?: string): never {
    throw errorAt(this.text, offset, reason, code, fix);
  }

  expected(what: string, offset: number): never {
    const got = offset < this.text.length ? quote(this.text[offset]) : 'the end of the input';
    return this.fail(`Expected ${what} in XML, got ${got}`, offset);
  }

  exceed(limit: 'maxDepth' | 'maxObjects' | 'maxValues', offset: number): never {
    const [reason, fix] = exceeded(this.limits, limit);
    return this.fail(reason, offset, limit === 'maxDepth' ? 'too_deep' : 'too_large', fix);
  }

  /** Counts something that takes about as much memory as `weight` values of JSON do. */
  count(weight: number, offset: number): void {
    if (offset >= this.counted && (this.#valuesLeft -= weight) < 0)
      this.exceed('maxValues', offset);
  }

  /** Counts data that the document implies without spelling it, against the limit on its size. */
  charge(characters: number, offset: number): void {
    const { maxSize } = this.limits;
    if ((this.#size += characters) <= maxSize) return;
    const reason = `Expected at most ${maxSize} bytes, counting what the document leaves out,`;
    this.fail(reason, offset, 'too_large', 'The limit is limits.maxSize.');
  }

  bind(prefix: string, uri: string, offset: number): Binding {
    const reserved = prefix === 'xmlns' || uri === XMLNS || (prefix === 'xml') !== (uri === XML);
    if (reserved || (prefix && isBlank(uri)))
      this.fail(`The prefix ${quote(prefix)} cannot be bound to ${quote(uri)}`, offset);
    let namespace = this.#namespaces.get(uri);
    if (!namespace) this.#namespaces.set(uri, (namespace = { uri, number: this.#namespaces.size }));
    return { prefix, namespace };
  }

  /** The offset after the next `end`. */
  past(end: string, from: number): number {
    const index = this.text.indexOf(end, from);
    return index < 0 ? this.expected(`"${end}"`, this.text.length) : index + end.length;
  }

  /** The characters that a piece of the text stands for, once `normalise` has seen to its white space. */
  resolve(piece: string, start: number, normalise: (text: string) => string): string {
    for (let at = -1; (at = piece.indexOf('&', at + 1)) >= 0;) {
      const close = piece.indexOf(';', at);
      if (close > 0 && referenced(piece.slice(at + 1, close)) !== undefined) continue;
      const got = quote(piece.slice(at, Math.min(close < 0 ? Infinity : close + 1, at + 12)));
      const reason = `Expected a reference to a legal character or one of XML's five entities, got ${got}`;
      this.fail(reason, start + at);
    }
    return resolveReferences(normalise(piece));
  }
}
