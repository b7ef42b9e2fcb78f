import { safely, shapeFor, textSource, writeText, writeWire } from './calls.js';
import type { Infer, SomeType, UnknownCodec } from './codecs/codec.js';
import type { AnyCodec, Json } from './codecs/scalars.js';
import { Directory } from './codecs/directory.js';
import { LINKER, Registry } from './codecs/registry.js';
import { Linker } from './engine/link.js';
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

let builtIn: Linker<Directory> | undefined;

/** A codec brings all that it needs, so a program that has none bundles only the built-in types. */
function linkerFor({ type, view }: TypeOptions): Linker<Directory> {
  return (
    (type as UnknownCodec | undefined)?.[LINKER]?.(view) ??
    (builtIn ??= new Linker(new Directory(new Registry()), DEFAULTS))
  );
}

/** `Serializer.encode`, for the built-in types and explicit codecs. */
export function encode<X extends SomeType = AnyCodec>(
  value: Given<X>,
  options: EncodeOptions<X> = {},
): string {
  return writeText(linkerFor(options), value, options);
}

/** `Serializer.decode`, for the built-in types and explicit codecs. */
export function decode<X extends SomeType = AnyCodec>(
  input: Input,
  options: DecodeOptions<X> = {},
): Infer<X> {
  const linker = linkerFor(options);
  const source = textSource(linker, input, options);
  return linker.read(source, shapeFor(linker, options), options) as Infer<X>;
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
  return writeWire(linkerFor(options), value, options) as Json;
}

/** `Serializer.fromWire`, for the built-in types and explicit codecs. */
export function fromWire<X extends SomeType = AnyCodec>(
  data: unknown,
  options: FromWireOptions<X> = {},
): Infer<X> {
  const linker = linkerFor(options);
  return linker.read(() => data, shapeFor(linker, options), options) as Infer<X>;
}
