import { isObject, setOwn } from '../shapes/keys.js';
import type { Bag } from '../shapes/shape.js';
import type { Writer } from './writer.js';

/** A writer's data as it is to be read, and how deep that is. */
export interface Finished {
  readonly wire: unknown;
  readonly depth: number;
}

/**
 * Copies a writer's data into plain JSON data: patches are applied, and unused `$id` slots go. Foreign
 * JSON counts towards `depth` only if `countForeign`.
 */
export function finish(
  root: unknown,
  { patches, foreign }: Writer,
  countForeign: boolean,
): Finished {
  let deepest = 0;

  function copy(wire: unknown, depth: number): unknown {
    if (!isObject(wire)) return wire;
    if (!countForeign && foreign?.has(wire)) depth = -Infinity;
    const patch = patches.size && patches.get(wire);
    if (patch) {
      const { box, ...metadata } = patch;
      if (box && !(wire as Bag).$id) return (wire as Bag).$value;
      const content = Array.isArray(wire) ? { $values: [...(wire as unknown[])] } : wire;
      return copy({ $id: undefined, $type: undefined, ...content, ...metadata }, depth);
    }
    if (++depth > deepest) deepest = depth;
    if (Array.isArray(wire)) return wire.map((item) => copy(item, depth));
    const result: Bag = {};
    for (const key of Object.keys(wire)) {
      const value = (wire as Bag)[key];
      if (value !== undefined) setOwn(result, key, copy(value, depth));
    }
    return result;
  }

  return { wire: copy(root, 0), depth: deepest };
}
