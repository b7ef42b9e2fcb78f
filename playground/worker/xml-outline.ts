import { decodeXML } from 'entities/decode';
import type { Key } from '#package/integrations/validators/paths.js';
import type { Outline } from './outline.js';

interface Element {
  readonly name: string;
  /** The text of its attributes. */
  readonly attributes: string;
  readonly start: number;
  end: number;
  readonly children: Element[];
  readonly parent?: Element;
}

const MARKUP =
  /<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<\?[^]*?\?>|<(\/?)([^\s/>!]+)((?:[^>"']|"[^"]*"|'[^']*')*)>/g;
const ATTRIBUTE = /([^\s=]+)\s*=\s*("[^"]*"|'[^']*')/g;

/** The outline of XML. It is made from the tags, since `parseXml` does not say where an element ends. */
export function xmlOutline(text: string): Outline<Element> | undefined {
  const elements = elementsOf(text);
  const [document] = elements;
  if (!document) return undefined;
  const definitions = new Map(elements.map((element) => [attribute(element, 'id'), element]));
  definitions.delete(undefined);
  return {
    root: document.name.endsWith(':graph') ? (document.children[0] ?? document) : document,
    child,
    definition: (element) => definitions.get(attribute(element, 'ref')),
    span: ({ start, end }) => ({ start, end }),
  };
}

function child(parent: Element, key: Key): Element | undefined {
  const { children } = parent;
  if (children.length === 1 && children[0].name.endsWith(':value')) return child(children[0], key);
  if (typeof key === 'string') return children.find((each) => keyOf(each) === key);
  // A list is either an element that holds the items, or a repeated element that is a field.
  const isField = parent.parent && !isList(parent.parent);
  const repeated = isField && parent.parent.children.filter((e) => keyOf(e) === keyOf(parent));
  return (repeated && repeated.length > 1 && !isList(parent) ? repeated : children)[key];
}

function isList(element: Element): boolean {
  const type = attribute(element, 'type') ?? attribute(element, 'class') ?? '';
  return /^(array|list|set|map|(\w+:)?ArrayOf.*)$/i.test(type);
}

function keyOf(element: Element): string {
  const name = localName(element.name);
  return (name === 'entry' ? attribute(element, 'key') : undefined) ?? name;
}

function attribute({ attributes }: Element, wanted: string): string | undefined {
  for (const [, name, quoted] of attributes.matchAll(ATTRIBUTE))
    if (localName(name).toLowerCase() === wanted) return decodeXML(quoted.slice(1, -1));
  return undefined;
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

function elementsOf(text: string): Element[] {
  const elements: Element[] = [];
  let open: Element | undefined;
  for (const { 0: tag, 1: closes, 2: name, 3: attributes, index } of text.matchAll(MARKUP)) {
    if (!name) continue;
    const end = index + tag.length;
    if (closes) {
      if (open) open.end = end;
      open = open?.parent;
    } else {
      const element = { name, attributes, start: index, end, children: [], parent: open };
      elements.push(element);
      open?.children.push(element);
      if (!attributes.endsWith('/')) open = element;
    }
  }
  return elements;
}
