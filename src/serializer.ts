import type { Infer, SomeType, UnknownCodec } from './codecs/codec.js';
import { assertOptions } from './codecs/options.js';
import { any, type AnyCodec, type Json } from './codecs/scalars.js';
import { Schema } from './codecs/schema.js';
import type { Description } from './shapes/shape.js';
import { Core, failure, finishNow, type Reading } from './core.js';
import { Copier } from './engine/copy.js';
import type { Input } from './formats/text.js';
import type { Limits } from './limits.js';
import type {
  DecodeOptions,
  DecodeResult,
  EncodeOptions,
  FromWireOptions,
  Given,
  SerializerOptions,
  ToWireOptions,
  TypeOptions,
} from './options.js';

/** A registry of codecs, and the calls that use it. Its methods need no `this`. */
export interface Serializer {
  readonly limits: Limits;
  /** Adds codecs, also after first use. */
  register(...codecs: UnknownCodec[]): Serializer;
  /** Writes a value as text, or throws `EncodeError`. */
  encode<X extends SomeType = AnyCodec>(value: Given<X>, options?: EncodeOptions<X>): string;
  /** Reads and validates text or bytes, or throws `DecodeError`. */
  decode<X extends SomeType = AnyCodec>(input: Input, options?: DecodeOptions<X>): Infer<X>;
  /** Like `decode`, but returns a `DecodeError` instead of throwing it. */
  safeDecode<X extends SomeType = AnyCodec>(
    input: Input,
    options?: DecodeOptions<X>,
  ): DecodeResult<Infer<X>>;
  /** Like `decode`, for a context whose lookups return promises. */
  decodeAsync<X extends SomeType = AnyCodec>(
    input: Input,
    options?: DecodeOptions<X>,
  ): Promise<Infer<X>>;
  /** Like `encode`, to plain JSON data that shares nothing with the value. */
  toWire<X extends SomeType = AnyCodec>(value: Given<X>, options?: ToWireOptions<X>): Json;
  /** Like `decode`, from plain JSON data, which it never changes. */
  fromWire<X extends SomeType = AnyCodec>(data: unknown, options?: FromWireOptions<X>): Infer<X>;
  /** Like `fromWire`, for a context whose lookups return promises. */
  fromWireAsync<X extends SomeType = AnyCodec>(
    data: unknown,
    options?: FromWireOptions<X>,
  ): Promise<Infer<X>>;
  /** `toWire` and `fromWire` without a type, under the names that a tRPC transformer has. */
  serialize(value: unknown): Json;
  deserialize(data: unknown): unknown;
  /** A deep copy of every declared field. Immutable values, services and references by key are shared. */
  clone<T>(value: T, options?: { readonly type?: SomeType; readonly context?: object }): T;
  /** Whether two graphs have equal declared fields and share their objects in the same way. */
  equals<X extends SomeType = AnyCodec>(
    one: Given<X>,
    other: Given<X>,
    options?: { readonly type?: X },
  ): boolean;
  /** A type's resolved shape, for tools that derive something from it. */
  describe(type: SomeType, options?: Pick<TypeOptions, 'view'>): Description;
}

/** Makes an independent registry. */
export function createSerializer(options: SerializerOptions = {}): Serializer {
  assertOptions('createSerializer', options, 'codecs limits unknownKeys naming compile');
  const core = new Core({ ...options });
  let copier: Copier | undefined;
  const copying = (): Copier =>
    (copier ??= new Copier(
      new Schema(core.registry, core.options, [], true),
      options.compile !== false,
      core.limits,
    ));

  const serializer: Serializer = {
    limits: core.limits,
    register(...codecs) {
      copier = undefined;
      core.register(codecs);
      return serializer;
    },
    encode: (value, call = {}) => core.encode(value, call),
    decode: (input, call = {}) => finishNow(core.startDecoding(input, call)) as never,
    safeDecode(input, call) {
      try {
        return { ok: true, value: serializer.decode(input, call) };
      } catch (error) {
        return failure(error);
      }
    },
    decodeAsync: async (input, call = {}) =>
      (await finishLater(core.startDecoding(input, call))) as never,
    toWire: (value, call = {}) => core.toWire(value, call).wire as Json,
    fromWire: (data, call = {}) => finishNow(core.startReading(data, call)) as never,
    fromWireAsync: async (data, call = {}) =>
      (await finishLater(core.startReading(data, call))) as never,
    serialize: (value) => serializer.toWire(value),
    // tRPC passes `undefined` for a call that had no input.
    deserialize: (data) => (data === undefined ? data : serializer.fromWire(data)),
    clone: (value, { type = any, context } = {}) =>
      copying().clone(value, copying().schema.shape(type), context) as never,
    equals: (one, other, call = {}) =>
      copying().equals(one, other, copying().schema.shape(call.type ?? any)),
    describe(type, call = {}) {
      const { schema } = core.linker(call);
      const { named, subtype, registered } = schema;
      return { shape: schema.shape(type), named, subtype, registered };
    },
  };
  return serializer;
}

async function finishLater({ batches, finish }: Reading): Promise<unknown> {
  const answers = await Promise.all(batches.map(({ answer }) => answer));
  batches.forEach(({ accept }, index) => accept(answers[index]));
  return finish();
}
