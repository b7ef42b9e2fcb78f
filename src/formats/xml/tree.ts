import type { Limits } from '../../limits.js';
import { isBlank } from './characters.js';
import { scanXml, type XmlAttribute, type XmlName } from './scan.js';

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
  const open: Open[] = [];
  let root: XmlElement | undefined;
  /** For each open element: whether it has had text that is not blank. */
  const written: boolean[] = [];
  scanXml(text, limits, {
    start(namespace, name, attributes, offset) {
      const element = {
        namespace,
        name,
        attributes,
        children: NONE,
        text: '',
        mixed: false,
        offset,
      };
      const parent = open.at(-1);
      if (!parent) root = element;
      else if (parent.children === NONE) parent.children = [element];
      else (parent.children as XmlElement[]).push(element);
      written[open.push(element) - 1] = false;
    },
    text(piece) {
      const depth = open.length - 1;
      const element = open[depth];
      element.text += piece;
      if (isBlank(piece)) return;
      element.mixed ||= written[depth] && element.children !== NONE;
      written[depth] = true;
    },
    end: () => void open.pop(),
  });
  return root!;
}
