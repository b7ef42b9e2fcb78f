import type { Core } from 'cytoscape';
import type { Picture } from '../protocol.js';

const COLUMN_GAP = 130;
const ROW_GAP = 40;
const WIDEST_ROW = 180;
const BEND = 130;

/**
 * Sets the nodes out as a tree from left to right, each beside the first node that holds it. Cytoscape's
 * own tree layout gives every node a square, which leaves wide labels too small to read.
 */
export function arrange(cy: Core, { nodes, edges }: Picture): void {
  const boxes = cy.nodes().toArray();
  const depths = [0];
  const children = nodes.map((): number[] => []);
  for (const { from, to } of edges) {
    if (to in depths) continue;
    depths[to] = depths[from] + 1;
    children[from].push(to);
  }
  const column = Math.max(...boxes.map((box) => box.width())) + COLUMN_GAP;
  const roomy = Math.min(WIDEST_ROW, cy.height() / children.filter((each) => !each.length).length);
  const row = Math.max(roomy, ...boxes.map((box) => box.height() + ROW_GAP));

  let leaves = 0;
  function place(n: number): number {
    const rows = children[n].map(place);
    const y = rows.length ? (rows[0] + rows.at(-1)!) / 2 : leaves++ * row;
    boxes[n].position({ x: depths[n] * column, y });
    return y;
  }
  place(0);

  // A straight edge within a column, or across several, would pass behind the nodes between its ends.
  cy.edges().forEach((edge, n) => {
    const { from, to } = edges[n];
    const columns = Math.abs(depths[from] - depths[to]);
    const neighbours = columns ? columns === 1 : Math.abs(from - to) <= 1;
    if (!neighbours) edge.data('bend', BEND + 20 * columns).addClass('detour');
  });
}
