import type { Limits } from '../../limits.js';
import type { Catalog } from '../../shapes/catalog.js';
import type { Bag, Shape } from '../../shapes/shape.js';
import { compilePrintTree } from '../compile/print-tree.js';
import { compileReadTree } from '../compile/read-tree.js';
import { TREE_LEVELS } from '../compile/trees.js';
import type { Conventions } from '../conventions.js';
import { Engine } from '../engine.js';
import type { Reader } from '../read/reader.js';
import type { ReadOptions, Source } from '../read/source.js';
import { type Encoded, encodeGraph, type WriteOptions } from '../write/encode.js';
import { Decoding } from './decode.js';
import { refuseUnreadable } from './sharing/on-writing.js';
import { readStub } from './stub.js';

/**
 * Writes and reads declared types. They bring work that self-describing data never needs: an object
 * may be reached under two types, and there are lookups, checks, hooks and patches.
 */
export class TypedEngine<S extends Catalog = Catalog> extends Engine<S> {
  readonly #readTree = this.#shortcut(compileReadTree);
  readonly #printPlain = this.#shortcut((shape) => compilePrintTree(shape, this, false));
  readonly #printTree = this.#shortcut((shape) => compilePrintTree(shape, this, true));

  override encode(
    value: unknown,
    shape: Shape,
    options: WriteOptions,
    format?: Conventions,
  ): Encoded {
    return encodeGraph(value, shape, this, options, format, refuseUnreadable);
  }

  override print(
    value: unknown,
    shape: Shape,
    options: WriteOptions,
    limits: Limits,
  ): string | undefined {
    const references = options.references ?? 'preserve';
    if (options.canonical || options.maxNesting !== undefined) return undefined;
    const print =
      references === 'none'
        ? this.#printTree(shape)
        : references === 'preserve' && this.#printPlain(shape);
    try {
      return print ? print(value, limits) : undefined;
    } catch {
      return undefined;
    }
  }

  override decode(source: Source, shape: Shape, options: ReadOptions): unknown {
    const copy = source.fresh && !options.into ? this.#readTree(shape) : undefined;
    if (copy) {
      const wire = source.read(shape, () => {});
      const value = copy(wire);
      if (value !== undefined) return value;
      source = { ...source, read: () => wire };
    }
    return new Decoding(this, source, shape, options).finishNow();
  }

  /** Like `decode`, for a context whose lookups return promises. */
  async decodeAsync(source: Source, shape: Shape, options: ReadOptions): Promise<unknown> {
    return new Decoding(this, source, shape, options).finishLater();
  }

  override readStub(wire: Bag, shape: Shape, reader: Reader): unknown {
    return readStub(wire, shape, this, reader);
  }

  /** Gives the shortcut of one kind for a type, if it has one. Each is compiled once. */
  #shortcut<T>(compile: (shape: Shape) => T | undefined): (shape: Shape) => T | null {
    const { limits, options } = this;
    // A shortcut does not count levels, so the limits have to leave it ample room.
    const usable =
      options.compile && limits.maxNesting >= TREE_LEVELS && limits.maxDepth >= 4 * TREE_LEVELS;
    const known = new WeakMap<Shape, T | null>();
    return (shape) => {
      let made = usable ? known.get(shape) : null;
      if (made === undefined) known.set(shape, (made = compile(shape) ?? null));
      return made;
    };
  }
}
