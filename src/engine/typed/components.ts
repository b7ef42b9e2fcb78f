import { IntList } from '../read/int-list.js';

/**
 * Calls `found` with each strongly connected component that `roots` reach, after all that it leads
 * to. Within one, nodes come in the order in which the search left them. A node's number is its index
 * in `nodes`, and `addEdges` pushes the numbers of those that one leads to.
 *
 * This is Tarjan's algorithm on flat arrays, so that no graph needs a deep stack.
 */
export function eachComponent<N>(
  nodes: readonly N[],
  roots: Iterable<number>,
  addEdges: (node: number, edges: IntList) => void,
  found: (component: N[]) => void,
): void {
  const FINISHED = 2 ** 31 - 1;
  const order = new Int32Array(nodes.length);
  const lowest = new Int32Array(nodes.length);
  const edges = new IntList();
  const left = new IntList();
  /** For each node on the path: itself, and the lengths of `edges` and `left` when it was entered. */
  const path = new IntList();
  let count = 0;

  function enter(node: number): void {
    order[node] = lowest[node] = ++count;
    path.push(node);
    path.push(edges.length);
    path.push(left.length);
    addEdges(node, edges);
  }

  function finish(start: number): void {
    const component = new Array<N>(left.length - start);
    while (left.length > start) {
      const member = left.pop();
      order[member] = FINISHED;
      component[left.length - start] = nodes[member];
    }
    found(component);
  }

  for (const root of roots) {
    if (!order[root]) enter(root);
    while (path.length) {
      const { items } = path;
      const top = path.length - 3;
      const node = items[top];
      if (edges.length > items[top + 1]) {
        const next = edges.pop();
        if (order[next]) lowest[node] = Math.min(lowest[node], order[next]);
        else enter(next);
        continue;
      }
      left.push(node);
      path.length = top;
      if (lowest[node] < order[node]) {
        const parent = items[top - 3];
        lowest[parent] = Math.min(lowest[parent], lowest[node]);
      } else finish(items[top + 2]);
    }
  }
}

/** The components among `nodes`, in the same order. Edges that lead elsewhere are ignored. */
export function componentsOf<N>(nodes: readonly N[], edgesOf: (node: N) => readonly N[]): N[][] {
  const numbers = new Map(nodes.map((node, index) => [node, index]));
  const components: N[][] = [];
  eachComponent(
    nodes,
    nodes.keys(),
    (index, edges) => {
      for (const next of edgesOf(nodes[index]))
        if (numbers.has(next)) edges.push(numbers.get(next)!);
    },
    (component) => components.push(component),
  );
  return components;
}
