import type { Bag, Shape } from '../shapes/shape.js';
import type { Orphan } from './definitions.js';

/** Where a document comes from. */
export interface Source {
  /** The wire data of a document that should have `shape`. What it cannot place goes to `orphans`. */
  read(shape: Shape, orphans: Map<string, Orphan>): unknown;
  /** For data that may be cyclic. Measuring stops that before it fans out. */
  isDeeper?(wire: unknown, levels: number): boolean;
}

/** Data that the caller has parsed, or made. */
export function wireSource(data: unknown): Source {
  return { read: () => data, isDeeper };
}

function isDeeper(root: unknown, levels: number): boolean {
  const work: [unknown, number][] = [[root, 0]];
  for (let next; (next = work.pop());) {
    const [wire, depth] = next;
    if (depth >= levels) return true;
    for (const child of Object.values(wire as Bag))
      if (child && typeof child === 'object') work.push([child, depth + 1]);
  }
  return false;
}
