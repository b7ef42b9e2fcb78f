import { quote, select, unescapeKey } from '../formats/index.js';
import type { Description, Shape } from '../index.js';
import { type Bag, childrenOf, isContainer } from './wire.js';

/** An object, or a list that is shared or is the root. */
export interface Node {
  readonly title: string;
  /** Its first few scalars. */
  readonly lines: string[];
  readonly edges: Edge[];
}

/** One place where a node holds another. */
export interface Edge {
  readonly label: string;
  to: Node;
  /** Whether it leads back to a node that it was reached from. */
  closesCycle: boolean;
}

const LINES = 3;

/** The nodes of valid wire data. The root is the first. `onScalar` is given every scalar, whole. */
export function nodesOf(
  document: unknown,
  types: Description,
  onScalar?: (owner: Node, label: string, value: unknown) => void,
): Node[] {
  const enveloped = isContainer(document) && '$root' in document && types.shape.kind !== 'json';
  const root = enveloped ? document.$root : document;
  const listed = enveloped ? ((document.$defs ?? []) as Bag[]) : [];
  const defs = new Map(listed.map((def) => [def.$id, def]));
  const nodes: Node[] = [];
  const byId = new Map<unknown, Node>();
  const references: [Edge, unknown][] = [];
  const work: [owner: Node, path: string, wire: Bag, shape: Shape][] = [];

  function addNode(wire: Bag, shape: Shape): Node {
    const title =
      (wire.$type as string | undefined) ??
      shape.name ??
      (Array.isArray(wire.$values ?? wire) ? 'Array' : 'Object');
    const node: Node = { title, lines: [], edges: [] };
    nodes.push(node);
    if (wire.$id !== undefined) byId.set(wire.$id, node);
    work.push([node, '', wire, shape]);
    return node;
  }

  function addScalar(owner: Node, label: string, value: unknown): void {
    addLine(owner, label, quote(value));
    onScalar?.(owner, label, value);
  }

  function place(owner: Node, label: string, wire: unknown, declared: Shape): void {
    const shape = select(types, declared, wire);
    if (!isContainer(wire) || shape.kind === 'json') return addScalar(owner, label, wire);
    if (wire.$ref !== undefined) {
      const edge = { label, to: owner, closesCycle: false };
      owner.edges.push(edge);
      references.push([edge, wire.$ref]);
      const def = defs.get(wire.$ref);
      if (def && !byId.has(wire.$ref)) addNode(def, select(types, declared, def));
    } else if (wire.$type === 'undefined') addScalar(owner, label, undefined);
    else if (wire.$id === undefined && (Array.isArray(wire.$values ?? wire) || '$value' in wire)) {
      work.push([owner, label, wire, shape]);
    } else owner.edges.push({ label, to: addNode(wire, shape), closesCycle: false });
  }

  const first = isContainer(root) && defs.has(root.$ref) ? defs.get(root.$ref) : root;
  if (!isContainer(first)) return [{ title: quote(first), lines: [], edges: [] }];
  addNode(first, select(types, types.shape, first));
  for (const [owner, path, wire, shape] of work) {
    for (const { key, wire: child, declared } of childrenOf(wire, shape)) {
      const step = key === undefined ? '' : `[${key}]`;
      place(owner, typeof key === 'string' ? unescapeKey(key) : path + step, child, declared);
    }
  }
  for (const [edge, id] of references) edge.to = byId.get(id) ?? edge.to;
  markCycles(nodes[0]);
  return nodes;
}

function addLine({ lines }: Node, label: string, text: string): void {
  if (lines.length <= LINES)
    lines.push(lines.length < LINES ? (label && `${label}: `) + text : '…');
}

/** Marks the back edges of a depth-first search: every cycle has one. */
function markCycles(root: Node): void {
  const open = new Map([[root, true]]);
  const path = [{ node: root, next: 0 }];
  for (let top; (top = path.at(-1));) {
    const edge = top.node.edges.at(top.next++);
    if (!edge) open.set(path.pop()!.node, false);
    else if (open.has(edge.to)) edge.closesCycle = open.get(edge.to)!;
    else {
      open.set(edge.to, true);
      path.push({ node: edge.to, next: 0 });
    }
  }
}
