import { SchemaError } from '../errors.js';
import type { Limits } from '../limits.js';
import type { Catalog } from '../shapes/catalog.js';
import type { Shape } from '../shapes/shape.js';
import { decodeGraph } from './decode.js';
import type { Source } from './source.js';
import type { Reader } from './reader.js';
import type { Walk } from './walk.js';
import type { Emitter, Writer } from './writer.js';

/**
 * Makes wire data of a value. `tag` asks for `$type`, as the declared type does not determine it.
 */
export type Write = (value: unknown, writer: Writer, tag?: boolean) => unknown;

/** A shape, as two closures. Call them through the link: a struct swaps in faster ones on first use. */
export interface Link {
  write: Write;
  /** Set if `write` only visits the value with this. `any` and the guards then do that themselves. */
  emitter?: Emitter;
  /**
   * Makes a value of wire data. `tagged` says that the caller chose this shape by the data's `$type`.
   * If the result is `FAILED` or `Pending`, the reader has a loose place. The link of a declared
   * type may count on a `TypedReader`.
   */
  read(wire: unknown, reader: Reader, tagged?: boolean): unknown;
}

/** The reading half of a link. */
export type Read = Link['read'];

/** What a call asks of a reader. */
export interface ReadOptions {
  readonly context?: unknown;
  readonly into?: unknown;
}

/** Links each shape of one schema, once. Alone it serves the built-in types: see `TypedLinker`. */
export class Linker<S extends Catalog = Catalog> {
  readonly #links = new WeakMap<Shape, Link>();
  /** Notes an object that is reached again under another type, or in a place that needs a tag. */
  declare revisited?: (
    writer: Writer,
    value: unknown,
    index: number,
    shape: Shape,
    tag?: boolean,
  ) => void;
  /** Takes over the issues of an error that a nested call has thrown, if it has any. */
  declare nested?: (walk: Walk, error: unknown) => boolean;
  /** Refuses what has been written, if a reader would. */
  declare verify?: (writer: Writer) => void;

  constructor(
    readonly schema: S,
    readonly limits: Limits,
  ) {}

  link(shape: Shape): Link {
    let link = this.#links.get(shape);
    if (link) return link;
    // It is filed before it is built, for a type that contains itself.
    this.#links.set(shape, (link = {} as Link));
    return Object.assign(link, this.build(shape));
  }

  protected build(shape: Shape): Link {
    return shape.link!(shape as never, this as never) as Link;
  }

  /** The value of a document, or a `DecodeError` thrown. */
  read(source: Source, shape: Shape, { into }: ReadOptions): unknown {
    if (into) throw new SchemaError('"into" needs a type, such as k.any');
    return decodeGraph(this, source, shape);
  }
}
