import { innermost, isEntity, reaches } from '../../shapes/inspect.js';
import type { Limits } from '../../limits.js';
import type { Catalog } from '../../shapes/catalog.js';
import type { Bag, Shape } from '../../shapes/shape.js';
import { encodeGraph } from '../encode.js';
import type { Link, Linker } from '../link.js';
import { wireSource } from '../source.js';
import { TypedLinker } from './linker.js';

/** Cloning and comparing, as a write and a read of every field that no limit stops. */
export class Copier<S extends Catalog & { isBuiltIn(shape: Shape): boolean }> {
  readonly #comparing: Linker;
  readonly #cloning: Linker;
  /** The values that the clone under way shares with its original. */
  #shared: unknown[] = [];

  constructor(
    readonly schema: S,
    limits: Limits,
    compile: boolean,
  ) {
    const unlimited = { ...limits, maxSize: Infinity, maxBigintDigits: Infinity };
    this.#comparing = new TypedLinker(schema, unlimited, compile);
    this.#cloning = new TypedLinker(schema, unlimited, compile, (shape) =>
      this.#isShared(shape) ? this.#byIndex(shape) : undefined,
    );
  }

  clone(value: unknown, shape: Shape, context: unknown): unknown {
    const outer = this.#shared;
    this.#shared = [];
    try {
      const { wire } = encodeGraph(value, shape, this.#cloning, {}, {});
      return this.#cloning.read(wireSource(wire), shape, { context });
    } finally {
      this.#shared = outer;
    }
  }

  equals(one: unknown, other: unknown, shape: Shape): boolean {
    const [a, b] = [one, other].map((value) =>
      JSON.stringify(encodeGraph(value, shape, this.#comparing, { canonical: true }, {}).wire),
    );
    return a === b;
  }

  /** What lives outside the graph, and a user's immutable value unless it may hold an entity. */
  #isShared(shape: Shape): boolean {
    if (shape.kind === 'convert' && shape.lookup) return true;
    if (!('identity' in shape) || shape.identity || !shape.class) return false;
    if (this.schema.isBuiltIn(shape) || shape.class === Date || shape.class === Set) return false;
    if (shape.kind === 'struct' && shape.abstract) return false;
    const form = innermost(shape);
    if (form.kind === 'struct' && form.inline) return false;
    return !reaches(shape, (each) => each.kind === 'any' || isEntity(each));
  }

  #byIndex({ name }: Shape): Link {
    return {
      write: (value) => ({ $type: name, $value: this.#shared.push(value) - 1 }),
      read: (wire) => this.#shared[(wire as Bag).$value as number],
    };
  }
}
