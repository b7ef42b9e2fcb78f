import { clip, DecodeError } from '../../errors.js';
import type { Limits } from '../../limits.js';
import { type Attribute, bindingOf, declare, isDeclaration, qualify } from './attributes.js';
import { isBlank, NAME, normaliseLines, normaliseSpaces } from './characters.js';
import type { Namespace, Scope } from './namespaces.js';
import { after, skipAside, skipOutside, skipProlog } from './prolog.js';
import { XmlSource } from './source.js';

const NONE: readonly never[] = [];
const QNAME = new RegExp(`${NAME}(?::${NAME})?`, 'y');
const [CR, SPACE, BANG, QUOTE, AMPERSAND, APOSTROPHE, SLASH] = [13, 32, 33, 34, 38, 39, 47];
const [COLON, LESS, EQUALS, GREATER, QUESTION, BRACKET] = [58, 60, 61, 62, 63, 93];

/** Up to this many characters, a loop is quicker than the host's searches. */
const SHORT = 64;
/** An element that is longer than this is scanned only once, however often it is skipped. */
const LONG = 256;

/** 1 for the ASCII characters that may start a name, and 2 for those that may only go on with one. */
const IN_NAME = /* @__PURE__ */ Uint8Array.from({ length: 128 }, (_, code) => {
  const char = String.fromCharCode(code);
  return /[A-Za-z_]/.test(char) ? 1 : /[\d.-]/.test(char) ? 2 : 0;
});

/**
 * Goes through a document tag by tag, as its reader asks, and refuses all that XML 1.0 with namespaces
 * does. Its fields describe the start tag that was passed last.
 */
export class Scanner {
  name = '';
  prefix = '';
  namespace: Namespace;
  attributes: readonly Attribute[] = NONE;
  /** Where that start tag begins. */
  offset = 0;
  /** The prefixes of the innermost open element. */
  scope: Scope;
  /** The character data before the tag that was reached last, and whether that is only white space. */
  text = '';
  blank = true;
  /** Where scanning goes on. */
  at = 0;
  /** Whether the next tag is a start tag, once the text before it has been read. */
  #ahead: boolean | undefined = undefined;
  #selfClosed = false;
  /** The name of each open element, and the scope around it. */
  readonly #open: string[] = [];
  readonly #scopes: Scope[] = [];
  /** The number of elements around those. */
  #outside = 0;
  /** Where the colon is in the name that was scanned last, or -1. */
  #colon = -1;

  constructor(readonly source: XmlSource) {
    this.scope = source.scope;
    this.namespace = source.scope.unprefixed.namespace;
  }

  /** Goes to the root's start tag. */
  root(allowsDoctype: boolean): this {
    const { source } = this;
    this.at = skipProlog(source, allowsDoctype);
    if (this.at === source.text.length) source.expected('an element', this.at);
    this.#assertNoMarkup('an element');
    this.#startTag(undefined);
    return this;
  }

  /** Checks what follows the root's end tag. */
  finish(): void {
    const { source } = this;
    this.at = skipOutside(source, this.at);
    if (this.at === source.text.length) return;
    this.#assertNoMarkup('no end tag');
    source.fail('Expected one root element, got a second', this.at);
  }

