import type { Infer, SomeType, UnknownCodec } from './codecs/codec.js';
import type { Naming } from './codecs/structs/naming.js';
import type { References } from './engine/write/encode.js';
import type { DecodeError } from './errors.js';
import type { Format } from './formats/format.js';
import type { Limits } from './limits.js';

/** How a serializer is set up. */
export interface SerializerOptions {
  readonly codecs?: readonly UnknownCodec[];
  readonly limits?: Partial<Limits>;
  /** What a key that no field declares does on reading. `ignore` by default. */
  readonly unknownKeys?: 'ignore' | 'refuse';
  /** Derives keys on the wire from the names of declared properties. */
  readonly naming?: Naming;
  /** All the views that there are. If given, any other in a call or in a field is a `SchemaError`. */
  readonly views?: readonly string[];
  /** `false` leaves the `stack` of errors out of what is written. */
  readonly stacks?: boolean;
  /** `false` never generates code, as a Content-Security-Policy may require. */
  readonly compile?: boolean;
}

/** The type of a call's value, and the fields that it sees. */
export interface TypeOptions<X extends SomeType = SomeType> {
  /** A codec or a registered class. Without it the data describes itself, as `k.any`. */
  readonly type?: X;
  /** Shows the fields that name this view, or one of these. */
  readonly view?: string | readonly string[];
}

/** Options of `toWire`. */
export interface ToWireOptions<X extends SomeType = SomeType> extends TypeOptions<X> {
  /**
   * `preserve`, the default, writes each object once. `cycles` repeats shared objects, and refers
   * only to close a cycle. `none` repeats them, and refuses a cycle.
   */
  readonly references?: References;
  /** The relations to write as records rather than as keys, such as `['author.books']`. */
  readonly expand?: readonly string[];
  /** Sorts keys and the members of Sets and Maps, so that equal values give equal text. */
  readonly canonical?: boolean;
  /** Overrides `limits.maxNesting`, for a reader with a limit of its own. */
  readonly maxNesting?: number;
  /** Native JSON by default. `toWire` takes only that and the JSON dialects. */
  readonly format?: Format;
}

/** Options of `encode`. */
export interface EncodeOptions<X extends SomeType = SomeType> extends ToWireOptions<X> {
  readonly pretty?: boolean;
  /** Lowers `limits.maxSize` for this call. */
  readonly maxSize?: number;
}

/** Options of `fromWire`. */
export interface FromWireOptions<X extends SomeType = SomeType> extends TypeOptions<X> {
  /** Holds the lookups of references and the services, and is passed to `afterDecode`. */
  readonly context?: object;
  /** Assigns the keys that are present to this object. If there is any issue, it is left as it was. */
  readonly into?: NoInfer<Infer<X>> & object;
  /** With `into`: reads a JSON Merge Patch, in which nested objects are merged and `null` removes. */
  readonly merge?: boolean;
  /** Native JSON by default. `fromWire` takes only that and the JSON dialects. */
  readonly format?: Format;
}

/** Options of `decode`. */
export interface DecodeOptions<X extends SomeType = SomeType> extends FromWireOptions<X> {
  /** The encoding of bytes, where a transport names it. A byte-order mark overrules it. */
  readonly encoding?: string;
}

/** What `safeDecode` returns. */
export type DecodeResult<T> =
  { readonly ok: true; readonly value: T } | { readonly ok: false; readonly error: DecodeError };

/** A value to write as type `X`. It takes no part in inferring `X`, and may be read-only. */
export type Given<X> = NoInfer<Infer<X> | Frozen<Infer<X>>>;

type Frozen<T> = T extends readonly unknown[] | Record<string, unknown>
  ? { readonly [K in keyof T]: Frozen<T[K]> }
  : T;
