import type { Description, Shape } from '../../../index.js';
import { hasFormat, innermost, select } from '../../../formats/index.js';
import { readXmlScalar } from '../../../formats/xml/index.js';
import { isBag } from '../wire.js';

/** The namespace of the types that `xsi:type` gives a scalar in an `Object` property. */
export const XS = 'http://www.w3.org/2001/XMLSchema';

const NUMBER: Shape = { kind: 'scalar', type: 'number' };
const BOOLEAN: Shape = { kind: 'scalar', type: 'boolean' };
const TAGS = new Map([
  ['Date', 'dateTime'],
  ['bigint', 'integer'],
  ['Uint8Array', 'base64Binary'],
]);
const FORMATS = new Map([
  ['date-time', 'dateTime'],
  ['date', 'date'],
  ['date-time-local', 'localDateTime'],
  ['epoch-millis', 'long'],
  ['byte', 'base64Binary'],
  ['decimal', 'decimal'],
  ['uuid', 'guid'],
]);

/** A string, a boolean or a number, tagged or not, as XML Schema spells it. Anything else has no text. */
export function spell(wire: unknown): string | undefined {
  if (isBag(wire) && wire.$type === 'number')
    return (wire.$value as string).replace('Infinity', 'INF');
  if (typeof wire === 'object') return undefined;
  return typeof wire === 'number' ? withoutExponent(wire) : `${wire as string}`;
}

/** `xs:decimal` allows no exponent, and `xs:double` needs none. */
function withoutExponent(value: number): string {
  const [, sign, digits, exponent] = /^(-?)([\d.]+)e(.+)/.exec(String(value)) ?? [];
  if (!digits) return Object.is(value, -0) ? '-0' : String(value);
  const all = digits.replace('.', '');
  return (
    sign +
    (+exponent > 0 ? all.padEnd(+exponent + 1, '0') : `0.${'0'.repeat(-1 - +exponent)}${all}`)
  );
}

/** Whether the declared type alone takes the text of a scalar back to it. */
export function readsBack(text: string, wire: unknown, declared: Shape): boolean {
  const back = readXmlScalar(text, declared);
  return (typeof back === 'string') === (typeof wire === 'string') && spell(back) === text;
}

/** The XML Schema type of a scalar, or of the `$value` under a built-in tag. */
export function schemaType(wire: unknown, tag: Shape | undefined): string | undefined {
  if (tag) {
    const isInstant = tag.kind === 'convert' && tag.format === 'date-time';
    if (tag.name === 'Date' && (!isInstant || wire === 'Invalid Date')) return undefined;
    const isLong = tag.name === 'bigint' && fitsLong(BigInt(wire as string));
    return isLong ? 'long' : TAGS.get(tag.name!);
  }
  if (typeof wire === 'string' || typeof wire === 'boolean') return typeof wire;
  return typeof wire === 'number' && Object.is(wire, wire | 0) ? 'int' : 'double';
}

/** The XML Schema type that is nearest to a declared one, if that is a scalar without a class of the user's. */
export function declaredSchemaType(declared: Shape): string | undefined {
  const form = innermost(declared);
  if (form.kind !== 'scalar') return undefined;
  const format = [...FORMATS.keys()].find((each) => hasFormat(declared, each));
  return (
    FORMATS.get(format!) ??
    { integer: 'int', number: 'double', bigint: 'long' }[form.type as string] ??
    form.type
  );
}

function fitsLong(value: bigint): boolean {
  return BigInt.asIntN(64, value) === value;
}

/** The wire data of text with an XML Schema type, if we know that type. */
export function readTyped(
  type: string,
  text: string,
  declared: Shape,
  types: Description,
): unknown {
  if (type === 'string' || type === 'decimal') return text;
  if (type === 'boolean') return typed(readXmlScalar(text, BOOLEAN));
  if (type === 'dateTime') return { $type: 'Date', $value: text.trim() };
  if (type === 'base64Binary') return { $type: 'Uint8Array', $value: text.trim() };
  if (type === 'long' || type === 'integer') {
    const wire = { $type: 'bigint', $value: text.trim() };
    if (select(types, declared, wire).kind === 'scalar') return wire;
  } else if (!/^(int|short|byte|double|float|unsigned(Int|Short|Byte))$/.test(type))
    return undefined;
  const number = typed(readXmlScalar(text, NUMBER));
  return isBag(number) && innermost(declared).kind === 'json' ? undefined : number;
}

function typed(wire: unknown): unknown {
  return typeof wire === 'string' ? undefined : wire;
}