  #assertNoMarkup(expected: string): void {
    const { source, at } = this;
    if (source.text.startsWith('<!DOCTYPE', at)) source.fail('A DOCTYPE is not allowed', at);
    if (source.text[at + 1] === '!') source.expected('a comment or an element', at);
    if (source.text[at + 1] === '/') source.fail(`Expected ${expected}, got an end tag`, at);
  }

  /** A second scanner for the element whose start tag has just been passed. */
  fork(): Scanner {
    const fork = new Scanner(this.source);
    fork.name = this.name;
    fork.prefix = this.prefix;
    fork.namespace = this.namespace;
    fork.attributes = this.attributes;
    fork.offset = this.offset;
    fork.scope = this.scope;
    fork.text = this.text;
    fork.blank = this.blank;
    fork.at = this.at;
    fork.#ahead = this.#ahead;
    fork.#selfClosed = this.#selfClosed;
    fork.#outside = this.#outside + this.#open.length - 1;
    fork.#open.push(this.#open[this.#open.length - 1]);
    fork.#scopes.push(this.#scopes[this.#scopes.length - 1]);
    return fork;
  }

  /** Reads the text up to the next tag, and tells whether that starts a child of the open element. */
  atChild(): boolean {
    return (this.#ahead ??= this.#characters());
  }

  /**
   * Passes the next tag: the start of a child, for which it returns true, or the end of the open element.
   * It is quicker if the child has the `likely` name, with no prefix.
   */
  next(likely?: string): boolean {
    const child = this.#ahead ?? this.#characters();
    this.#ahead = undefined;
    if (child) this.#startTag(likely);
    else this.#endTag();
    return child;
  }

  /** Passes the element whose start tag has just been passed. `visit` is called at each start tag in it. */
  skip(visit?: () => void): void {
    const { ends } = this.source;
    const starts = [this.offset];
    for (let entered = true; starts.length;) {
      const known: number | undefined =
        entered && !visit && ends.size ? ends.get(this.offset) : undefined;
      if (known !== undefined) {
        this.at = known;
        this.#ahead = undefined;
        this.#leave();
      }
      entered = known === undefined && this.next();
      if (entered) {
        starts.push(this.offset);
        visit?.();
      } else {
        const start = starts.pop()!;
        if (this.at - start > LONG) ends.set(start, this.at);
      }
    }
  }

  #characters(): boolean {
    this.blank = true;
    if (this.#selfClosed) {
      this.text = '';
      return false;
    }
    const { text } = this.source;
    const start = this.at;
    for (let at = start, end = Math.min(start + SHORT, text.length - 1); at < end; at++) {
      const char = text.charCodeAt(at);
      if (char === LESS) {
        const second = text.charCodeAt(at + 1);
        if (second === BANG || second === QUESTION) break;
        this.text = at === start ? '' : text.slice(start, at);
        this.at = at;
        return second !== SLASH;
      }
      if (char === AMPERSAND || char === BRACKET || char === CR) break;
      if (char > SPACE) this.blank = false;
    }
    return this.#pieces();
  }

  /** Reads text that is long, or has references, CDATA or comments in it. */
  #pieces(): boolean {
    const { source } = this;
    const { text } = source;
    let joined = '';
    for (let start = this.at; ;) {
      const tag = text.indexOf('<', start);
      const piece = text.slice(start, tag < 0 ? undefined : tag);
      joined += source.resolve(piece, start, normaliseLines);
      const closer = piece.indexOf(']]>');
      if (closer >= 0) source.fail('Expected "]]&gt;" in text, got "]]>"', start + closer);
      if (tag < 0) source.expected(`</${clip(this.#open.at(-1)!)}>`, text.length);
      if (piece) source.count(1, start);
      if (text.startsWith('<![CDATA[', tag)) {
        source.count(1, tag);
        start = source.past(']]>', tag + '<![CDATA['.length);
        joined += normaliseLines(text.slice(tag + '<![CDATA['.length, start - ']]>'.length));
      } else if ((start = skipAside(source, tag)) === tag) {
        this.at = tag;
        this.text = joined;
        this.blank = isBlank(joined);
        if (text[tag + 1] === '/') return false;
        this.#assertNoMarkup('an element');
        return true;
      }
    }
  }

  /** The offset after the name that starts at `start`. */
  #name(start: number): number {
    const { text } = this.source;
    this.#colon = -1;
    for (let at = start, first = start; at < text.length; at++) {
      const char = text.charCodeAt(at);
      if (char > 127) break;
      const kind = IN_NAME[char];
      if (kind === 1 || (kind === 2 && at > first)) continue;
      if (at === first) break;
      if (char !== COLON || first > start) return at;
      first = (this.#colon = at) + 1;
    }
    const end = after(QNAME, text, start);
    if (end < 0) this.source.expected('a name', start);
    const colon = text.slice(start, end).indexOf(':');
    this.#colon = colon < 0 ? -1 : start + colon;
    return end;
  }

  /** Whether the text has `word` at `start`, and more after it. */
  #has(word: string, start: number): boolean {
    const { text } = this.source;
    if (start + word.length >= text.length) return false;
    for (let i = 0; i < word.length; i++)
      if (text.charCodeAt(start + i) !== word.charCodeAt(i)) return false;
    return true;
  }

  #startTag(likely: string | undefined): void {
    const { source } = this;
    const { text } = source;
    const offset = (this.offset = this.at);
    // A scalar is an element too, one level under the deepest container.
    if (this.#open.length + this.#outside > source.limits.maxDepth)
      source.exceed('maxDepth', offset);
    if (offset >= source.counted && --source.elementsLeft < 0) source.exceed('maxObjects', offset);
    const start = offset + 1;
    let end = likely !== undefined && this.#has(likely, start) ? start + likely.length : -1;
    const following = end < 0 ? LESS : text.charCodeAt(end);
    let tag: string;
    if (following === GREATER || following === SPACE || following === SLASH) {
      this.name = tag = likely!;
      this.prefix = '';
    } else {
      tag = text.slice(start, (end = this.#name(start)));
      const colon = this.#colon;
      this.name = colon < 0 ? tag : text.slice(colon + 1, end);
      this.prefix = colon < 0 ? '' : text.slice(start, colon);
    }
    this.#open.push(tag);
    this.#scopes.push(this.scope);
    if (text.charCodeAt(end) === GREATER) {
      this.attributes = NONE;
      this.at = end + 1;
    } else this.#attributes(end);
    const { scope, prefix } = this;
    this.namespace = (
      prefix ? bindingOf(source, scope, prefix, offset) : scope.unprefixed
    ).namespace;
    if (offset >= source.counted) source.counted = this.at;
  }

  #space(start: number): number {
    const { text } = this.source;
    let at = start;
    while (at < text.length && text.charCodeAt(at) <= SPACE) at++;
    return at;
  }

  /** Reads the rest of a start tag. */
  #attributes(start: number): void {
    const { source } = this;
    const { text } = source;
    let attributes: Attribute[] | undefined;
    let declarations: Attribute[] | undefined;
    for (this.at = start; ;) {
      const at = this.#space(this.at);
      const char = text.charCodeAt(at);
      this.#selfClosed = char === SLASH && text.charCodeAt(at + 1) === GREATER;
      if (char === GREATER || this.#selfClosed) {
        this.at = at + (this.#selfClosed ? 2 : 1);
        break;
      }
      if (at === this.at) source.expected('">"', at);
      const attribute = this.#attribute(at);
      if (isDeclaration(attribute)) (declarations ??= []).push(attribute);
      else if (attributes) attributes.push(attribute);
      else attributes = [attribute];
    }
    if (declarations) this.scope = declare(source, declarations, this.scope);
    if (attributes) qualify(source, attributes, this.scope, this.offset);
    this.attributes = attributes ?? NONE;
  }

  #attribute(offset: number): Attribute {
    const { source } = this;
    const { text } = source;
    source.count(2, offset);
    const end = this.#name(offset);
    const colon = this.#colon;
    let at = this.#space(end);
    if (text.charCodeAt(at) !== EQUALS) source.expected('"="', at);
    const mark = text.charCodeAt((at = this.#space(at + 1)));
    if (mark !== QUOTE && mark !== APOSTROPHE) source.expected('a quoted value', at);
    const start = ++at;
    let plain = true;
    for (let char; at < text.length && (char = text.charCodeAt(at)) !== mark; at++) {
      if (char === LESS) source.fail('Expected "&lt;" in an attribute, got "<"', at);
      if (char === AMPERSAND || char < SPACE) plain = false;
    }
    if (at === text.length) source.expected(`"${String.fromCharCode(mark)}"`, at);
    this.at = at + 1;
    const piece = text.slice(start, at);
    return {
      prefix: colon < 0 ? '' : text.slice(offset, colon),
      name: text.slice(colon < 0 ? offset : colon + 1, end),
      namespace: '',
      value: plain ? piece : source.resolve(piece, start, normaliseSpaces),
      offset,
    };
  }

  #endTag(): void {
    if (!this.#selfClosed) {
      const { source } = this;
      const { text } = source;
      const wanted = this.#open[this.#open.length - 1];
      const start = this.at + 2;
      let end = start + wanted.length;
      if (!this.#has(wanted, start) || text.charCodeAt(end) !== GREATER) {
        const tag = text.slice(start, (end = this.#name(start)));
        if (tag !== wanted)
          source.fail(`Expected </${clip(wanted)}>, got </${clip(tag)}>`, this.at);
        if (text.charCodeAt((end = this.#space(end))) !== GREATER) source.expected('">"', end);
      }
      this.at = end + 1;
    }
    this.#leave();
  }

  #leave(): void {
    this.#selfClosed = false;
    this.#open.pop();
    this.scope = this.#scopes.pop()!;
  }
}

/** The first fault in a document's syntax, if it has one. It throws if the document is beyond the limits. */
export function syntaxErrorIn(
  text: string,
  limits: Limits,
  allowsDoctype: boolean,
): DecodeError | undefined {
  try {
    const scanner = new Scanner(new XmlSource(text, limits)).root(allowsDoctype);
    scanner.skip();
    scanner.finish();
    return undefined;
  } catch (error) {
    if (error instanceof DecodeError && error.issues[0].code === 'syntax') return error;
    throw error;
  }
}
