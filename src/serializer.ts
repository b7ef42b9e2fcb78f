import { safely, textSource, writeText, writeWire } from './calls.js';
import type { Infer, SomeType, UnknownCodec } from './codecs/codec.js';
import { Linkers, type Target } from './codecs/registry/linkers.js';
import { assertOptions } from './codecs/options.js';
import { register } from './codecs/registry/registration.js';
import { any, type AnyCodec, type Json } from './codecs/scalars.js';
import { Schema } from './codecs/registry/schema.js';
import type { Description } from './shapes/shape.js';
import { type Source, wireSource } from './engine/source.js';
import type { Linker } from './engine/link.js';
import { Copier } from './engine/typed/copy.js';
import { finishLater, finishNow, type Reading, startReading } from './engine/typed/reading.js';
import { SchemaError } from './errors.js';
import type { Input } from './formats/text.js';
import { type Limits, resolveLimits } from './limits.js';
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
  const limits = resolveLimits(options.limits);
  if (!['ignore', 'refuse', undefined].includes(options.unknownKeys)) {
    throw new SchemaError(`unknownKeys is 'ignore' or 'refuse'`);
  }
  const linkers = new Linkers({ ...options }, limits);
  const { registry, settings } = linkers;
  let copier: Copier<Schema> | undefined;
  const copying = (): Copier<Schema> =>
    (copier ??= new Copier(
      new Schema(registry, settings, [], true),
      limits,
      settings.compile !== false,
    ));

  const target = ({ type = any, view }: TypeOptions): Target => linkers.target(type, view);

  function start(call: FromWireOptions, source: (linker: Linker) => Source): Reading {
    const [linker, shape] = target(call);
    return startReading(linker, source(linker), shape, call);
  }
  const startText = (input: Input, call: DecodeOptions = {}): Reading =>
    start(call, (linker) => textSource(linker, input, call));
  const startWire = (data: unknown, call: FromWireOptions = {}): Reading =>
    start(call, () => wireSource(data));

  const serializer: Serializer = {
    limits,
    register(...codecs) {
      copier = undefined;
      linkers.clear();
      for (const codec of codecs) register(registry, codec);
      return serializer;
    },
    encode: (value, call = {}) => writeText(...target(call), value, call),
    decode: (input, call) => finishNow(startText(input, call)) as never,
    safeDecode: (input, call) => safely(() => serializer.decode(input, call)),
    decodeAsync: async (input, call) => (await finishLater(startText(input, call))) as never,
    toWire: (value, call = {}) => writeWire(...target(call), value, call) as Json,
    fromWire: (data, call) => finishNow(startWire(data, call)) as never,
    fromWireAsync: async (data, call) => (await finishLater(startWire(data, call))) as never,
    serialize: (value) => serializer.toWire(value),
    // tRPC passes `undefined` for a call that had no input.
    deserialize: (data) => (data === undefined ? data : serializer.fromWire(data)),
    clone: (value, { type = any, context } = {}) =>
      copying().clone(value, copying().schema.shape(type), context) as never,
    equals: (one, other, call = {}) =>
      copying().equals(one, other, copying().schema.shape(call.type ?? any)),
    describe(type, call = {}) {
      const { schema } = linkers.of(call.view);
      const { named, subtype, registered } = schema;
      return { shape: schema.shape(type), named, subtype, registered };
    },
  };
  for (const codec of options.codecs ?? []) register(registry, codec);
  return serializer;
}
