import type { Shape } from '../shapes/shape.js';
import type { Orphan } from './definitions.js';

/** Where a document comes from. */
export interface Source {
  /** The wire data of a document that should have `shape`. What it cannot place goes to `orphans`. */
  read(shape: Shape, orphans: Map<string, Orphan>): unknown;
  /** Whether a bigint in it is a long integer of the text, which is rounded where a double is expected. */
  readonly rounds?: boolean;
  /** Whether the data is a tree that nothing else holds, so that its parts can be handed out. */
  readonly fresh?: boolean;
}

/** Data that the caller has parsed, or made. */
export function wireSource(data: unknown): Source {
  return { read: () => data };
}
