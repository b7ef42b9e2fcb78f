export { decode, encode, fromWire, safeDecode, toWire } from './functions.js';
export { createSerializer, type Serializer } from './serializer.js';
export { DecodeError, EncodeError, type Issue, type IssueCode, SchemaError } from './errors.js';
export { jsonFormat } from './formats/json/format.js';

export {
  any,
  bigint,
  boolean,
  bytes,
  integer,
  json,
  literal,
  number,
  string,
} from './codecs/scalars.js';
export { check, uuid } from './codecs/check.js';
export { entity, value } from './codecs/structs/classes.js';
export { convert } from './codecs/convert.js';
export { date, dateAssumingUtc, dateOnly, epochMillis, epochSeconds } from './codecs/dates.js';
export { enumeration } from './codecs/enumeration.js';
export { reference, service } from './codecs/external.js';
export { field } from './codecs/structs/field.js';
export { array, map, set, tuple } from './codecs/lists.js';
export { dictionary, object, record } from './codecs/structs/objects.js';
export { lazy, nullable, optional } from './codecs/optional.js';
export { bitmask, booleanAs, flags, joined } from './codecs/packed.js';
export { union } from './codecs/union.js';
export { migration, versions } from './codecs/structs/versions.js';

export type { Codec, Infer, SomeType, Type } from './codecs/codec.js';
export type { Enumeration } from './codecs/enumeration.js';
export type { Field } from './codecs/structs/field.js';
export type { AnyCodec, Json } from './codecs/scalars.js';
export type { ClassOf, Description, FieldShape, Shape } from './shapes/shape.js';
export type { Format, ReadContext, WriteContext } from './formats/format.js';
export type { Limits } from './limits.js';
export type {
  DecodeOptions,
  DecodeResult,
  EncodeOptions,
  Given,
  SerializerOptions,
} from './options.js';
