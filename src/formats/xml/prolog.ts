/* What may stand outside the root element. Each function returns the offset after what it has read. */
import { NAME } from './characters.js';
import type { XmlSource } from './source.js';

const S = '[ \\t\\r\\n]';
const pseudo = (name: string, value: string): string =>
  `${S}+${name}${S}*=${S}*(?:"${value}"|'${value}')`;
const DECLARATION = new RegExp(
  `<\\?xml${pseudo('version', '1\\.\\d+')}(?:${pseudo('encoding', '[A-Za-z][\\w.-]*')})?(?:${pseudo('standalone', '(?:yes|no)')})?${S}*\\?>`,
  'y',
);
const LITERAL = `${S}+(?:"[^"]*"|'[^']*')`;
const DOCTYPE = new RegExp(
  `<!DOCTYPE${S}+(${NAME}(?::${NAME})?)(?:${S}+(?:SYSTEM|PUBLIC${LITERAL})${LITERAL})?${S}*`,
  'y',
);
const TARGET = new RegExp(`${NAME}(?=${S}|\\?>)`, 'y');
const SPACE = new RegExp(`${S}*`, 'y');

/** The offset after a match of a sticky pattern at `at`, or -1. */
export function after(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

/** Skips a comment or a processing instruction. Without one it returns `at`. */
export function skipAside(source: XmlSource, at: number): number {
  const { text } = source;
  if (text.startsWith('<!--', at)) {
    const end = source.past('--', at + 4);
    return text[end] === '>' ? end + 1 : source.expected('">" after "--" in a comment', end);
  }
  if (text[at + 1] !== '?') return at;
  const end = after(TARGET, text, at + 2);
  if (end < 0) source.expected('the name of a processing instruction', at + 2);
  if (/^xml$/i.test(text.slice(at + 2, end)))
    source.fail('Expected a valid XML declaration, and only at the very start', at);
  return source.past('?>', end);
}

/** Skips white space, comments and processing instructions, up to another tag or the end. */
export function skipOutside(source: XmlSource, start: number): number {
  const { text } = source;
  for (let at = start; ;) {
    at = after(SPACE, text, at);
    if (at === text.length) return at;
    if (text[at] !== '<') source.fail('Expected no text outside the root element', at);
    const end = skipAside(source, at);
    if (end === at) return at;
    at = end;
  }
}

/** Skips all that comes before the root. A DOCTYPE may be allowed if it declares nothing. It is never fetched. */
export function skipProlog(source: XmlSource, allowsDoctype: boolean): number {
  const { text } = source;
  const start = skipOutside(source, Math.max(0, after(DECLARATION, text, 0)));
  if (!text.startsWith('<!DOCTYPE', start)) return start;
  if (!allowsDoctype) source.fail('A DOCTYPE is not allowed', start);
  DOCTYPE.lastIndex = start;
  const name = DOCTYPE.exec(text)?.[1] ?? source.fail('Expected a valid DOCTYPE', start);
  const end = DOCTYPE.lastIndex;
  if (text[end] === '[') source.fail('A DOCTYPE with an internal subset is not allowed', start);
  if (text[end] !== '>') source.expected('">"', end);
  const root = skipOutside(source, end + 1);
  if (!text.startsWith(name, root + 1) || !/[\s/>]/.test(text.charAt(root + 1 + name.length)))
    source.fail('Expected the root element that the DOCTYPE names', root);
  return root;
}
