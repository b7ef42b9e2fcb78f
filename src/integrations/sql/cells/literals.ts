import { toHex } from './bytes.js';
import type { DriverValue } from '../cell.js';
import type { Place } from '../place.js';

/** The items of an array literal, or of one of its dimensions. */
export type Items = (string | null | Items)[];

function quoted(value: NonNullable<DriverValue>): string {
  const text = value instanceof Uint8Array ? `\\x${toHex(value)}` : String(value);
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}

/** One item of an array literal. In quotes, no text can be taken for NULL or for a delimiter. */
export function arrayItem(value: DriverValue): string {
  return value === null ? 'NULL' : quoted(value);
}

/** PostgreSQL's text for a composite value. */
export function compositeLiteral(fields: readonly DriverValue[]): string {
  return `(${fields.map((value) => (value === null ? '' : quoted(value))).join(',')})`;
}

/** Reads up to a comma or `closer` that is not quoted. Returns the text, and where it ends. */
function scan(literal: string, start: number, closer: string): [string, number] {
  let text = '';
  let quoting = false;
  let at = start;
  for (; at < literal.length; at++) {
    const char = literal[at];
    if (char === '\\') text += literal[++at];
    else if (char !== '"') {
      if (!quoting && (char === ',' || char === closer)) break;
      text += char;
    } else if (quoting && closer === ')' && literal[at + 1] === '"') text += literal[++at];
    else quoting = !quoting;
  }
  return [text, at];
}

/** Reads an array as PostgreSQL prints it. Bounds such as `[0:1]=` are passed over. */
export function parseArray(literal: string, place: Place): Items {
  const malformed = (): Error => place.error('syntax', 'Expected an array literal');
  let at = /^(\[-?\d+:-?\d+\])+=/.exec(literal)?.[0].length ?? 0;

  function item(): string | null {
    const [text, end] = scan(literal, at, '}');
    const source = literal.slice(at, end);
    if (!source) throw malformed();
    at = end;
    return source.toUpperCase() === 'NULL' ? null : text;
  }

  function dimension(depth: number): Items {
    if (literal[at++] !== '{' || depth > 6) throw malformed();
    const items: Items = [];
    if (literal[at] === '}') at++;
    else {
      do items.push(literal[at] === '{' ? dimension(depth + 1) : item());
      while (literal[at++] === ',');
      if (literal[at - 1] !== '}') throw malformed();
    }
    return items;
  }

  const items = dimension(1);
  if (at !== literal.length) throw malformed();
  return items;
}

/** Reads a composite value as PostgreSQL prints it. */
export function parseComposite(literal: string, place: Place): (string | null)[] {
  const fields = [];
  let at = 0;
  while (literal[at] === (at ? ',' : '(')) {
    const [text, end] = scan(literal, at + 1, ')');
    fields.push(end === at + 1 ? null : text);
    at = end;
  }
  if (at && at === literal.length - 1) return fields;
  throw place.error('syntax', 'Expected a composite literal');
}
