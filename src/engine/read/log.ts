import type { Deferred } from './deferred.js';
import { IntList } from './int-list.js';

/**
 * What holds what, among the values that were unfinished when they were read. It is a list in the order
 * of reading: a deferred value comes after its contents, and a definition comes wherever it is referred
 * to. So if the log has not grown while a value was read, that value is complete.
 *
 * It holds numbers rather than objects, since a large graph has millions of entries.
 */
export class Log {
  /** Every value that has an entry, by its number. */
  readonly values: Deferred[] = [];
  /** The number of each entry. */
  readonly #entries = new IntList();
  /** For each number, the positions at which its contents start and end. */
  readonly #ranges = new IntList();

  get length(): number {
    return this.#entries.length;
  }

  /** Notes a reference to a definition. */
  addReference(definition: Deferred): void {
    this.#entries.push(this.#numberOf(definition));
  }

  /** Notes a value that holds all the entries since `mark`. */
  addHolder(value: Deferred, mark: number): void {
    const number = this.#numberOf(value);
    const ranges = this.#ranges.items;
    ranges[2 * number] = mark;
    ranges[2 * number + 1] = this.#entries.length;
    this.#entries.push(number);
  }

  #numberOf(value: Deferred): number {
    if (value.number < 0) {
      value.number = this.values.push(value) - 1;
      this.#ranges.push(-1);
      this.#ranges.push(-1);
    }
    return value.number;
  }

  /** Adds to `found` the numbers of the values that one holds or refers to directly. */
  addContents(holder: number, found: IntList): void {
    const entries = this.#entries.items;
    const ranges = this.#ranges.items;
    for (let at = ranges[2 * holder + 1] - 1, start = ranges[2 * holder]; at >= start; at--) {
      const number = entries[at];
      found.push(number);
      // An entry that ends a range lies inside this holder, and answers for its own contents.
      if (ranges[2 * number + 1] === at) at = ranges[2 * number];
    }
  }

  /** The position of a value's own entry, which is after all that it holds. */
  positionOf({ number }: Deferred): number {
    return this.#ranges.items[2 * number + 1];
  }
}
