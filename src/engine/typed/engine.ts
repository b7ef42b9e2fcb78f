import type { Catalog } from '../../shapes/catalog.js';
import type { Shape } from '../../shapes/shape.js';
import { Engine } from '../engine.js';
import type { ReadOptions, Source } from '../read/source.js';
import { type Encoded, encodeGraph, type Spelling, type WriteOptions } from '../write/encode.js';
import { Decoding } from './decode.js';
import { refuseUnreadable } from './sharing/on-writing.js';

/**
 * Writes and reads declared types. They bring work that self-describing data never needs: an object
 * may be reached under two types, and there are lookups, checks, hooks and patches.
 */
export class TypedEngine<S extends Catalog = Catalog> extends Engine<S> {
  override encode(value: unknown, shape: Shape, options: WriteOptions, format?: Spelling): Encoded {
    return encodeGraph(value, shape, this, options, format, refuseUnreadable);
  }

  override decode(source: Source, shape: Shape, options: ReadOptions): unknown {
    return new Decoding(this, source, shape, options).finishNow();
  }

  /** Like `decode`, for a context whose lookups return promises. */
  async decodeAsync(source: Source, shape: Shape, options: ReadOptions): Promise<unknown> {
    return new Decoding(this, source, shape, options).finishLater();
  }
}
