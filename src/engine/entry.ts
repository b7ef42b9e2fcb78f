import type { Shape } from '../shapes/shape.js';
import { Pending } from './pending.js';
import type { Place } from './place.js';

/** A place that refers to an id, and the type that it expects. */
export interface Use {
  readonly shape: Shape;
  readonly place: Place;
}

/** One id of a document. Until its value exists, the entry stands in for it. */
export class Entry extends Pending {
  /** What it was read as. Unset until its definition is met. */
  shape: Shape | undefined = undefined;
  wire: unknown = undefined;
  /** Its first use under each type that has yet to be checked against it. */
  uses: Use[] | undefined = undefined;
  /** The object while it is being filled, and its depth. */
  open: object | undefined = undefined;
  depth = 0;
  /** Whether a factory may be given it while it is open, though it has no class. */
  declare lent?: boolean;
  /** Whether a factory is waiting for it. */
  declare wanted?: boolean;

  constructor(readonly id: string) {
    super();
  }
}
