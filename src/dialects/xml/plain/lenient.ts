import { decodeHTMLStrict } from 'entities/decode';
import { XMLParser } from 'fast-xml-parser';
import { DecodeError, type Limits } from '../../../index.js';
import { errorAt } from '../../../formats/index.js';
import { escapeText, referenced } from '../../../formats/xml/characters.js';
import { xml } from '../../../formats/xml/index.js';
import { syntaxErrorIn } from '../../../formats/xml/scanner.js';

/** fast-xml-parser takes some 35 bytes of memory for each character. */
const MOST_CHARACTERS = 2 ** 23;
/** Put before each name, so that the parser has no objection to one such as `constructor`. */
const MARK = '#';

/** An element, a piece of text or a CDATA section, as the parser gives it. */
type Node = Record<string, unknown>;

/** The encoding that a document declares, even after other text. */
export function declaredAnywhere(head: string): string | undefined {
  return xml.declaredEncoding!(head.slice(Math.max(0, head.indexOf('<?xml'))));
}

/** A document that is well-formed, or else the nearest one that is. That is then read as strictly as any. */
export function mended(text: string, limits: Limits): string {
  const error = syntaxErrorIn(text, limits, true);
  if (!error) return text;
  const declaration = text.search(/<\?xml\s/);
  const start = declaration < 0 ? text.indexOf('<') : declaration;
  const rest = text.slice(Math.max(0, start));
  if (start > 0 && !syntaxErrorIn(rest, limits, true)) return rest;
  if (rest.length > MOST_CHARACTERS)
    throw errorAt(
      text,
      0,
      `Expected at most ${MOST_CHARACTERS} characters in a document that is not well-formed`,
      'too_large',
    );
  const { markup, skeleton } = withoutAsides(rest);
  // The parser would take a document that breaks off, or whose tags do not match, for a shorter one.
  const structural = syntaxErrorIn(skeleton, limits, true);
  if (structural) throw syntaxErrorIn(rest.replaceAll('&', ' '), limits, true) ?? structural;
  return print(parse(markup, limits));
}

const ENDS: Record<string, string> = {
  '<![CDATA[': ']]>',
  '<!--': '-->',
  '<?': '?>',
  '<!DOCTYPE': '>',
};

/**
 * A document without what the parser mistakes: comments, instructions and the DOCTYPE. Its `skeleton` also
 * lacks the ampersands, so that all else about it can be checked.
 */
function withoutAsides(text: string): { markup: string; skeleton: string } {
  const opener = /<!\[CDATA\[|<!--|<\?|<!DOCTYPE(?![^>]*\[)/g;
  let [markup, from] = ['', 0];
  for (let match; (match = opener.exec(text));) {
    const end = text.indexOf(ENDS[match[0]], opener.lastIndex);
    if (end < 0) break;
    opener.lastIndex = end + ENDS[match[0]].length;
    if (match[0] === '<![CDATA[') continue;
    markup += text.slice(from, match.index);
    from = opener.lastIndex;
  }
  markup += text.slice(from);
  return { markup, skeleton: markup.replaceAll('&', ' ') };
}

function parse(markup: string, { maxDepth }: Limits): Node[] {
  const parser = new XMLParser({
    preserveOrder: true,
    ignoreAttributes: false,
    attributeNamePrefix: MARK,
    trimValues: false,
    parseTagValue: false,
    parseAttributeValue: false,
    processEntities: false,
    textNodeName: 'text',
    cdataPropName: 'cdata',
    jPath: false,
    maxNestedTags: maxDepth + 1,
    transformTagName: (name) => (name.startsWith(MARK) ? name : MARK + name),
  });
  try {
    return parser.parse(markup) as Node[];
  } catch (cause) {
    throw new DecodeError([
      { code: 'syntax', path: '$', message: 'Cannot mend this XML at $', cause },
    ]);
  }
}

function print(nodes: Node[]): string {
  let text = '';
  for (const work: (Node | string)[] = nodes.reverse(); work.length;) {
    const node = work.pop()!;
    if (typeof node === 'string') text += node;
    else if (node.cdata)
      text += `<![CDATA[${(node.cdata as { text?: string }[])[0]?.text ?? ''}]]>`;
    else if (typeof node.text === 'string') text += withXmlReferences(node.text);
    else {
      const key = Object.keys(node).find((each) => each.startsWith(MARK))!;
      const attributes = Object.entries((node[':@'] ?? {}) as Record<string, string>).map(
        ([name, value]) =>
          ` ${name.slice(1)}="${withXmlReferences(value).replaceAll('"', '&quot;')}"`,
      );
      text += `<${key.slice(1)}${attributes.join('')}>`;
      work.push(`</${key.slice(1)}>`);
      for (const child of (node[key] as Node[]).reverse()) work.push(child);
    }
  }
  return text;
}

/** Keeps XML's references, replaces HTML's, and makes text of every other ampersand. */
function withXmlReferences(text: string): string {
  return text.replace(/&(#?\w{1,32};)?/g, (whole, name?: string) =>
    name && referenced(name.slice(0, -1)) !== undefined
      ? whole
      : escapeText(name?.[0] === '#' ? whole : decodeHTMLStrict(whole)),
  );
}
