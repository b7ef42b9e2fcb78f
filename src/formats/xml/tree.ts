import type { Limits } from '../../limits.js';
import type { XmlAttribute, XmlName } from './attributes.js';
import { Scanner } from './scanner.js';
import { XmlSource } from './source.js';

/** An element of a parsed document. */
export interface XmlElement extends XmlName {
  readonly attributes: readonly XmlAttribute[];
  readonly children: readonly XmlElement[];
  /** All the character data directly in it, joined. */
  readonly text: string;
  /** Whether a child element interrupts that text. */
  readonly mixed: boolean;
  /** Where its start tag begins in the document. */
  readonly offset: number;
}

type Open = { -readonly [K in keyof XmlElement]: XmlElement[K] };

const NONE: readonly never[] = [];

/** Parses a document with namespaces, or throws `DecodeError` with the line and column. */
export function parseXml(text: string, limits: Limits): XmlElement {
  return treeOf(new Scanner(new XmlSource(text, limits)).root(false));
}

/** @internal The whole document, given a scanner that has passed the root's start tag. */
export function treeOf(scanner: Scanner): XmlElement {
  const root = elementAt(scanner);
  const open = [root];
  /** For each open element: whether it has had text that is not blank. */
  const written = [false];
  for (let depth = 0; depth >= 0;) {
    const element = open[depth];
    const hasChild = scanner.next();
    element.text += scanner.text;
    element.mixed ||= !scanner.blank && written[depth];
    written[depth] ||= !scanner.blank;
    if (!hasChild) depth--;
    else {
      const child = (open[++depth] = elementAt(scanner));
      written[depth] = false;
      if (element.children === NONE) element.children = [child];
      else (element.children as XmlElement[]).push(child);
    }
  }
  scanner.finish();
  return root;
}

function elementAt({ namespace, name, attributes, offset }: Scanner): Open {
  return {
    namespace: namespace.uri,
    name,
    attributes: attributes.length
      ? attributes.map(({ namespace, name, value }) => ({ namespace, name, value }))
      : NONE,
    children: NONE,
    text: '',
    mixed: false,
    offset,
  };
}
