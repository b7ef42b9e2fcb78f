import cytoscape, { type Core, type ElementDefinition } from 'cytoscape';
import type { Picture } from '../protocol.js';
import { find } from './dom.js';
import { GRAPH_STYLE } from './graph-style.js';
import { arrange } from './layout.js';

const ZOOM_STEP = 1.3;
const LARGEST_FIT = 1.25;
const LINE_LENGTH = 32;
const LEGIBLE = 0.6;
const MARGIN = 20;

/** The drawing, with its zoom buttons. */
export class Graph {
  readonly #cy: Core = cytoscape({
    container: find('div', 'graph'),
    style: GRAPH_STYLE,
    minZoom: 0.05,
    maxZoom: 4,
    autounselectify: true,
    boxSelectionEnabled: false,
  });

  /** `onPick` is given the number of an object that is clicked. */
  constructor(onPick: (id: number) => void) {
    const cy = this.#cy;
    cy.on('tap', 'node', ({ target }: cytoscape.EventObjectNode) => onPick(Number(target.id())));
    cy.on('zoom', () => (find('output', 'zoom').value = `${Math.round(cy.zoom() * 100)}%`));
    find('button', 'zoom-in').addEventListener('click', () => this.#zoomTo(cy.zoom() * ZOOM_STEP));
    find('button', 'zoom-out').addEventListener('click', () => this.#zoomTo(cy.zoom() / ZOOM_STEP));
    find('button', 'fit').addEventListener('click', () => this.#fit());
  }

  /** Replaces the drawing. If it would be too small to read as a whole, the view begins at its first node. */
  draw(picture: Picture | undefined): void {
    this.#cy.elements().remove();
    if (!picture) return;
    this.#cy.add(elementsOf(picture));
    arrange(this.#cy.resize(), picture);
    this.#fit();
    if (this.#cy.zoom() >= LEGIBLE) return;
    const first = this.#cy.nodes().first();
    this.#cy.zoom(LEGIBLE).center(first);
    this.#cy.panBy({ x: MARGIN - first.renderedBoundingBox().x1, y: 0 });
  }

  /** Highlights an object, and moves to it if it is out of view. */
  highlight(id: number): void {
    this.#cy.nodes().removeClass('picked');
    const node = this.#cy.getElementById(String(id)).addClass('picked');
    const { x, y } = node.position();
    const { x1, x2, y1, y2 } = this.#cy.extent();
    if (x < x1 || x > x2 || y < y1 || y > y2) this.#cy.center(node);
  }

  #fit(): void {
    this.#cy.fit(undefined, MARGIN);
    this.#zoomTo(Math.min(this.#cy.zoom(), LARGEST_FIT));
  }

  #zoomTo(level: number): void {
    const renderedPosition = { x: this.#cy.width() / 2, y: this.#cy.height() / 2 };
    this.#cy.zoom({ level, renderedPosition });
  }
}

function elementsOf({ ids, nodes, edges }: Picture): ElementDefinition[] {
  return [
    ...nodes.map((lines, n) => ({
      data: { id: String(ids[n]), label: lines.map(shorten).join('\n') },
    })),
    ...edges.map(({ from, to, label, closesCycle }) => ({
      data: {
        source: String(ids[from]),
        target: String(ids[to]),
        label: shorten(label) + (closesCycle ? ' ↺' : ''),
      },
      classes: closesCycle ? 'cycle' : '',
    })),
  ];
}

function shorten(line: string): string {
  const chars = [...line];
  return chars.length > LINE_LENGTH ? `${chars.slice(0, LINE_LENGTH).join('')}…` : line;
}
