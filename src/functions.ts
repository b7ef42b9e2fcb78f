import { dataSource, safely, textSource, writeText, writeWire } from './calls.js';
import type { Infer, SomeType, UnknownCodec } from './codecs/codec.js';
import type { AnyCodec, Json } from './codecs/scalars.js';
import { builtIns } from './codecs/builtins/builtins.js';
import { ANY } from './codecs/builtins/shapes.js';
import type { Target } from './codecs/registry/engines.js';
import { isThunk } from './codecs/thunk.js';
import { LINKER } from './codecs/registry/registry.js';
import { Engine } from './engine/engine.js';
import { kindOf, SchemaError } from './errors.js';
import type { Input } from './formats/text.js';
import { DEFAULTS } from './limits.js';
import type {
  DecodeOptions,
  DecodeResult,
  EncodeOptions,
  FromWireOptions,
  Given,
  ToWireOptions,
  TypeOptions,
} from './options.js';

let builtIn: Target | undefined;

/** A codec brings all that it needs, so a program that has none bundles only the built-in types. */
function target({ type, view }: TypeOptions): Target {
  if (type === undefined)
    return (builtIn ??= { engine: new Engine(builtIns()[0], DEFAULTS), shape: ANY });
  if (isThunk(type)) return target({ type: type(), view });
  const follow = (type as UnknownCodec | null)?.[LINKER];
  if (follow) return follow(type, view);
  throw new SchemaError(`Expected a codec, got ${kindOf(type)}. A class needs a serializer.`);
}

/** `Serializer.encode`, for the built-in types and explicit codecs. */
export function encode<X extends SomeType = AnyCodec>(
  value: Given<X>,
  options: EncodeOptions<X> = {},
): string {
  return writeText(target(options), value, options);
}

/** `Serializer.decode`, for the built-in types and explicit codecs. */
export function decode<X extends SomeType = AnyCodec>(
  input: Input,
  options: DecodeOptions<X> = {},
): Infer<X> {
  const call = target(options);
  return call.engine.decode(textSource(call, input, options), call.shape, options) as Infer<X>;
}

/** `Serializer.safeDecode`, for the built-in types and explicit codecs. */
export function safeDecode<X extends SomeType = AnyCodec>(
  input: Input,
  options?: DecodeOptions<X>,
): DecodeResult<Infer<X>> {
  return safely(() => decode(input, options));
}

/** `Serializer.toWire`, for the built-in types and explicit codecs. */
export function toWire<X extends SomeType = AnyCodec>(
  value: Given<X>,
  options: ToWireOptions<X> = {},
): Json {
  return writeWire(target(options), value, options) as Json;
}

/** `Serializer.fromWire`, for the built-in types and explicit codecs. */
export function fromWire<X extends SomeType = AnyCodec>(
  data: unknown,
  options: FromWireOptions<X> = {},
): Infer<X> {
  const call = target(options);
  return call.engine.decode(dataSource(call, data, options), call.shape, options) as Infer<X>;
}
