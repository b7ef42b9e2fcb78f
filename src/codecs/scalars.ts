import { linkEnum } from '../engine/links/enum.js';
import { linkJson } from '../engine/links/json.js';
import { linkInteger } from '../engine/links/scalar.js';
import { SchemaError } from '../errors.js';
import { isWireScalar } from '../shapes/keys.js';
import { BYTES } from './builtins/binary.js';
import { ANY, BIGINT, BOOLEAN, NUMBER, STRING } from './builtins/shapes.js';
import { type Codec, leaf } from './codec.js';
import type { WireScalar } from '../shapes/shape.js';

/** Any string, even one that is not valid Unicode. */
export const string: Codec<string> = /* @__PURE__ */ leaf(STRING);

/** Any number. NaN, the infinities and -0 are tagged, since JSON has no spelling for them. */
export const number: Codec<number> = /* @__PURE__ */ leaf(NUMBER);

/** A whole number that a double holds exactly. */
export const integer: Codec<number> = /* @__PURE__ */ leaf({
  kind: 'scalar',
  type: 'integer',
  link: linkInteger,
});

/** `true` or `false`. */
export const boolean: Codec<boolean> = /* @__PURE__ */ leaf(BOOLEAN);

/** Written as a string of digits; read from that, or exactly from a JSON integer. */
export const bigint: Codec<bigint> = /* @__PURE__ */ leaf(BIGINT);

/** A Uint8Array as base64. A Buffer is written the same way, and is read as a Uint8Array. */
export const bytes: Codec<Uint8Array> = /* @__PURE__ */ leaf(BYTES);

/** Whatever the serializer knows, tagged on the wire where JSON alone would not say what it is. */
export const any = /* @__PURE__ */ leaf(ANY) as AnyCodec;

/** The type of `any`, which a field of every type accepts. */
export interface AnyCodec extends Codec<unknown> {
  readonly kind: 'any';
}

/** What `JSON.parse` returns. */
export type Json = WireScalar | Json[] | { [key: string]: Json };

/** Someone else's JSON, passed through untouched: its `$id` and `$ref` keys are only data. */
export const json: Codec<Json> = /* @__PURE__ */ leaf({ kind: 'json', link: linkJson });

/** Exactly one of the given values. */
export function literal<const V extends readonly [WireScalar, ...WireScalar[]]>(
  ...values: V
): Codec<V[number]> {
  if (!values.length || !values.every(isWireScalar)) {
    throw new SchemaError('k.literal takes strings, finite numbers, booleans and null');
  }
  const table = new Map(values.map((value) => [value, value]));
  return leaf({ kind: 'enum', written: table, accepted: table, link: linkEnum });
}
