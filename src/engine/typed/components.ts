/**
 * The strongly connected components that `roots` reach, each after all that it leads to. Within
 * one, nodes come in the order in which the search left them. This is Tarjan's algorithm, with an
 * explicit stack.
 */
export function components<N>(roots: Iterable<N>, edges: (node: N) => readonly N[]): N[][] {
  const found: N[][] = [];
  const order = new Map<N, number>();
  const left: N[] = [];
  const path: {
    node: N;
    next: readonly N[];
    at: number;
    index: number;
    low: number;
    mark: number;
  }[] = [];
  const enter = (node: N): void => {
    const index = order.size;
    order.set(node, index);
    path.push({ node, next: edges(node), at: 0, index, low: index, mark: left.length });
  };
  for (const root of roots) {
    if (!order.has(root)) enter(root);
    while (path.length) {
      const top = path[path.length - 1];
      if (top.at < top.next.length) {
        const next = top.next[top.at++];
        const index = order.get(next);
        if (index === undefined) enter(next);
        else top.low = Math.min(top.low, index);
        continue;
      }
      path.pop();
      left.push(top.node);
      if (top.low < top.index) {
        const parent = path[path.length - 1];
        parent.low = Math.min(parent.low, top.low);
      } else {
        const component = left.splice(top.mark);
        for (const node of component) order.set(node, Infinity);
        found.push(component);
      }
    }
  }
  return found;
}
