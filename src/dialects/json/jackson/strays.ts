import { type Bag, isBag, own } from '../bags.js';
import type { Place } from '../place.js';
import { type Id, isId } from './ids.js';

const NONE: ReadonlyMap<Bag, Place> = new Map();

/** The unread objects in fields that the types do not have, by what may be their id. */
export class Strays {
  readonly #byId = new Map<string, Map<Bag, Place>>();

  constructor(readonly idProperties: readonly string[]) {}

  add(node: unknown, place: Place): void {
    if (!isBag(node)) return;
    for (const property of this.idProperties) {
      const id = own(node, property);
      if (!isId(id)) continue;
      const key = keyOf(property, id);
      this.#byId.set(key, (this.#byId.get(key) ?? new Map<Bag, Place>()).set(node, place));
    }
  }

  withId(property: string, id: Id): ReadonlyMap<Bag, Place> {
    return this.#byId.get(keyOf(property, id)) ?? NONE;
  }

  /** Forgets an object that has been read. */
  remove(node: Bag, property: string, id: Id): void {
    this.#byId.get(keyOf(property, id))?.delete(node);
  }
}

function keyOf(property: string, id: Id): string {
  return JSON.stringify([property, String(id)]);
}
