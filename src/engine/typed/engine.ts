import type { Catalog } from '../../shapes/catalog.js';
import type { Bag, Shape } from '../../shapes/shape.js';
import { compilePlainTree, type CopyTree, TREE_LEVELS } from '../compile/plain-tree.js';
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
  readonly #trees = {
    write: new WeakMap<Shape, CopyTree | undefined>(),
    read: new WeakMap<Shape, CopyTree | undefined>(),
  };

  override encode(
    value: unknown,
    shape: Shape,
    options: WriteOptions,
    format?: Conventions,
  ): Encoded {
    const usual = format && (options.references ?? options.maxNesting) === undefined;
    const wire = usual ? this.#plainTree(shape, 'write')?.(value) : undefined;
    if (wire !== undefined) return { wire, irregular: false };
    return encodeGraph(value, shape, this, options, format, refuseUnreadable);
  }

  override decode(source: Source, shape: Shape, options: ReadOptions): unknown {
    const copy = source.fresh && !options.into ? this.#plainTree(shape, 'read') : undefined;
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

  /** The shortcut for a type, if it has one. */
  #plainTree(shape: Shape, direction: 'write' | 'read'): CopyTree | undefined {
    const { limits, options } = this;
    const trees = this.#trees[direction];
    const known = trees.get(shape);
    if (known || trees.has(shape)) return known;
    const usable =
      options.compile &&
      !options.override &&
      Math.min(limits.maxNesting, limits.maxDepth) >= TREE_LEVELS;
    const made = usable ? compilePlainTree(shape, direction, limits) : undefined;
    trees.set(shape, made);
    return made;
  }
}
