import type { Limits } from '../limits.js';
import type { Catalog } from '../shapes/catalog.js';
import type { Bag, Shape, Slot, StructShape } from '../shapes/shape.js';
import type { Reader } from './read/reader.js';
import type { Write } from './write/writer.js';

/**
 * Makes a value of wire data, or gives a `Missing`. `tagged` says that the caller chose this shape by
 * the data's `$type`.
 */
export type Read = (wire: unknown, reader: Reader, tagged?: boolean) => unknown;

/** A shape, as two closures. Call them through the link: a struct swaps in faster ones on first use. */
export interface Link {
  write: Write;
  read: Read;
  /** A relation says whether it writes this very value as a record, rather than its key. */
  copies?(value: unknown): boolean;
}

/** How a linker departs from what the shapes say. */
export interface LinkOptions {
  /** Whether field loops are generated code, where the host allows. */
  readonly compile?: boolean;
  /** Replaces the links of some shapes. */
  readonly override?: (shape: Shape, linker: Linker) => Link | undefined;
  /** Leaves out a field that is `undefined` even if it has a default, so that reading applies that. */
  readonly useDefaults?: boolean;
  /** Reads records that have the same key as the separate objects that they were. */
  readonly keepsCopies?: boolean;
  /** Replaces the slots of each struct. */
  readonly slots?: (shape: StructShape) => readonly Slot[];
}

/** Links each shape of one schema, once. */
export class Linker<S extends Catalog = Catalog> {
  readonly #links = new WeakMap<Shape, Link>();

  constructor(
    readonly schema: S,
    readonly limits: Limits,
    readonly options: LinkOptions = {},
  ) {}

  link(shape: Shape): Link {
    let link = this.#links.get(shape);
    if (link) return link;
    // It is filed before it is built, for a type that contains itself.
    this.#links.set(shape, (link = { write: undefined!, read: undefined! }));
    return Object.assign(
      link,
      this.options.override?.(shape, this) ?? (shape.link!(shape as never, this as never) as Link),
    );
  }

  /** Only declared types have stubs. */
  readStub?(wire: Bag, shape: Shape, reader: Reader): unknown;

  slotsOf(shape: StructShape): readonly Slot[] {
    return this.options.slots?.(shape) ?? shape.slots;
  }
}
