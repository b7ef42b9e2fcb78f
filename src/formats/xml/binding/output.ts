import { quote, SchemaError } from '../../../errors.js';
import { escapeAttribute, findIllegal } from '../characters.js';
import { XML, XMLNS } from '../namespaces.js';

const CHUNK_LENGTH = 8192;

/** Names may come from data, so only this many have their tags remembered. */
const MOST_TAGS = 500;

/** The markup of one element's name. Writing takes about as long as it has pieces of text to join. */
interface Tags {
  readonly start: string;
  /** The same, after the end of its parent's start tag. */
  readonly firstChild: string;
  readonly end: string;
}

/** How a document spells namespaces. */
export interface Prefixing {
  /** The user's prefixes with their URIs, all of which the root declares. `''` is the default namespace. */
  readonly given?: Readonly<Record<string, string>>;
  /** A prefix for a URI that has none, given how many have been declared. */
  invent(uri: string, count: number): string;
  /** Which elements make their namespace the default, rather than have a prefix. */
  readonly defaults: 'all' | 'root' | 'none';
}

/** A document under construction. It declares each prefix once, on the root. */
export class Output {
  #text = '';
  readonly #chunks: string[] = [];
  #length = 0;
  /** Whether the last start tag can still be given attributes. */
  #inTag = false;
  readonly #tags = new Map<string, Tags>();
  /** The end tag of each open element, and the default namespace around it. */
  readonly #open: string[] = [];
  readonly #defaults: string[] = [];
  #default = '';
  /** The depth from which indentation would become part of some text. */
  #flatFrom: number;
  /** By URI. */
  readonly #prefixes = new Map<string, string>();
  readonly #uris = new Map<string, string>();

  constructor(
    readonly prefixing: Prefixing,
    pretty: boolean,
    /** Is told the length so far, now and then. */
    readonly grown: (length: number) => void,
  ) {
    this.#flatFrom = pretty ? Infinity : 0;
    for (const [prefix, uri] of Object.entries(prefixing.given ?? {}))
      if (prefix) this.#declare(prefix, uri);
  }

  /** The number of open elements. */
  get depth(): number {
    return this.#open.length;
  }

  /** Whether the open element has no content so far. */
  get isEmpty(): boolean {
    return this.#inTag;
  }

  /** The URI that a prefix has in the open element. */
  uriOf(prefix: string): string | undefined {
    return prefix ? this.#uris.get(prefix) : this.#default;
  }

  #declare(prefix: string, uri: string): string {
    assertNamespace(uri);
    this.#uris.set(prefix, uri);
    if (!this.#prefixes.has(uri)) this.#prefixes.set(uri, prefix);
    return prefix;
  }

  /** A name with the prefix of its namespace. */
  prefixed(name: string, uri: string): string {
    if (!uri) return name;
    let prefix = uri === XML ? 'xml' : this.#prefixes.get(uri);
    if (prefix === undefined) {
      prefix = this.prefixing.invent(uri, this.#uris.size);
      while (this.#uris.has(prefix)) prefix += '_';
      this.#declare(prefix, uri);
    }
    return `${prefix}:${name}`;
  }

  /** Starts an element. With `keepsPrefix`, its namespace never becomes the default. */
  open(name: string, uri: string, keepsPrefix = false): void {
    const { defaults, given } = this.prefixing;
    const isRoot = !this.#open.length;
    const outer = this.#default;
    let tag = name;
    if (isRoot && given?.[''] !== undefined) this.#default = given[''];
    if (uri !== this.#default) {
      const own =
        defaults === 'all' ||
        (defaults === 'root' && isRoot && !this.#default && !this.#prefixes.has(uri));
      if (!uri || (own && !keepsPrefix && uri !== XML)) this.#default = uri;
      else tag = this.prefixed(name, uri);
    }
    const { start, firstChild, end } = this.#tagsOf(tag);
    if (this.#inTag && this.#open.length >= this.#flatFrom) this.#text += firstChild;
    else this.element(start);
    if (this.#default !== outer) this.attribute('xmlns', assertNamespace(this.#default));
    this.#open.push(end);
    this.#defaults.push(outer);
    this.#inTag = true;
  }

  #tagsOf(name: string): Tags {
    let tags = this.#tags.get(name);
    if (tags) return tags;
    tags = { start: `<${name}`, firstChild: `><${name}`, end: `</${name}>` };
    if (this.#tags.size < MOST_TAGS) this.#tags.set(name, tags);
    return tags;
  }

  /** Adds an attribute of legal characters to the last start tag. */
  attribute(name: string, value: string): void {
    this.speltAttribute(` ${name}="${SAFE.test(value) ? value : escapeAttribute(value)}"`);
  }

  /** The same for one that is already markup, with a space in front. */
  speltAttribute(markup: string): void {
    this.#text += markup;
  }

  /** Adds text that is already markup to the open element. */
  content(markup: string): void {
    if (!markup) return;
    this.#text += this.#inTag ? `>${markup}` : markup;
    this.#inTag = false;
    this.#flatFrom = Math.min(this.#flatFrom, this.#open.length);
  }

  /** Adds a whole element that is already markup. */
  element(markup: string): void {
    this.#line();
    this.#text += markup;
  }

  /** The same, from three pieces. */
  leaf(start: string, text: string, end: string): void {
    this.#line();
    this.#text = this.#text + start + text + end;
  }

  close(): void {
    const depth = this.#open.length;
    const end = this.#open.pop()!;
    this.#default = this.#defaults.pop()!;
    if (this.#inTag) this.#text += '/>';
    else this.#text += depth < this.#flatFrom ? `\n${'  '.repeat(depth - 1)}${end}` : end;
    this.#inTag = false;
    if (depth === this.#flatFrom) this.#flatFrom = Infinity;
    if (this.#text.length > CHUNK_LENGTH) this.#flush();
  }

  #line(): void {
    if (this.#inTag) this.#text += '>';
    this.#inTag = false;
    const depth = this.#open.length;
    if (depth && depth < this.#flatFrom) this.#text += `\n${'  '.repeat(depth)}`;
  }

  #flush(): void {
    // Reading a character joins the pieces, which can then be collected while they are young.
    this.#text.charCodeAt(0);
    this.#chunks.push(this.#text);
    this.grown((this.#length += this.#text.length));
    this.#text = '';
  }

  /** The document, with its prefixes declared in the order of first use, or `sorted`. */
  finish(sorted: boolean): string {
    this.#flush();
    const chunks = this.#chunks;
    const declared = [...this.#uris].map(
      ([prefix, uri]) => ` xmlns:${prefix}="${escapeAttribute(uri)}"`,
    );
    const end = chunks[0].search(/[ />]/);
    chunks[0] =
      chunks[0].slice(0, end) +
      (sorted ? declared.sort() : declared).join('') +
      chunks[0].slice(end);
    return chunks.join('');
  }
}

const SAFE = /^[\w.:-]*$/;

function assertNamespace(uri: string): string {
  if (uri !== XMLNS && findIllegal(uri) < 0) return uri;
  throw new SchemaError(`${quote(uri)} cannot be a namespace in XML`);
}
