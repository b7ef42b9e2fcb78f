import type { Node } from './picture.js';

/** What is drawn of a graph. Nodes are numbered from where it starts. */
export interface Drawing {
  readonly nodes: readonly (readonly string[])[];
  /** The node that each number stands for. */
  readonly sources: readonly Node[];
  readonly edges: readonly { from: number; to: number; label: string; closesCycle: boolean }[];
  /** Says what was left out. */
  readonly note?: string;
}

const EDGES_PER_NODE = 5;

/** The `limit` nodes nearest `start`, and the edges among them. No node brings in over `breadth` others. */
export function cut(
  all: readonly Node[],
  limit: number,
  { start = all[0], breadth = Infinity }: { start?: Node; breadth?: number } = {},
): Drawing {
  const numbers = new Map([[start, 0]]);
  const edges: Drawing['edges'][number][] = [];
  for (const [node, from] of numbers) {
    const room = Math.min(limit, numbers.size + breadth);
    for (const { to, label, closesCycle } of node.edges) {
      const fresh = !numbers.has(to);
      if (fresh ? numbers.size >= room : edges.length >= limit * EDGES_PER_NODE) continue;
      if (fresh) numbers.set(to, numbers.size);
      edges.push({ from, to: numbers.get(to)!, label: clip(label), closesCycle });
    }
  }
  const total = all.reduce((sum, node) => sum + node.edges.length, 0);
  const whole = numbers.size === all.length && edges.length === total;
  return {
    nodes: [...numbers.keys()].map(({ title, lines }) => [title, ...lines].map(clip)),
    sources: [...numbers.keys()],
    edges,
    note: whole
      ? undefined
      : `Showing ${numbers.size} of ${all.length} objects and ${edges.length} of ${total} references`,
  };
}

/** A label that is short, and that no terminal or renderer takes for a control. */
function clip(text: string): string {
  const chars = [
    ...text.slice(0, 121).replace(/[\p{Cc}\p{Cs}\u2028\u2029\ufffe\uffff]/gu, '\ufffd'),
  ];
  return chars.slice(0, 60).join('') + (chars.length > 60 ? '…' : '');
}

/**
 * What Mermaid acts on even inside quotes: most punctuation, a colon in `fa:fa-car` or `style:…`, the
 * space in `direction TB`, and what Markdown takes for a list, a rule, indentation or a link.
 */
const MERMAID_SYNTAX =
  /[^\p{L}\p{N} .,:[\]…-]|:(?! )|(?<=direction) |^[ -]|(?<=^\d+|www)\.|(?<=\]):|(?<= ) /giu;

/** Where a formula (`$$`), an icon (`fa:fa-car`) or a line break (`\n`) starts, even if escaped. */
const MERMAID_MARKS = /\$(?=\$)|:(?=fa-)|\\(?=n)/g;
const WORD_JOINER = '\u2060';

function mermaid({ nodes, edges, note }: Drawing): string {
  const escape = (text: string): string =>
    text
      .replace(MERMAID_MARKS, `$&${WORD_JOINER}`)
      .replace(MERMAID_SYNTAX, (char) => `#${char.codePointAt(0)};`) || ' ';
  return [
    'flowchart LR',
    ...nodes.map((lines, n) => `  n${n}["${lines.map(escape).join('<br>')}"]`),
    ...edges.map(({ from, to, label, closesCycle }) =>
      closesCycle
        ? `  n${from} -.->|"${escape(label)} ↺"| n${to}`
        : `  n${from} -->|"${escape(label)}"| n${to}`,
    ),
    ...(note ? [`  note>"${note}"]`] : []),
  ].join('\n');
}

function dot({ nodes, edges, note }: Drawing): string {
  const escape = (text: string): string => text.replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;');
  return [
    'digraph {',
    '  rankdir=LR; node [shape=box];',
    ...nodes.map((lines, n) => `  n${n} [label="${lines.map(escape).join('\\n')}"];`),
    ...edges.map(
      ({ from, to, label, closesCycle }) =>
        `  n${from} -> n${to} [label="${escape(label)}${closesCycle ? ' ↺", style=dashed, color=red' : '"'}];`,
    ),
    ...(note ? [`  label="${note}";`] : []),
    '}',
  ].join('\n');
}

/** The notations that a drawing is spelt in. An edge that closes a cycle is dashed, and marked ↺. */
export const notations: Record<string, (drawing: Drawing) => string> = { mermaid, dot };
