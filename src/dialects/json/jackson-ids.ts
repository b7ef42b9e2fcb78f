import type { Identity } from './jackson-annotations.js';
import { descends, type Struct } from './shapes.js';

/** What an id can be in a document. */
export type Id = string | number | bigint;

/** Whether parsed JSON can be an id. */
export function isId(node: unknown): node is Id {
  return typeof node === 'string' || typeof node === 'number' || typeof node === 'bigint';
}

/** An object that has an id. */
export interface Definition {
  readonly shape: Struct;
  readonly identity: Identity;
  /** Set once another object of its scope has the same id. */
  repeated?: boolean;
}

/** The ids of one document. Reading and writing share it, so that what is written reads back. */
export class IdTable<D extends Definition> {
  readonly #scopes = new Map<string, Map<unknown, D>>();

  /** Files an object. Returns false if its id is taken and has to be unique. */
  add(id: string, definition: D): boolean {
    const { scope, always, field } = definition.identity;
    let scopes = this.#scopes.get(id);
    if (!scopes) this.#scopes.set(id, (scopes = new Map<unknown, D>()));
    const earlier = scopes.get(scope);
    if (earlier) earlier.repeated = true;
    else scopes.set(scope, definition);
    // The `id` of a plain object is only data, until something refers to it.
    return !earlier || (!always && !!field);
  }

  /** The objects that an id may mean where one of `targets` is expected. */
  find(id: string, targets: readonly Struct[]): D[] {
    const all = [...(this.#scopes.get(id)?.values() ?? [])];
    const fitting = all.filter(({ shape }) => targets.some((target) => fits(shape, target)));
    // With one scope for all, an object of the wrong type is still the one that is meant.
    return fitting.length ? fitting : all.filter(({ identity }) => identity.scope === '');
  }
}

function fits(shape: Struct, target: Struct): boolean {
  if (target.class) return descends(shape, target);
  return shape === target || [...(target.versions?.shapes.values() ?? [])].includes(shape);
}
