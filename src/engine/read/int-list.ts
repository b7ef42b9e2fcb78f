const NONE = /* @__PURE__ */ new Int32Array(0);

/** A list of 32-bit integers. It takes half the room of an array, and the collector never looks inside. */
export class IntList {
  length = 0;
  /** The first `length` of these are its items. */
  items = NONE;

  push(item: number): void {
    if (this.length === this.items.length) this.#grow();
    this.items[this.length++] = item;
  }

  pop(): number {
    return this.items[--this.length];
  }

  /** The items as they are now. */
  view(): Int32Array {
    return this.items.subarray(0, this.length);
  }

  #grow(): void {
    // V8 makes an array of up to 16 much faster than a longer one.
    const grown = new Int32Array(Math.max(16, 4 * this.length));
    grown.set(this.items);
    this.items = grown;
  }
}
