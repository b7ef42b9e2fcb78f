import type { Description, KeepDigits, Shape } from '../shapes/shape.js';
import type { Limits } from '../limits.js';

/** What a format may consult: the declared type's shape, the registry and the limits. */
export interface FormatContext extends Description {
  readonly limits: Limits;
}

/** What a format is told when it writes. */
export interface WriteContext extends FormatContext {
  readonly pretty: boolean;
  /** Whether the data holds a -0, or an `$id` beside an integer key that JavaScript lists first. */
  readonly irregular: boolean;
}

/** What a format is told when it reads. */
export interface ReadContext extends FormatContext {
  /**
   * Hands over a definition whose type only a reference to it can tell: one in an unknown field, or
   * in `$defs`. If it is referred to, `read` is called with the shape to read it as. The value of a
   * `stub` gets only the fields whose keys its wire data has.
   */
  defer(
    id: string,
    type: string | undefined,
    read: (shape: Shape) => unknown,
    stub?: boolean,
  ): void;
  /** @internal Set for a JSON Merge Patch, in which a null at any depth differs from an absent key. */
  readonly merging?: boolean;
  /** @internal */
  digitsFor?(shape: Shape, text: string): KeepDigits | undefined;
}

/**
 * A way to spell wire data as text. Wire data is the JSON format's data, `$id` and `$ref` included.
 * In it, a property that is `undefined` is absent, and a `bigint` is an integer too long for a double.
 */
export interface Format {
  /** Such as `application/json`. */
  readonly mediaType: string;
  /** Set if it has no place for `$defs`. Each object then stands where it is first reached, however deep. */
  readonly inline?: boolean;
  /** Set if it has no references. A shared object is then repeated, and a cycle is refused. */
  readonly tree?: boolean;
  /** Set if a reference back to an enclosing object may be declared with fewer fields than that has. */
  readonly narrowBackReferences?: boolean;
  /** Throws `EncodeError` for data that it cannot spell. It must not change `wire`, parts of which may be one object. */
  write(wire: unknown, context: WriteContext): string;
  /** Throws `DecodeError` for malformed text. Validation is left to the engine. */
  read(text: string, context: ReadContext): unknown;
  /** Like `write` for `toWire`, if the format is JSON. It gives what `JSON.stringify` turns into a document. */
  writeData?(wire: unknown, context: WriteContext): unknown;
  /** Like `read` for `fromWire`, given what `JSON.parse` has made of a document. It must not change that. */
  readData?(data: unknown, context: ReadContext): unknown;
  /** The encoding that a document declares for itself, given its first bytes read as ASCII. */
  declaredEncoding?(head: string): string | undefined;
}
