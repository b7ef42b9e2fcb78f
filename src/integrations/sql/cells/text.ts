import { SchemaError } from '../../../index.js';
import { asText, type Cell, type Settings } from '../cell.js';
import { isMysql, typeNameFor } from '../dialect.js';
import type { Form } from '../form.js';
import type { Place } from '../place.js';
import type { SqlType } from '../sql-type.js';
import { isPadded, textLimits } from './text-limits.js';

/** Types that are written as text, and that some driver makes an object or a number of. */
const PARSED = /^(interval\b.*|point|circle|oid|year|time)$/;

/** Whether text has half of a surrogate pair, which UTF-8 cannot spell. */
export function hasLoneSurrogate(text: string): boolean {
  return /\p{Surrogate}/u.test(text);
}

/** A column's text, which some drivers hand over as UTF-8. */
export function textOf(raw: unknown, at: Place): string {
  if (typeof raw === 'string') return raw;
  if (!(raw instanceof Uint8Array)) throw at.expected('text', raw);
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(raw);
  } catch {
    throw at.error('encoding', 'Expected text, got bytes that are not UTF-8');
  }
}

/** A string in a character type, or in any type that is read and written as text, such as `inet`. */
export function textCell(type: SqlType, { database }: Settings): Cell {
  const padded = isPadded(type);
  const limits = textLimits(type, database);
  const parsed = PARSED.test(type.name);
  const fix = `Store it as bytes, or as JSON in a text column.`;
  return {
    sqlType: type.text,
    select: parsed ? (sql) => asText(database, sql) : undefined,
    write(wire, at) {
      const text = wire as string;
      if (hasLoneSurrogate(text))
        throw at.error('invalid_value', `${type.text} cannot hold a lone surrogate`, fix);
      if (text.includes('\0') && (database === 'postgres' || database === 'sqlite')) {
        throw at.error('invalid_value', `${type.text} cannot hold a NUL character`, fix);
      }
      // sql.js drops it on reading.
      if (text.startsWith('\ufeff') && database === 'sqlite') {
        throw at.error('invalid_value', `${type.text} may lose a leading byte order mark`, fix);
      }
      if (!text && database === 'oracle') {
        throw at.error('invalid_value', 'Oracle stores an empty string as NULL');
      }
      if (padded && text.endsWith(' ')) {
        throw at.error(
          'invalid_value',
          `${type.text} does not keep a trailing space`,
          'Use varchar.',
        );
      }
      for (const limit of limits) limit(text, at);
      return text;
    },
    read(raw, at) {
      if (parsed && typeof raw !== 'string' && !(raw instanceof Uint8Array)) {
        throw at.expected('text', raw, 'Read the column with select().');
      }
      const text = textOf(raw, at);
      let end = text.length;
      while (padded && text[end - 1] === ' ') end--;
      return text.slice(0, end);
    },
  };
}

/** The SQL of the database's own enum type, with the codec's wire forms as its labels. */
export function nativeEnum(
  { members, type }: Form,
  name: string | undefined,
  { database }: Settings,
): Pick<Cell, 'sqlType' | 'createTypes'> {
  if (!members || type !== 'string') {
    throw new SchemaError(`sqlType 'enum' needs an enum that is written as strings`);
  }
  // What a backslash means in a literal depends on the session, and MySQL trims its labels.
  const odd = members.find((member) => /[\\\0]| $/.test(member as string)) as string | undefined;
  if (odd) throw new SchemaError(`A native enum cannot have the label ${JSON.stringify(odd)}`);
  const labels = members
    .map((member) => `'${(member as string).replaceAll("'", "''")}'`)
    .join(', ');
  if (isMysql(database)) return { sqlType: `enum(${labels})` };
  if (database !== 'postgres') throw new SchemaError(`${database} has no enum type. Use text.`);
  if (!name) throw new SchemaError(`sqlType 'enum' needs an enum with a name, for its type`);
  const sqlType = typeNameFor(name);
  return { sqlType, createTypes: [`CREATE TYPE ${sqlType} AS ENUM (${labels})`] };
}
