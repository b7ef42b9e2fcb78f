import type { Shape } from '../../shapes/shape.js';
import type { Conventions } from '../conventions.js';

/** Takes a definition whose type only a reference to it can tell. `read` gives its wire data. */
export type Defer = (
  id: string,
  type: unknown,
  read: (shape: Shape) => unknown,
  stub?: boolean,
) => void;

/** Where a document comes from. */
export interface Source {
  /** The wire data of a document that should have `shape`. */
  read(shape: Shape, defer: Defer): unknown;
  /**
   * Whether a format has parsed it from text, within the limits. A bigint in it is then a long
   * integer, which is rounded where a double is expected.
   */
  readonly parsed: boolean;
  /** Whether the data is a tree that nothing else holds, so that its parts can be handed out. */
  readonly fresh: boolean;
  /** Whether `any` takes a Date or the like as it is. A declared type does unless the data was parsed. */
  readonly takesValues: boolean;
  readonly format: Conventions | undefined;
}

/** What a call asks of a reader. */
export interface ReadOptions {
  readonly context?: unknown;
  readonly into?: unknown;
  readonly merge?: boolean;
}

/** Data that the caller has parsed, or made. */
export function wireSource(data: unknown, takesValues = false): Source {
  return { read: () => data, parsed: false, fresh: false, takesValues, format: undefined };
}
