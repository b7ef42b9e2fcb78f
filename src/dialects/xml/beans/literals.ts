import { quote } from '../../../formats/index.js';
import {
  escapeXmlText,
  findNonXmlCharacter,
  parseXml,
  type XmlElement,
} from '../../../formats/xml/index.js';
import { attributeOf, hasText, type Input } from './input.js';

/** A primitive, a string or null. A `long` is a bigint. */
export type Literal = string | number | bigint | boolean | null;

const BITS = new Map([
  ['byte', 8],
  ['short', 16],
  ['int', 32],
  ['long', 64],
]);

// Java reads a leading zero as octal, and XMLEncoder never writes one.
const INTEGER = /^[+-]?(0|[1-9]\d{0,18})$/;
const DECIMAL = /^(NaN|[+-]?(Infinity|(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?))$/;

/** The value of an element such as `<int>` or `<string>`. */
export function readLiteral(element: XmlElement, input: Input): Literal {
  if (element.name === 'string') return readString(element, input);
  const value = element.children.length ? undefined : parse(element);
  if (value !== undefined) return value;
  const got = quote(attributeOf(element, 'code') ?? element.text);
  return input.refuse(element, 'invalid_value', `Expected a Java ${element.name}, got ${got}`);
}

function parse(element: XmlElement): Literal | undefined {
  const { name, text } = element;
  if (name === 'null') return hasText(element) ? undefined : null;
  if (name === 'boolean') return /^(true|false)$/i.test(text) ? text.length === 4 : undefined;
  if (name === 'char') {
    const code = attributeOf(element, 'code');
    if (code === undefined) return text.length === 1 ? text : undefined;
    const valid = !text && /^#[\da-f]{1,4}$/i.test(code);
    return valid ? String.fromCharCode(parseInt(code.slice(1), 16)) : undefined;
  }
  const bits = BITS.get(name);
  if (!bits) return DECIMAL.test(text) ? Number(text) : undefined;
  if (!INTEGER.test(text) || !fits(BigInt(text), bits)) return undefined;
  return bits === 64 ? BigInt(text) : Number(BigInt(text));
}

function fits(value: bigint, bits: number): boolean {
  return BigInt.asIntN(bits, value) === value;
}

function readString(element: XmlElement, input: Input): string {
  const { children, text, offset } = element;
  if (!children.length) return text;
  const characters = children.map((child) => {
    const plain = !child.namespace && child.attributes.every((each) => !each.namespace);
    if (child.name === 'char' && plain) return readLiteral(child, input) as string;
    return input.refuse(
      child,
      'invalid_value',
      `Expected <char> in a string, got ${quote(child.name)}`,
    );
  });
  // The tree joins an element's text, so the source before each child is parsed again to measure it.
  const runs = children.map((child, index) => {
    const source = input.text.slice(index ? children[index - 1].offset : offset, child.offset);
    return index ? `<run>${source}</run>` : `${source}</string>`;
  });
  let start = 0;
  const pieces = parseXml(`<runs>${runs.join('')}</runs>`, input.context.limits).children.map(
    (run, index) => text.slice(start, (start += run.text.length)) + characters[index],
  );
  return pieces.join('') + text.slice(start);
}

/** A string as content, with a `<char>` for each unit that XML cannot hold. */
export function spellString(text: string): string {
  if (findNonXmlCharacter(text) < 0) return escapeXmlText(text);
  return Array.from(text, (character) =>
    findNonXmlCharacter(character) < 0 ? escapeXmlText(character) : `<char${charCode(character)}/>`,
  ).join('');
}

/** The attribute that spells any one UTF-16 unit. */
export function charCode(character: string): string {
  return ` code="#${character.charCodeAt(0).toString(16)}"`;
}

/** The text of a number as a Java primitive, if that type holds it. */
export function spellNumber(value: number | bigint, type: string): string | undefined {
  const bits = BITS.get(type);
  if (bits) {
    const whole =
      typeof value === 'bigint' || (Number.isSafeInteger(value) && !Object.is(value, -0));
    return whole && fits(BigInt(value), bits) ? String(value) : undefined;
  }
  if (typeof value === 'bigint' || !(type === 'double' || (type === 'float' && isFloat(value))))
    return undefined;
  return Object.is(value, -0) ? '-0.0' : String(value);
}

/** Whether a number is a float, or the decimal that stands for one, as 0.1 does. */
function isFloat(value: number): boolean {
  const float = Math.fround(value);
  if (Object.is(float, value)) return true;
  for (let digits = 1; digits <= 9; digits++) {
    const decimal = Number(float.toPrecision(digits));
    if (Math.fround(decimal) === float) return decimal === value;
  }
  return false;
}
