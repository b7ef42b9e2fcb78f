import { type Bag, containersOf, isContainer } from './document.js';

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

function contentOf({ $type, ...rest }: Bag): unknown {
  if ($type === 'undefined') return null;
  if ($type === 'bigint' && typeof rest.$value === 'string') return BigInt(rest.$value);
  return '$value' in rest ? rest.$value : rest;
}
