import { parseDigits } from '../../formats/index.js';
import type { Bag } from './bags.js';
import { keyOrders, startsWithDigit } from './key-order.js';
import type { Place } from './place.js';

/** Parsed JSON, and what only its text can tell. That is looked up when it is first asked for. */
export class JsonInput {
  #orders: Map<Bag, string[]> | undefined;
  #twins: Map<unknown, Bag> | undefined;
  readonly #matches = new Map<RegExp, boolean>();

  constructor(
    readonly root: unknown,
    /** There is none if the caller has parsed it. */
    readonly text?: string,
  ) {}

  /** Whether the text has a match anywhere. */
  has(pattern: RegExp): boolean {
    let found = this.#matches.get(pattern);
    if (found === undefined) this.#matches.set(pattern, (found = pattern.test(this.text ?? '')));
    return found;
  }

  /** An object's keys, in the order of the text. */
  keysOf(node: Bag): string[] {
    const names = Object.keys(node);
    if (names.length < 2 || !startsWithDigit(names[0]) || this.text === undefined) return names;
    return (this.#orders ??= keyOrders(this.text, this.root)).get(node)!;
  }

  /** The number at a place, as the text spells it. */
  digitsOf(number: number | bigint, { holder, key = 0 }: Place): string | undefined {
    if (this.text === undefined) return undefined;
    const twin = (this.#twins ??= twinsOf(this.root, this.text)).get(holder)?.[key];
    return typeof twin === 'string' ? twin : String(number);
  }
}

/** For each container with a number that a double changes, the same with strings for such numbers. */
function twinsOf(root: unknown, text: string): Map<unknown, Bag> {
  const spelt = parseDigits(text, root);
  const twins = new Map<unknown, Bag>([[undefined, { 0: spelt }]]);
  const work = typeof root === 'object' && spelt !== root ? [[root, spelt] as Bag[]] : [];
  for (let next; (next = work.pop());) {
    const [node, twin] = next;
    for (const key of Array.isArray(node) ? node.keys() : Object.keys(node)) {
      const child = node[key];
      if (typeof child === 'object' && child) work.push([child, twin[key]] as Bag[]);
      else if (child !== twin[key]) twins.set(node, twin);
    }
  }
  return twins;
}
