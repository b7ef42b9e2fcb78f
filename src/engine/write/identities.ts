import type { Bag, Shape } from '../../shapes/shape.js';

/** A JSON object or array under construction. */
export type Container = Bag | unknown[];

/** An object that a writer has met, and how it was first written. */
export class Identity {
  /** The one `{ $ref }` that later places share. */
  reference: Bag | undefined = undefined;

  constructor(
    readonly value: unknown,
    public wire: Container,
    readonly shape: Shape,
    readonly previous: Identity | undefined,
  ) {}
}

/** Searching this many is quicker than making a Map. */
const FEW = 64;

/** The objects that a writer has met. */
export class Identities {
  last: Identity | undefined = undefined;
  #count = 0;
  #index: Map<unknown, Identity | undefined> | undefined = undefined;

  find(value: unknown): Identity | undefined {
    if (this.#index !== undefined) return this.#index.get(value);
    let each = this.last;
    while (each !== undefined && each.value !== value) each = each.previous;
    return each;
  }

  /** Files an object that `find` does not know. */
  add(value: unknown, wire: Container, shape: Shape): void {
    const added = (this.last = new Identity(value, wire, shape, this.last));
    if (this.#index !== undefined) this.#index.set(value, added);
    else if (++this.#count > FEW) {
      this.#index = new Map();
      for (let each = this.last as Identity | undefined; each; each = each.previous)
        this.#index.set(each.value, each);
    }
  }

  removeLast(): void {
    const { value, previous } = this.last!;
    // Deleting from a Map is slow.
    this.#index?.set(value, undefined);
    this.last = previous;
    this.#count--;
  }
}
