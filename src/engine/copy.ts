import { innermost, isEntity, reaches } from '../shapes/inspect.js';
import type { Schema } from '../codecs/schema.js';
import type { Bag, Shape } from '../shapes/shape.js';
import type { Limits } from '../limits.js';
import { canonically } from './canonical.js';
import { readDocument } from './decode.js';
import { encodeGraph } from './encode.js';
import { type Link, Linker } from './link.js';
import { Reader } from './reader.js';

/** Cloning and comparing, as a write and a read of every field that no limit stops. */
export class Copier {
  readonly #limits: Limits;
  readonly #comparing: Linker;
  readonly #cloning: Linker;
  /** The values that the clone under way shares with its original. */
  #shared: unknown[] = [];

  constructor(
    readonly schema: Schema,
    compile: boolean,
    limits: Limits,
  ) {
    this.#limits = { ...limits, maxSize: Infinity, maxBigintDigits: Infinity };
    this.#comparing = new Linker(schema, compile);
    this.#cloning = new Linker(schema, compile, (shape) =>
      this.#isShared(shape) ? this.#byIndex(shape) : undefined,
    );
  }

  clone(value: unknown, shape: Shape, context: unknown): unknown {
    const outer = this.#shared;
    this.#shared = [];
    try {
      const reader = new Reader(this.#cloning, this.#limits, context);
      const { wire } = encodeGraph(value, shape, reader, 'preserve');
      return readDocument(reader, wire, shape, new Map())();
    } finally {
      this.#shared = outer;
    }
  }

  equals(one: unknown, other: unknown, shape: Shape): boolean {
    const [a, b] = [one, other].map((value) => {
      const settings = canonically({ linker: this.#comparing, limits: this.#limits });
      return JSON.stringify(encodeGraph(value, shape, settings, 'preserve').wire);
    });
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
