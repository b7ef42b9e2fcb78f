import { quote, unescapeKey } from '../../../formats/index.js';
import { type Bag, own, put } from '../bags.js';
import { type Place, refuse } from '../place.js';
import type { Id } from './ids.js';

/** An object whose id has been defined before, as when a list was put together from several pages. */
export interface Repeat {
  readonly id: Id;
  /** The wire data of the first object with that id. */
  readonly first: Bag;
  readonly copy: Bag;
  readonly place: Place;
}

/**
 * Gives the first object the keys that only its copy has, and refuses a key in which they differ.
 * `shared` is the wire data that is referred to. Returns what of that is in the parts that are dropped.
 */
export function merge({ id, first, copy, place }: Repeat, shared: ReadonlySet<unknown>): Bag[] {
  const dropped: Bag[] = [];

  function same(one: unknown, other: unknown): boolean {
    const work = [[one, other] as (Bag | undefined)[]];
    for (const [a, b] of work) {
      if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) {
        if (Object.is(a, b)) continue;
        return false;
      }
      if (shared.has(a) && b.$ref === a.$id) continue;
      if (shared.has(b)) dropped.push(b);
      if (shared.has(b) && a.$ref === b.$id) continue;
      if (Array.isArray(a) !== Array.isArray(b)) return false;
      for (const key of new Set([...Object.keys(a), ...Object.keys(b)])) {
        const isId = key === '$id' && (shared.has(a) || shared.has(b));
        if (!isId) work.push([own(a, key), own(b, key)] as Bag[]);
      }
    }
    return true;
  }

  for (const [key, item] of Object.entries(copy)) {
    if (key === '$id' || key === '$type') continue;
    if (own(first, key) === undefined) put(first, key, item);
    else if (!same(first[key], item)) differ(id, unescapeKey(key), place);
  }
  return dropped;
}

/** Refuses two objects of a document if only one has null in a key, since wire data may lack that key. */
export function assertSameNulls(id: Id, first: Bag, copy: Bag, place: Place): void {
  for (const [key, item] of Object.entries(copy))
    if (Object.hasOwn(first, key) && (item === null) !== (first[key] === null))
      differ(id, key, place);
}

function differ(id: Id, key: string, place: Place): never {
  return refuse(
    'duplicate_id',
    `The id ${quote(id)} is defined again, with another ${quote(key)}`,
    place,
  );
}

/** Puts a value in the place of each of some nodes of wire data. `undefined` removes an object's key. */
export function replaceAll(
  roots: object[],
  replacements: ReadonlyMap<unknown, null | undefined>,
): void {
  const seen = new Set<unknown>(roots);
  for (const owner of seen as Set<Bag>) {
    for (const [key, child] of Object.entries(owner)) {
      if (replacements.has(child)) {
        const value = replacements.get(child);
        put(
          owner,
          key,
          value === undefined && Array.isArray(owner) ? { $type: 'undefined' } : value,
        );
      } else if (typeof child === 'object' && child) seen.add(child);
    }
  }
}
