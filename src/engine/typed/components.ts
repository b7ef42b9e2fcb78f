/**
 * Calls `found` with each strongly connected component that `roots` reach, after all that it leads
 * to. Within one, nodes come in the order in which the search left them. Nodes are numbers below
 * `size`, and `addEdges` pushes those that one leads to.
 *
 * This is Tarjan's algorithm on flat arrays, so that no graph needs a deep stack.
 */
export function eachComponent(
  size: number,
  roots: Iterable<number>,
  addEdges: (node: number, edges: number[]) => void,
  found: (component: number[]) => void,
): void {
  const FINISHED = 2 ** 31 - 1;
  const order = new Int32Array(size);
  const lowest = new Int32Array(size);
  const edges: number[] = [];
  const left: number[] = [];
  /** For each node on the path: itself, and the lengths of `edges` and `left` when it was entered. */
  const path: number[] = [];
  let count = 0;

  function enter(node: number): void {
    order[node] = lowest[node] = ++count;
    path.push(node, edges.length, left.length);
    addEdges(node, edges);
  }

  for (const root of roots) {
    if (!order[root]) enter(root);
    while (path.length) {
      const top = path.length - 3;
      const node = path[top];
      if (edges.length > path[top + 1]) {
        const next = edges.pop()!;
        if (order[next]) lowest[node] = Math.min(lowest[node], order[next]);
        else enter(next);
        continue;
      }
      left.push(node);
      if (lowest[node] < order[node]) {
        const parent = path[top - 3];
        lowest[parent] = Math.min(lowest[parent], lowest[node]);
      } else {
        const component = left.splice(path[top + 2]);
        for (const member of component) order[member] = FINISHED;
        found(component);
      }
      path.pop();
      path.pop();
      path.pop();
    }
  }
}

/** The components among `nodes`, in the same order. Edges that lead elsewhere are ignored. */
export function componentsOf<N>(nodes: readonly N[], edgesOf: (node: N) => readonly N[]): N[][] {
  const numbers = new Map(nodes.map((node, index) => [node, index]));
  const components: N[][] = [];
  eachComponent(
    nodes.length,
    nodes.keys(),
    (index, edges) => {
      for (const next of edgesOf(nodes[index]))
        if (numbers.has(next)) edges.push(numbers.get(next)!);
    },
    (component) => components.push(component.map((index) => nodes[index])),
  );
  return components;
}
