import { isObject, setOwn } from '../../shapes/keys.js';
import type { Bag } from '../../shapes/shape.js';
import type { Writer } from './writer.js';

/** A writer's data as it is to be read, how deep that is, and how many containers it has. */
export interface Finished {
  readonly wire: unknown;
  readonly depth: number;
  readonly objects: number;
}

/**
 * Copies a writer's data into plain JSON data: amendments are added, and unused `$id` slots go. What
 * `k.json` has passed through counts towards `depth` only if `countVerbatim`.
 */
export function finish(
  root: unknown,
  { amendments, verbatim }: Writer,
  countVerbatim: boolean,
): Finished {
  let deepest = 0;
  let objects = 0;

  function copy(wire: unknown, depth: number): unknown {
    if (!isObject(wire)) return wire;
    if (!countVerbatim && verbatim?.has(wire)) depth = -Infinity;
    const amendment = amendments?.get(wire);
    if (amendment) {
      const { box, ...metadata } = amendment;
      if (box && !(wire as Bag).$id) return (wire as Bag).$value;
      const content = Array.isArray(wire) ? { $values: [...(wire as unknown[])] } : wire;
      return copy({ $id: undefined, $type: undefined, ...content, ...metadata }, depth);
    }
    objects++;
    if (++depth > deepest) deepest = depth;
    if (Array.isArray(wire)) return wire.map((item) => copy(item, depth));
    const result: Bag = {};
    for (const key of Object.keys(wire)) {
      const value = (wire as Bag)[key];
      if (value !== undefined) setOwn(result, key, copy(value, depth));
    }
    return result;
  }

  return { wire: copy(root, 0), depth: deepest, objects };
}
