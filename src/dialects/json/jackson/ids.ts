import type { Shape } from '../../../index.js';
import type { Identity } from './annotations.js';
import { descends, type Struct } from '../shapes.js';

/** What an id can be in a document. */
export type Id = string | number | bigint;

/** Whether parsed JSON can be an id. */
export function isId(node: unknown): node is Id {
  return typeof node === 'string' || typeof node === 'number' || typeof node === 'bigint';
}

/** An object that has an id. */
export interface Definition {
  readonly shape: Shape;
  readonly identity: Identity;
  /** Set once another object of its scope has the same id. */
  repeated: boolean;
}

/** The ids of one document. Reading and writing share it, so that what is written reads back. */
export class IdTable<D extends Definition> {
  /** As a key of an object, an id is the same whether it is sent as a number or as a string. */
  readonly #scopes = new Map<unknown, Record<string, D | undefined>>();

  /** Files an object. Returns false if its id is taken and has to be unique. */
  add(id: Id, definition: D): boolean {
    const { scope, always, field } = definition.identity;
    let ids = this.#scopes.get(scope);
    if (!ids) this.#scopes.set(scope, (ids = Object.create(null) as Record<string, D>));
    const earlier = ids[id as string];
    if (earlier) earlier.repeated = true;
    else ids[id as string] = definition;
    // The `id` of a plain object is only data, until something refers to it.
    return !earlier || (!always && !!field);
  }

  /** The object that has an id in a scope. */
  get(id: Id, scope: unknown): D | undefined {
    return this.#scopes.get(scope)?.[id as string];
  }

  /** The object that an id means where one of `targets` is expected, or `AMBIGUOUS`. */
  find(id: Id, targets: readonly Struct[]): D | typeof AMBIGUOUS | undefined {
    const common = this.get(id, '');
    if (common?.identity.unique && this.#scopes.size === 1) return common;
    let found: D | undefined;
    for (const ids of this.#scopes.values()) {
      const candidate = ids[id as string];
      if (!candidate || !targets.some((target) => fits(candidate.shape, target))) continue;
      if (found) return AMBIGUOUS;
      found = candidate;
    }
    // With one scope for all, an object of the wrong type is still the one that is meant.
    found ??= common;
    return found?.repeated ? AMBIGUOUS : found;
  }
}

/** Several objects that could stand in a place have the id. */
export const AMBIGUOUS = Symbol('ambiguous');

function fits(shape: Shape, target: Struct): boolean {
  if (shape === target) return true;
  if (target.class) return descends(shape, target);
  return [...(target.versions?.shapes.values() ?? [])].includes(shape as Struct);
}
