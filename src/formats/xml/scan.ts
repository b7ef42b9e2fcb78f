import { clip, quote } from '../../errors.js';
import { exceeded, type Limits, maxValues } from '../../limits.js';
import { errorAt } from '../position.js';
import {
  findIllegal,
  isBlank,
  NAME,
  normaliseLines,
  normaliseSpaces,
  referenced,
  resolveReferences,
} from './characters.js';
import { Namespaces } from './namespaces.js';

/** A name whose prefix has been resolved. No namespace is the empty string. */
export interface XmlName {
  readonly namespace: string;
  readonly name: string;
}

/** An attribute other than a namespace declaration. */
export interface XmlAttribute extends XmlName {
  readonly value: string;
}

/** Is told what a document holds, in order. */
export interface XmlHandler {
  start(namespace: string, name: string, attributes: readonly XmlAttribute[], offset: number): void;
  text(text: string): void;
  end(): void;
}

const NONE: readonly never[] = [];

/** An attribute takes about as much memory as this many values of JSON do. */
const ATTRIBUTE_WEIGHT = 2;

const S = '[ \\t\\r\\n]';
const QNAME = new RegExp(`${NAME}(?::${NAME})?`, 'y');
const TARGET = new RegExp(`${NAME}(?=${S}|\\?>)`, 'y');
const SPACE = new RegExp(`${S}+`, 'y');
const pseudo = (name: string, value: string): string =>
  `${S}+${name}${S}*=${S}*(?:"${value}"|'${value}')`;
const DECLARATION = new RegExp(
  `<\\?xml${pseudo('version', '1\\.\\d+')}(?:${pseudo('encoding', '[A-Za-z][\\w.-]*')})?(?:${pseudo('standalone', '(?:yes|no)')})?${S}*\\?>`,
  'y',
);

