import { dataSource, expanded, safely, textSource, writeText, writeWire } from './calls.js';
import type { Infer, SomeType, UnknownCodec } from './codecs/codec.js';
import { Engines } from './codecs/registry/engines.js';
import { assertOptions } from './codecs/options.js';
import { register, replace } from './codecs/registry/registration.js';
import { any, type AnyCodec, type Json } from './codecs/scalars.js';
import { Schema } from './codecs/registry/schema.js';
import type { Description } from './shapes/shape.js';
import { Cloner } from './engine/typed/clone.js';
import { Comparer } from './engine/typed/equals.js';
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
import { withPlainResults } from './trpc.js';

/** A registry of codecs, and the calls that use it. Its methods need no `this`. */
export interface Serializer {
  readonly limits: Limits;
  /** Adds codecs, also after first use. */
  register(...codecs: UnknownCodec[]): Serializer;
  /** Like `register`, but a codec takes the place of one with its name or class, as hot reloading needs. */
  replace(...codecs: UnknownCodec[]): Serializer;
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
  describe(type: SomeType, options?: Pick<EncodeOptions, 'view' | 'expand'>): Description;
}

/** Makes an independent registry. */
export function createSerializer(options: SerializerOptions = {}): Serializer {
  assertOptions(
    'createSerializer',
    options,
    'codecs limits unknownKeys naming views stacks compile',
  );
  const limits = resolveLimits(options.limits);
  if (!['ignore', 'refuse', undefined].includes(options.unknownKeys)) {
    throw new SchemaError(`unknownKeys is 'ignore' or 'refuse'`);
  }
  if (options.views !== undefined && !Array.isArray(options.views)) {
    throw new SchemaError('views takes an array of names');
  }
  const engines = new Engines({ ...options }, limits);
  const { registry } = engines;
  let tools: Tools | undefined;
  const toolsOf = (): Tools => (tools ??= makeTools(engines));

  const serializer: Serializer = {
    limits,
    register: (...codecs) => change(register, codecs),
    replace: (...codecs) => change(replace, codecs),
    encode: (value, call = {}) => writeText(target(call), value, call),
    decode(input, call = {}) {
      const to = target(call);
      return to.engine.decode(textSource(to, input, call), to.shape, call) as never;
    },
    safeDecode: (input, call) => safely(() => serializer.decode(input, call)),
    async decodeAsync(input, call = {}) {
      const to = target(call);
      return (await to.engine.decodeAsync(textSource(to, input, call), to.shape, call)) as never;
    },
    toWire: (value, call = {}) => writeWire(target(call), value, call) as Json,
    fromWire(data, call = {}) {
      const to = target(call);
      return to.engine.decode(dataSource(to, data, call), to.shape, call) as never;
    },
    async fromWireAsync(data, call = {}) {
      const to = target(call);
      return (await to.engine.decodeAsync(dataSource(to, data, call), to.shape, call)) as never;
    },
    serialize: (value) => serializer.toWire(withPlainResults(value)),
    // tRPC passes `undefined` for a call that had no input.
    deserialize: (data) => (data === undefined ? data : serializer.fromWire(data)),
    clone(value, { type = any, context } = {}) {
      const { schema, cloner } = toolsOf();
      return cloner.clone(value, schema.shape(type), context) as never;
    },
    equals(one, other, call = {}) {
      const { schema, comparer } = toolsOf();
      return comparer.equals(one, other, schema.shape(call.type ?? any));
    },
    describe(type, call = {}) {
      const to = engines.target(type, call.view);
      const { named, subtype, registered } = to.engine.schema;
      return { shape: expanded(to, call), named, subtype, registered };
    },
  };

  function change(add: typeof register, codecs: readonly UnknownCodec[]): Serializer {
    tools = undefined;
    engines.clear();
    for (const codec of codecs) add(registry, codec);
    return serializer;
  }

  function target({ type = any, view }: TypeOptions): ReturnType<Engines['target']> {
    return engines.target(type, view);
  }

  return change(register, options.codecs ?? []);
}

interface Tools {
  readonly schema: Schema;
  readonly cloner: Cloner;
  readonly comparer: Comparer;
}

/** Cloning and comparing see every field, and make no document that a limit could apply to. */
function makeTools({ registry, settings, limits }: Engines): Tools {
  const schema = new Schema(registry, settings, [], true);
  const none = { maxSize: Infinity, maxObjects: Infinity, maxBigintDigits: Infinity };
  const setUp = [
    schema,
    { ...limits, ...none, maxRegExpCost: Infinity },
    settings.compile !== false,
  ] as const;
  return { schema, cloner: new Cloner(...setUp), comparer: new Comparer(...setUp) };
}
