import type { NodeSingular, StylesheetJson } from 'cytoscape';

const FONT_SIZE = 12;
const FONT_FAMILY = 'system-ui, sans-serif';
const LINE_HEIGHT = 1.35;

const ruler = document.createElement('canvas').getContext('2d')!;
ruler.font = `${FONT_SIZE}px ${FONT_FAMILY}`;

function linesOf(node: NodeSingular): string[] {
  return (node.data('label') as string).split('\n');
}

/** How the graph looks. An element has a `label`, and an edge that closes a cycle has the class `cycle`. */
export const GRAPH_STYLE: StylesheetJson = [
  {
    selector: 'node, edge',
    style: { label: 'data(label)', 'font-family': FONT_FAMILY, 'font-size': FONT_SIZE },
  },
  {
    selector: 'node',
    style: {
      shape: 'round-rectangle',
      width: (node: NodeSingular) =>
        Math.max(...linesOf(node).map((line) => ruler.measureText(line).width)) + 22,
      height: (node: NodeSingular) => linesOf(node).length * FONT_SIZE * LINE_HEIGHT + 14,
      color: '#1c2433',
      'background-color': '#f3f5f9',
      'border-color': '#9aa5b8',
      'border-width': 1,
      'line-height': LINE_HEIGHT,
      'text-wrap': 'wrap',
      'text-valign': 'center',
      'text-justification': 'left',
    },
  },
  {
    selector: 'node.picked',
    style: { 'background-color': '#e4ecff', 'border-color': '#2754c5', 'border-width': 2 },
  },
  {
    selector: 'edge',
    style: {
      width: 1.4,
      color: '#566175',
      'curve-style': 'bezier',
      'control-point-step-size': 44,
      'line-color': '#8793a8',
      'target-arrow-color': '#8793a8',
      'target-arrow-shape': 'triangle',
      'text-background-color': 'white',
      'text-background-opacity': 1,
      'text-background-padding': '2px',
    },
  },
  {
    selector: 'edge.detour',
    style: { 'curve-style': 'unbundled-bezier', 'control-point-distances': 'data(bend)' },
  },
  {
    selector: 'edge:loop',
    style: { 'control-point-step-size': 70, 'loop-direction': '0deg', 'loop-sweep': '40deg' },
  },
  {
    selector: 'edge.cycle',
    style: {
      color: '#c2410c',
      'line-color': '#c2410c',
      'line-style': 'dashed',
      'target-arrow-color': '#c2410c',
    },
  },
];
