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
export {
  date,
  dateAssumingUtc,
  dateOnly,
  epochMillis,
  epochSeconds,
  localDateTime,
} from './codecs/dates.js';
export { decimal } from './decimal.js';
export { enumeration } from './codecs/enumeration.js';
export { reference, service } from './codecs/external.js';
export { relation, type RelationOptions } from './codecs/relations/relation.js';
export { type DerivedOptions, omit, partial, pick } from './codecs/structs/derived.js';
export { field } from './codecs/structs/field.js';
export { array, map, set, tuple } from './codecs/lists.js';
export { dictionary, object, record } from './codecs/structs/objects.js';
export { lazy, nullable, optional } from './codecs/optional.js';
export { bitmask, type BitmaskOptions, flags } from './codecs/bits.js';
export { booleanAs, joined } from './codecs/packed.js';
export { union } from './codecs/union.js';
export { migration, versions } from './codecs/structs/versions.js';

export type {
  Codec,
  Infer,
  SomeType,
  Type,
  Typed,
  UnknownCodec,
  Unwrapped,
} from './codecs/codec.js';
export type { EnumOptions, Enumeration } from './codecs/enumeration.js';
export type { Field, FieldOptions, Fields, UnknownField } from './codecs/structs/field.js';
export type { AnyCodec, Json } from './codecs/scalars.js';
export type {
  CheckShape,
  ClassOf,
  Constraints,
  ConvertShape,
  Description,
  EnumShape,
  FieldShape,
  FieldXml,
  ListShape,
  OpenShape,
  OptionalShape,
  Relation,
  ScalarShape,
  Shape,
  StructShape,
  TypeXml,
  UnionShape,
} from './shapes/shape.js';
export type { Format, ReadContext, WriteContext } from './formats/format.js';
export type { Limits } from './limits.js';
export type {
  DecodeOptions,
  DecodeResult,
  EncodeOptions,
  FromWireOptions,
  Given,
  SerializerOptions,
  ToWireOptions,
  TypeOptions,
} from './options.js';
export type { CheckOptions } from './codecs/check.js';
export type { ClassOptions, EntityOptions } from './codecs/structs/class-types.js';
export type { Mapping } from './codecs/convert.js';
export type { ReferenceOptions } from './codecs/external.js';
export type { ObjectOptions, ValuesOf } from './codecs/structs/objects.js';
export type { UnionOptions } from './codecs/union.js';
export type { Migration } from './codecs/structs/versions.js';
export type { Versioning } from './codecs/structs/struct.js';
export type { Input } from './formats/text.js';
