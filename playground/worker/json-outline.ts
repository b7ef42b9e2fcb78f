import { type Node, parseTree } from 'jsonc-parser';
import { escapeKey } from '#package/formats/index.js';
import type { Outline } from './outline.js';

/** The outline of JSON. Paths leave out the wrappers `$root`, `$values` and `$value`. */
export function jsonOutline(text: string): Outline<Node> | undefined {
  const document = parseTree(text);
  if (!document) return undefined;
  const definitions = definitionsIn(document);
  return {
    root: property(document, '$root') ?? document,
    child(parent, key) {
      const content = property(parent, '$values') ?? property(parent, '$value') ?? parent;
      if (content.type === 'array') return content.children![Number(key)];
      return property(content, escapeKey(String(key))) ?? property(content, String(key));
    },
    definition(value) {
      const id = property(value, '$ref') ?? property(value, '@ref');
      return id && definitions.get(String(id.value));
    },
    span: ({ offset, length }) => ({ start: offset, end: offset + length }),
  };
}

function property({ type, children }: Node, key: string): Node | undefined {
  if (type !== 'object') return undefined;
  return children!.findLast((each) => each.children![0].value === key)?.children![1];
}

function definitionsIn(document: Node): Map<string, Node> {
  const definitions = new Map<string, Node>();
  const nodes = [document];
  for (const node of nodes) {
    const id = property(node, '$id') ?? property(node, '@id');
    if (id) definitions.set(String(id.value), node);
    for (const child of node.children ?? []) if (child.children) nodes.push(child);
  }
  return definitions;
}
