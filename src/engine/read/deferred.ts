import type { Bag, Shape } from '../../shapes/shape.js';
import type { Key, Place } from '../place.js';
import { Missing, type Walk } from '../walk.js';

/** Puts a value in an object. */
export type Store = (target: never, value: unknown, key: never) => void;

/** How a deferred value is made, once nothing is missing from its input. */
export interface Step {
  /** A `fill` runs as early as it can. The others are the user's code, which runs in order. */
  readonly kind: 'fill' | 'setter' | 'factory';
  run(input: never, walk: Walk, early: never): unknown;
  /** Makes the collection that it fills, if a cycle needs that before it is full. */
  empty?(): object | undefined;
  /** The name of what a factory builds. */
  readonly name?: string;
  /** Whether a factory has kept the collections that it was given unfilled, and taken no copy. */
  kept?(built: never, input: never): boolean;
}

/**
 * A value that cannot be made yet, because of a forward reference or something that waits for one. It
 * is also the place of that value, as a large graph has too many of both to keep them apart.
 */
export class Deferred extends Missing implements Place {
  readonly parent: Place | undefined;
  readonly key: Key;
  value: unknown = undefined;
  done = false;
  /** Without one, the value is the input. */
  step: Step | undefined = undefined;
  input: unknown = undefined;
  /** The object that it fills, if that exists already. A cycle may need it before it is full. */
  early: object | undefined = undefined;
  /** How many things it still waits for. */
  waits = 0;
  /** The first of the holes that wait for it. */
  holes: Hole | undefined = undefined;
  /** What the reader's log knows it by. */
  number = -1;

  constructor(place: Place) {
    super();
    this.parent = place.parent;
    this.key = place.key;
  }

  /** Waits for `source`, whose value belongs under `key` in `target`. */
  waitFor(source: Deferred, target: object, key: unknown, store: Store): void {
    this.waits++;
    source.holes = new Hole(this, target, key, store, source.holes);
  }

  /** Takes its whole input from `source`. */
  follow(source: Deferred): void {
    this.waitFor(source, this, undefined, setInput);
  }
}

/** Where a deferred value belongs, in an object that `owner` is to complete. */
export class Hole {
  constructor(
    readonly owner: Deferred,
    readonly target: object,
    readonly key: unknown,
    readonly store: Store,
    readonly next: Hole | undefined,
  ) {}
}

/** A place that refers to a definition, and the type that it expects. */
export interface Use {
  readonly shape: Shape;
  readonly place: Place;
}

/** An object that can be referred to. Until its value exists, this stands in for it. */
export class Definition extends Deferred {
  /** What it is read as, and from. Unset until it is met. */
  shape: Shape | undefined = undefined;
  wire: Bag | undefined = undefined;
  /** Its entry in `$defs`, until that is read. */
  entry: Bag | undefined = undefined;
  /** The object, from when it is allocated until its keys have been read. */
  open: object | undefined = undefined;
  /** The depth at which that began. It is infinite for an entity, which even a factory may get unfilled. */
  openedAt = 0;
  /** Whether it has been read, and holds nothing that was unfinished then. */
  complete = false;
  /** Its first use under each type that it was not known to have. */
  uses: Use[] | undefined = undefined;

  constructor(
    place: Place,
    readonly id = '',
  ) {
    super(place);
  }

  /** Lets references have its object at once, unless a factory deeper than `depth` holds them. */
  openAs(target: object, depth = Infinity): void {
    this.open = target;
    this.openedAt = depth;
  }
}

/** Whether it is a call of the user's code. */
export function isCall({ step }: Deferred): boolean {
  return step !== undefined && step.kind !== 'fill';
}

/** What a result of reading stands for, once all is settled. */
export function valueOf(result: unknown): unknown {
  return result instanceof Deferred ? result.value : result;
}

function setInput(deferred: Deferred, value: unknown): void {
  deferred.input = value;
}
