import type { Schema } from '../codecs/schema.js';
import type { Shape } from '../shapes/shape.js';
import { linkAny, linkUnion } from './links/choice.js';
import { linkCheck, linkConvert } from './links/convert.js';
import { linkJson } from './links/json.js';
import { linkList } from './links/list.js';
import { linkEnum, linkOptional, linkScalar } from './links/scalar.js';
import { structReader } from './links/struct-read.js';
import { structWriter } from './links/struct-write.js';
import type { Reader } from './reader.js';
import type { Writer } from './writer.js';

/**
 * Makes wire data of a value. A `tag` of `true` asks for `$type`, as the declared type does not
 * determine it. One of `false` vouches that the value has exactly this shape's class.
 */
export type Write = (value: unknown, writer: Writer, tag?: boolean) => unknown;

/**
 * Makes a value of wire data. `tagged` says that the caller chose this shape by the data's `$type`.
 * If the result is `FAILED` or `Pending`, the reader has a loose place.
 */
export type Read = (wire: unknown, reader: Reader, tagged?: boolean) => unknown;

/** A shape, as two closures. Call them through the link: a struct swaps in faster ones on first use. */
export interface Link {
  write: Write;
  read: Read;
}

/** Links each shape of one schema, once. */
export class Linker {
  readonly #links = new WeakMap<Shape, Link>();

  constructor(
    readonly schema: Schema,
    /** Whether field loops are generated code, where the host allows. */
    readonly compile: boolean,
    /** Replaces the links of some shapes. */
    readonly override?: (shape: Shape) => Link | undefined,
  ) {}

  link(shape: Shape): Link {
    const known = this.#links.get(shape);
    if (known) return known;
    // It is filed before it is built, for a type that contains itself.
    const link = { write: undefined, read: undefined } as unknown as Link;
    this.#links.set(shape, link);
    return Object.assign(link, this.override?.(shape) ?? this.#build(shape));
  }

  #build(shape: Shape): Link {
    switch (shape.kind) {
      case 'scalar':
        return linkScalar(shape);
      case 'enum':
        return linkEnum(shape);
      case 'optional':
        return linkOptional(shape, this);
      case 'list':
        return linkList(shape, this);
      case 'struct':
        return { write: structWriter(shape, this), read: structReader(shape, this) };
      case 'convert':
        return linkConvert(shape, this);
      case 'check':
        return linkCheck(shape, this);
      case 'union':
        return linkUnion(shape, this);
      case 'any':
        return linkAny(shape, this);
      case 'json':
        return linkJson();
    }
  }
}
