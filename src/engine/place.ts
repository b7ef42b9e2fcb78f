import { formatPath } from '../errors.js';

/** One step of a path. Some levels, such as the wrapper of a value, add none. */
export type Key = string | number | undefined;

/** A position in a graph: one step, and the place that it is taken from. */
export class Place {
  constructor(
    readonly parent: Place | undefined,
    readonly key: Key,
  ) {}
}

/** The place of the whole graph. */
export const ROOT = /* @__PURE__ */ new Place(undefined, undefined);

/** Spells a place as `$.orders[0].total`. */
export function pathOf(place: Place): string {
  const keys: (string | number)[] = [];
  for (let at: Place | undefined = place; at; at = at.parent) {
    if (at.key !== undefined) keys.push(at.key);
  }
  return formatPath(keys.reverse());
}
