import { type Bag, isBag, own } from './bags.js';

interface Open {
  readonly node: unknown;
  /** The keys so far, if it is an object. */
  readonly keys?: string[];
  /** The index of the current item or member. */
  index: number;
}

/**
 * The keys of each object in the order of the text, since JavaScript lists integer keys first.
 * `root` is what the text was parsed to. Objects without such keys are left out.
 */
export function keyOrders(text: string, root: unknown): Map<Bag, string[]> {
  const orders = new Map<Bag, string[]>();
  const open: Open[] = [];
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    const top = open.at(-1);
    if (char === '"') {
      const start = at;
      while (text[++at] !== '"') if (text[at] === '\\') at++;
      if (top?.keys?.length === top?.index)
        top?.keys?.push(JSON.parse(text.slice(start, at + 1)) as string);
    } else if (char === '{' || char === '[') {
      open.push({ node: top ? current(top) : root, keys: char === '{' ? [] : undefined, index: 0 });
    } else if (char === ',') top!.index++;
    else if (char === '}' || char === ']') {
      // Of two equal keys the last one wins, here as in parsing.
      const { node, keys } = open.pop()!;
      if (isBag(node) && keys?.some(startsWithDigit)) orders.set(node, [...new Set(keys)]);
    }
  }
  return orders;
}

/** Whether JavaScript may have moved a key. */
export function startsWithDigit(key: string): boolean {
  return /^\d/.test(key);
}

function current({ node, keys, index }: Open): unknown {
  if (keys) return isBag(node) ? own(node, keys[index]) : undefined;
  return Array.isArray(node) ? node[index] : undefined;
}
