import type { Bag, Shape } from '../../shapes/shape.js';

/** An entry is the object, its wire data, its shape, and the one `{ $ref }` that later places share. */
const WIDTH = 4;

/** Searching this many entries is quicker than making a Map. */
const FEW = 24;

/** The objects that a writer has met. They lie in one array, as a record each would burden the collector. */
export class Identities<Wire> {
  readonly #entries: unknown[] = [];
  #index: Map<unknown, number> | undefined = undefined;

  /** The entry of an object, or -1. */
  find(value: unknown): number {
    if (this.#index !== undefined) return this.#index.get(value) ?? -1;
    const entries = this.#entries;
    for (let at = 0; at < entries.length; at += WIDTH) if (entries[at] === value) return at;
    return -1;
  }

  /** Files an object that has no entry, and returns the new one. */
  add(value: unknown, wire: Wire, shape: Shape): number {
    const entries = this.#entries;
    const entry = entries.push(value, wire, shape, undefined) - WIDTH;
    if (this.#index !== undefined) this.#index.set(value, entry);
    else if (entry === FEW * WIDTH) {
      this.#index = new Map();
      for (let at = 0; at <= entry; at += WIDTH) this.#index.set(entries[at], at);
    }
    return entry;
  }

  /** Drops the newest entry. */
  removeLast(): void {
    const entry = this.#entries.length - WIDTH;
    // Deleting from a Map is slow.
    this.#index?.set(this.#entries[entry], -1);
    // Setting the length is slow too.
    for (let i = 0; i < WIDTH; i++) this.#entries.pop();
  }

  /** The newest entry. */
  get last(): number {
    return this.#entries.length - WIDTH;
  }

  wireAt(entry: number): Wire {
    return this.#entries[entry + 1] as Wire;
  }

  setWire(entry: number, wire: Wire): void {
    this.#entries[entry + 1] = wire;
  }

  shapeAt(entry: number): Shape {
    return this.#entries[entry + 2] as Shape;
  }

  referenceAt(entry: number): Bag | undefined {
    return this.#entries[entry + 3] as Bag | undefined;
  }

  setReference(entry: number, reference: Bag): Bag {
    return (this.#entries[entry + 3] = reference);
  }
}
