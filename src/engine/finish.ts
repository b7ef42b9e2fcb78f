import { setOwn } from '../shapes/keys.js';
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
    if (typeof wire !== 'object' || wire === null) return wire;
    if (!countForeign && foreign?.has(wire)) depth = -Infinity;
    const patch = patches.size ? patches.get(wire) : undefined;
    const result: Bag = {};
    if (patch) {
      const id = patch.id ?? (wire as Bag).$id;
      if (id === undefined && patch.box) return (wire as Bag).$value;
      result.$id = id;
      if (patch.type) result.$type = patch.type;
    }
    if (Array.isArray(wire)) {
      const inner = depth + (patch ? 2 : 1);
      if (inner > deepest) deepest = inner;
      const items = wire.map((item) => copy(item, inner));
      return patch ? Object.assign(result, { $values: items }) : items;
    }
    if (depth >= deepest) deepest = depth + 1;
    for (const key of Object.keys(wire)) {
      const value = (wire as Bag)[key];
      if (value !== undefined) setOwn(result, key, copy(value, depth + 1));
    }
    return result;
  }

  return { wire: copy(root, 0), depth: deepest };
}