/** Reads a document in one linear pass. It refuses all that XML 1.0 with namespaces does, and any DOCTYPE. */
export function scanXml(text: string, limits: Limits, handler: XmlHandler): void {
  /** The name of each open element, and the mark of the namespaces outside it. */
  const open: string[] = [];
  const marks: number[] = [];
  const namespaces = new Namespaces(fail);
  let elements = 0;
  let values = maxValues(limits);
  let at = 0;
  let ampersand = -1;
  let cdataEnd = -1;

  function fail(reason: string, offset = at): never {
    throw errorAt(text, offset, reason);
  }
  function expected(what: string): never {
    return fail(
      `Expected ${what} in XML, got ${at < text.length ? quote(text[at]) : 'the end of the input'}`,
    );
  }
  function skip(pattern: RegExp): boolean {
    pattern.lastIndex = at;
    const found = pattern.test(text);
    if (found) at = pattern.lastIndex;
    return found;
  }
  function find(needle: string, from: number): number {
    const index = text.indexOf(needle, from);
    return index < 0 ? text.length : index;
  }
  function skipPast(end: string): void {
    at = find(end, at);
    if (at === text.length) expected(`"${end}"`);
    at += end.length;
  }
  function name(): string {
    const start = at;
    return skip(QNAME) ? text.slice(start, at) : expected('a name');
  }
  function exceed(limit: 'maxDepth' | 'maxObjects' | 'maxValues'): never {
    const [reason, fix] = exceeded(limits, limit);
    throw errorAt(text, at, reason, limit === 'maxDepth' ? 'too_deep' : 'too_large', fix);
  }
  function count(weight: number): void {
    if ((values -= weight) < 0) exceed('maxValues');
  }

  function references(start: number, end: number): void {
    if (ampersand < start) ampersand = find('&', start);
    for (; ampersand < end; ampersand = find('&', ampersand + 1)) {
      const close = find(';', ampersand);
      if (close < end && referenced(text.slice(ampersand + 1, close)) !== undefined) continue;
      const got = quote(text.slice(ampersand, Math.min(close + 1, end, ampersand + 12)));
      fail(
        `Expected a reference to a legal character or one of XML's five entities, got ${got}`,
        ampersand,
      );
    }
  }

  function characters(start: number): void {
    if (!open.length) {
      const run = text.slice(start, at);
      if (!isBlank(run))
        fail('Expected no text outside the root element', start + run.search(/[^ \t\r\n]/));
      return;
    }
    references(start, at);
    if (cdataEnd < start) cdataEnd = find(']]>', start);
    if (cdataEnd < at) fail('Expected "]]&gt;" in text, got "]]>"', cdataEnd);
    count(1);
    handler.text(resolveReferences(normaliseLines(text.slice(start, at))));
  }

  function attribute(found: Map<string, string>): void {
    count(ATTRIBUTE_WEIGHT);
    const start = at;
    const key = name();
    if (found.has(key)) fail(`The attribute ${quote(key)} is repeated`, start);
    skip(SPACE);
    if (text[at] !== '=') expected('"="');
    at++;
    skip(SPACE);
    const mark = text[at];
    if (mark !== '"' && mark !== "'") expected('a quoted value');
    const value = ++at;
    skipPast(mark);
    const bracket = text.slice(value, at).indexOf('<');
    if (bracket >= 0) fail('Expected "&lt;" in an attribute, got "<"', value + bracket);
    references(value, at - 1);
    found.set(key, resolveReferences(normaliseSpaces(text.slice(value, at - 1))));
  }

  function resolveAttributes(found: Map<string, string>, offset: number): XmlAttribute[] {
    const isDeclaration = (key: string): boolean => key === 'xmlns' || key.startsWith('xmlns:');
    for (const [key, value] of found)
      if (isDeclaration(key)) namespaces.declare(key.slice('xmlns:'.length), value, offset);
    const attributes: XmlAttribute[] = [];
    let qualified: Set<string> | undefined;
    for (const [key, value] of found) {
      if (isDeclaration(key)) continue;
      const colon = key.indexOf(':');
      const local = key.slice(colon + 1);
      const namespace = colon < 0 ? undefined : namespaces.resolve(key.slice(0, colon), offset);
      attributes.push({ namespace: namespace?.uri ?? '', name: local, value });
      if (!namespace || found.size === 1) continue;
      if ((qualified ??= new Set()).size === qualified.add(`${namespace.number} ${local}`).size)
        fail('An attribute is repeated under two prefixes', offset);
    }
    return attributes;
  }

  function startTag(): void {
    if (elements && !open.length) fail('Expected one root element, got a second');
    // A scalar is an element too, one level under the deepest container.
    if (open.length > limits.maxDepth) exceed('maxDepth');
    if (++elements > limits.maxObjects) exceed('maxObjects');
    const offset = at++;
    const tag = name();
    let found: Map<string, string> | undefined;
    while (text[at] !== '>') {
      const spaced = skip(SPACE);
      if (text[at] === '>' || text.startsWith('/>', at)) break;
      if (!spaced) expected('">"');
      attribute((found ??= new Map<string, string>()));
    }
    open.push(tag);
    marks.push(namespaces.mark);
    const attributes = found ? resolveAttributes(found, offset) : NONE;
    const colon = tag.indexOf(':');
    const { uri } = namespaces.resolve(colon < 0 ? '' : tag.slice(0, colon), offset);
    handler.start(uri, tag.slice(colon + 1), attributes, offset);
    if (text[at++] === '>') return;
    at++;
    close();
  }

  function endTag(): void {
    const start = at;
    const wanted = open.at(-1);
    at += 2;
    if (wanted !== undefined && text.startsWith(wanted, at) && text[at + wanted.length] === '>') {
      at += wanted.length;
    } else {
      const tag = name();
      if (tag !== wanted)
        fail(
          `Expected ${wanted ? `</${clip(wanted)}>` : 'no end tag'}, got </${clip(tag)}>`,
          start,
        );
      skip(SPACE);
      if (text[at] !== '>') expected('">"');
    }
    at++;
    close();
  }

  function close(): void {
    open.pop();
    namespaces.restore(marks.pop()!);
    handler.end();
  }

  function instruction(): void {
    const start = at;
    if (start > 0 || !skip(DECLARATION)) {
      at += 2;
      if (!skip(TARGET)) expected('the name of a processing instruction');
      if (/^xml$/i.test(text.slice(start + 2, at)))
        fail('Expected a valid XML declaration, and only at the very start', start);
      skipPast('?>');
    }
  }

  function declaration(): void {
    if (text.startsWith('<!--', at)) {
      at += 4;
      skipPast('--');
      if (text[at] !== '>') expected('">" after "--" in a comment');
      at++;
    } else if (text.startsWith('<![CDATA[', at) && open.length) {
      const start = at + '<![CDATA['.length;
      count(1);
      skipPast(']]>');
      handler.text(normaliseLines(text.slice(start, at - ']]>'.length)));
    } else if (text.startsWith('<!DOCTYPE', at)) fail('A DOCTYPE is not allowed');
    else expected('a comment or an element');
  }

  const illegal = findIllegal(text);
  if (illegal >= 0) {
    fail(
      `XML cannot hold the character U+${text.charCodeAt(illegal).toString(16).toUpperCase().padStart(4, '0')}`,
      illegal,
    );
  }
  while (at < text.length) {
    const start = at;
    if (text[at] !== '<') {
      at = find('<', at);
      characters(start);
    } else if (text[at + 1] === '/') endTag();
    else if (text[at + 1] === '?') instruction();
    else if (text[at + 1] === '!') declaration();
    else startTag();
  }
  if (open.length || !elements) expected(open.length ? `</${clip(open.at(-1)!)}>` : 'an element');
}
