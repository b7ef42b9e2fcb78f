import { DecodeError, SchemaError, withinHost } from '../errors.js';
import type { Limits } from '../limits.js';
import type { Catalog } from '../shapes/catalog.js';
import type { Shape } from '../shapes/shape.js';
import type { Conventions } from './conventions.js';
import { Linker } from './link.js';
import { ROOT } from './place.js';
import { Deferred, Definition, Hole, valueOf } from './read/deferred.js';
import { readDocument } from './read/document.js';
import { Reader } from './read/reader.js';
import { settle } from './read/settle.js';
import { type ReadOptions, type Source, wireSource } from './read/source.js';
import { type Encoded, encodeGraph, type WriteOptions } from './write/encode.js';
import { Identity } from './write/identities.js';
import { Writer } from './write/writer.js';

/** Writes and reads whole graphs of the built-in types. `TypedEngine` adds what users' types need. */
export class Engine<S extends Catalog = Catalog> extends Linker<S> {
  /**
   * V8 forgets an object layout when a full collection finds no object that has it, and throws away the
   * optimised code that relies on it. Ours live only during a call, so one of each is kept here.
   */
  readonly specimens = [
    new Writer(this.limits, 0),
    new Identity(null, {}, { kind: 'any' }, undefined),
    new Reader(this.limits, wireSource(null)),
    new Hole(
      new Deferred(ROOT),
      new Definition(ROOT),
      JSON.parse('{"$ref":""}'),
      String,
      undefined,
    ),
  ];

  /** The wire data of a value, or an `EncodeError` thrown. */
  encode(value: unknown, shape: Shape, options: WriteOptions, format?: Conventions): Encoded {
    return encodeGraph(value, shape, this, options, format);
  }

  /** The compact JSON of a value, if its type has a shortcut that takes it. */
  print?(value: unknown, shape: Shape, options: WriteOptions, limits: Limits): string | undefined;

  /** The value of a document, or a `DecodeError` thrown. */
  decode(source: Source, shape: Shape, { into }: ReadOptions): unknown {
    if (into) throw new SchemaError('"into" needs a type, such as k.any');
    return withinHost(DecodeError, () => {
      const reader = new Reader(this.limits, source);
      const result = readDocument(reader, this, shape, this.link(shape).read);
      reader.assertClean();
      settle(reader);
      reader.assertClean();
      return valueOf(result);
    });
  }
}
