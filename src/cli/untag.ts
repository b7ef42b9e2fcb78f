import { type Bag, containersOf, isContainer } from './wire.js';

/**
 * Self-describing wire data without its `$type` tags, for a format that has no place for them. A Date
 * becomes its text, a Set an array, and a Map an array of pairs. `dropped` is given each name.
 */
export function untag(wire: unknown, dropped: (name: string) => void): unknown {
  const holder = structuredClone({ wire });
  // Children come first, so that what takes the place of a wrapper is finished.
  for (const owner of containersOf(holder).reverse()) {
    for (const [key, child] of Object.entries(owner)) {
      if (!isContainer(child) || typeof child.$type !== 'string') continue;
      const { $type } = child;
      if ($type === 'number' || $type === 'Array') continue;
      if ($type === 'undefined' && !Array.isArray(owner)) delete owner[key];
      else Object.defineProperty(owner, key, { value: contentOf(child) });
      dropped($type);
    }
  }
  return holder.wire;
}

/** Plain data as XML without a type can hold it: a list is a repeated element, and an empty object is no text. */
export function asElements(wire: unknown, dropped: (name: string) => void): unknown {
  const element = (node: unknown): unknown => {
    if (!isContainer(node)) return node;
    const isList = Array.isArray(node);
    const entries = Object.entries(isList ? { item: node } : node).filter(
      ([, item]) => item !== undefined,
    );
    const kept = entries.flatMap(([key, item]): [string, unknown][] => {
      if (!Array.isArray(item)) return [[key, element(item)]];
      if (item.length < 2 || isList) dropped('Array');
      return item.length ? [[key, item.length > 1 ? item.map(element) : element(item[0])]] : [];
    });
    if (!entries.length) dropped('Object');
    return kept.length ? Object.fromEntries(kept) : '';
  };
  return element(wire);
}

function contentOf({ $type, ...rest }: Bag): unknown {
  if ($type === 'undefined') return null;
  if ($type === 'bigint' && typeof rest.$value === 'string') return BigInt(rest.$value);
  return '$value' in rest ? rest.$value : rest;
}
