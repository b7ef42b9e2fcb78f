import { EncodeError, type IssueCode } from '../../index.js';
import { formatPath } from '../../formats/index.js';

/** A JSON object of wire data. */
export type Bag = Record<string, unknown>;

/** Where a value is. The root is `undefined`. */
export type Path = { readonly parent: Path; readonly key: string | number } | undefined;

/** Whether wire data is a JSON object. */
export function isBag(wire: unknown): wire is Bag {
  return typeof wire === 'object' && wire !== null && !Array.isArray(wire);
}

/** Reads a key without falling through to `Object.prototype`. */
export function getOwn<T>(bag: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.hasOwn(bag, key) ? bag[key] : undefined;
}

/** Sets a key, even `__proto__`. */
export function setOwn(bag: Bag, key: string, value: unknown): void {
  Object.defineProperty(bag, key, { value, enumerable: true, writable: true, configurable: true });
}

/** The keys that hold data, as they stand on the wire. */
export function dataKeys(bag: Bag): string[] {
  return Object.keys(bag).filter((key) => bag[key] !== undefined && !/^\$(id|type)$/.test(key));
}

/** The path of a key or an index. */
export function at(parent: Path, key: string | number): Path {
  return { parent, key };
}

/** Refuses to write the value at a path. */
export function refuse(path: Path, code: IssueCode, reason: string, fix?: string): never {
  const keys = [];
  for (let step = path; step; step = step.parent) keys.push(step.key);
  const where = formatPath(keys.reverse());
  const message = `${reason} at ${where}${fix ? `. ${fix}` : ''}`;
  throw new EncodeError([{ code, path: where, message }]);
}

/** Finds what a `$ref` stands for, so that a writer can define an object in a place of its own choice. */
export class Definitions {
  /** `null` where passed-through JSON has the same `$id` as data. */
  #byId: Map<unknown, Bag | null> | undefined;

  constructor(readonly document: unknown) {}

  /** The definition, if this is a reference, and else the bag itself. */
  resolve(bag: Bag, path: Path): Bag {
    if (bag.$ref === undefined) return bag;
    const reason = 'Cannot tell this object from k.json data with the same $id';
    return this.find(bag.$ref) ?? refuse(path, 'duplicate_id', reason);
  }

  /** The object that has an id, if only one does. */
  find(id: unknown): Bag | undefined {
    return (this.#byId ??= this.#index()).get(id) ?? undefined;
  }

  #index(): Map<unknown, Bag | null> {
    const byId = new Map<unknown, Bag | null>();
    const nodes = new Set([this.document]);
    for (const node of nodes) {
      if (isBag(node) && node.$id !== undefined)
        byId.set(node.$id, byId.has(node.$id) ? null : node);
      for (const child of Object.values(node as Bag))
        if (typeof child === 'object' && child) nodes.add(child);
    }
    return byId;
  }
}
