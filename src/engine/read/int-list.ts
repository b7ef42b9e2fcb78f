/** Up to this length an ordinary array is quicker, since a typed one is slow to make. */
const SHORT = 2 ** 13;

/** A list of 32-bit integers. A long one takes half the room of an array, and the collector skips it. */
export class IntList {
  length = 0;
  /** The first `length` of these are its items. */
  items: number[] | Int32Array = [];

  push(item: number): void {
    const at = this.length++;
    if (at < this.items.length) this.items[at] = item;
    else if (at < SHORT) (this.items as number[]).push(item);
    else {
      const grown = new Int32Array(4 * at);
      grown.set(this.items);
      grown[at] = item;
      this.items = grown;
    }
  }

  pop(): number {
    return this.items[--this.length];
  }
}
