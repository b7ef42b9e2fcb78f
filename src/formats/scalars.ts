/* Numbers, booleans and members of enums as text, as XML and query strings have them. */
import { enumKey, hasFormat, innermost } from '../shapes/inspect.js';
import type { EnumShape, Shape, UnionShape } from '../shapes/shape.js';

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?$/;
const SPECIAL = new Map([
  ['NaN', 'NaN'],
  ['INF', 'Infinity'],
  ['+INF', 'Infinity'],
  ['-INF', '-Infinity'],
  ['Infinity', 'Infinity'],
  ['-Infinity', '-Infinity'],
]);

/** A boolean, a number or the `$value` of a tagged number, as XML Schema spells it. */
export function spellScalar(value: unknown): string {
  if (typeof value === 'string') return value.replace('Infinity', 'INF');
  return Object.is(value, -0) ? '-0' : String(value);
}

/** Whether a shape leaves the JSON type of its data open, so that XML must state it. */
export function isOpen(shape: Shape): boolean {
  const { kind } = innermost(shape);
  return kind === 'any' || kind === 'union' || kind === 'json';
}

/** Whether the declared type alone takes this text back to this number or boolean. */
export function readsBack(text: string, wire: unknown, declared: Shape): boolean {
  return !isOpen(declared) && Object.is(readScalar(text, declared), wire);
}

/** The wire number that text spells. Other text is returned as it is, for the engine to refuse. */
export function readNumber(text: string): unknown {
  let whole = text.length && text.length < 16 ? 0 : -1;
  for (let i = 0; i < text.length && whole >= 0; i++) {
    const digit = text.charCodeAt(i) - 48;
    whole = digit >= 0 && digit <= 9 ? whole * 10 + digit : -1;
  }
  if (whole >= 0) return whole;
  const trimmed = text.trim();
  if (!DECIMAL.test(trimmed))
    return SPECIAL.has(trimmed) ? { $type: 'number', $value: SPECIAL.get(trimmed) } : text;
  const value = Number(trimmed);
  const long = Number.isFinite(value) && !Number.isSafeInteger(value) && !/[.eE]/.test(trimmed);
  return long ? BigInt(trimmed) : value;
}

/** The same for a boolean. */
export function readBoolean(text: string): unknown {
  const word = text.trim();
  return word === 'true' || word === '1' ? true : word === 'false' || word === '0' ? false : text;
}

/** The wire value that text stands for where `declared` is expected. */
export function readScalar(text: string, declared: Shape): unknown {
  const shape = innermost(declared);
  if (shape.kind === 'enum')
    return firstOf(text, (wire) => accepts(shape, wire)) ?? unknownMember(text, shape);
  if (shape.kind === 'union' && shape.relation) return readScalar(text, shape.relation.key);
  if (shape.kind === 'union') return firstOf(text, (wire) => admits(shape, wire)) ?? text;
  if (shape.kind !== 'scalar') return saysBoolean(declared) ? readBoolean(text) : text;
  if (shape.type === 'string') return hasFormat(declared) ? text.trim() : text;
  return shape.type === 'bigint'
    ? text.trim()
    : shape.type === 'boolean'
      ? readBoolean(text)
      : readNumber(text);
}

/** The first reading of text that passes, the literal one before any other. */
function firstOf(text: string, passes: (wire: unknown) => boolean): unknown {
  return passes(text) ? text : [text.trim(), readNumber(text), readBoolean(text)].find(passes);
}

function accepts(shape: EnumShape, wire: unknown): boolean {
  return shape.accepted.has(enumKey(shape, wire));
}

function admits(shape: UnionShape, wire: unknown): boolean {
  return shape.byWire(wire) !== undefined;
}

function unknownMember(text: string, { written }: EnumShape): unknown {
  return [...written.values()].every((form) => typeof form === 'number') ? readNumber(text) : text;
}

function saysBoolean(shape: Shape): boolean {
  return !!shape.xml?.boolean || ('base' in shape && saysBoolean(shape.base));
}

/** `readScalar` for one type, with the commonest worked out beforehand. */
export function scalarReader(declared: Shape): (text: string) => unknown {
  const shape = innermost(declared);
  if (shape.kind === 'scalar') {
    if (shape.type === 'string' && !hasFormat(declared)) return (text) => text;
    if (shape.type === 'string' || shape.type === 'bigint') return (text) => text.trim();
    return shape.type === 'boolean' ? readBoolean : readNumber;
  }
  if (shape.kind !== 'enum') return (text) => readScalar(text, declared);
  return (text) => (shape.accepted.has(text) ? text : readScalar(text, declared));
}
