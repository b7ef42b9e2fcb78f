import { SchemaError } from '../../../index.js';
import { type Database, isMysql } from '../dialect.js';
import type { Place } from '../place.js';
import { byteLimit, type SqlType } from '../sql-type.js';

/** Throws for text that a column would refuse, round or cut. */
type Limit = (text: string, at: Place) => void;

const UNITS = {
  characters: (text: string): number => [...text].length,
  'UTF-16 units': (text: string): number => text.length,
  bytes: (text: string): number => new TextEncoder().encode(text).length,
};

/** Whether a type fills a value up with spaces. */
export function isPadded({ name }: SqlType): boolean {
  return /^(n?char|character|bpchar)$/.test(name);
}

/** The limits of a type that is written as text. One that keeps no text is a `SchemaError`. */
export function textLimits(type: SqlType, database: Database): Limit[] {
  const { name } = type;
  if (database === 'sqlite' && (name.includes('int') || !/char|clob|text/.test(name))) {
    throw new SchemaError(`SQLite would store some text in ${type.text} as numbers. Use text.`);
  }
  if (/^(small)?money$/.test(name)) {
    throw new SchemaError(`${type.text} rounds, and is not read as it is written. Use decimal.`);
  }
  if (name === 'bit' && isMysql(database)) {
    throw new SchemaError(`${type.text} holds no text. Use an integer type.`);
  }
  return [lengthLimit, sizeLimit, repertoireLimit, spellingLimit].flatMap(
    (limitOf) => limitOf(type, database) ?? [],
  );
}

function unitOf({ name, text }: SqlType, database: Database): keyof typeof UNITS {
  if (database !== 'sqlserver' && database !== 'oracle') return 'characters';
  if (name.startsWith('n')) return 'UTF-16 units';
  return /\(\s*\d+\s+char\s*\)/i.test(text) ? 'characters' : 'bytes';
}

function lengthLimit(type: SqlType, database: Database): Limit | undefined {
  if (!/char|^text$|^varbit$|^bit varying$/.test(type.name)) return undefined;
  const isOne =
    database === 'sqlserver'
      ? type.name !== 'text' && !/\(\s*max\s*\)/i.test(type.text)
      : isPadded(type) && type.name !== 'bpchar';
  const length = type.size ?? (isOne ? 1 : undefined);
  if (length === undefined) return undefined;
  const unit = unitOf(type, database);
  return (text, at) => {
    if (unit !== 'bytes' && text.length <= length) return;
    const count = UNITS[unit](text);
    if (count <= length) return;
    throw at.error('too_large', `Expected text that fits ${type.text}, got ${count} ${unit}`);
  };
}

function sizeLimit(type: SqlType, database: Database): Limit | undefined {
  const bytes = byteLimit(type, database);
  if (!bytes) return undefined;
  return (text, at) => {
    if (UNITS.bytes(text) <= bytes) return;
    throw at.error('too_large', `Expected at most the ${bytes} bytes that ${type.text} holds`);
  };
}

function repertoireLimit(type: SqlType, database: Database): Limit | undefined {
  const refuse =
    (pattern: RegExp, reason: string, fix: string): Limit =>
    (text, at) => {
      if (pattern.test(text)) throw at.error('invalid_value', `${type.text} ${reason}`, fix);
    };
  if (isMysql(database) && /^n(var)?char/.test(type.name)) {
    return refuse(/[\u{10000}-\u{10ffff}]/u, 'holds nothing above U+FFFF', 'Use varchar.');
  }
  // Its code page is the database's, and a character that is not in it becomes a question mark.
  const hasCodePage = database === 'sqlserver' && /^((var)?char|text$)/.test(type.name);
  if (!hasCodePage || /_utf8\b/i.test(type.text)) return undefined;
  return refuse(
    /\P{ASCII}/u,
    'may change text that is not ASCII',
    'Use nvarchar, or name a UTF-8 collation in sqlType.',
  );
}

function spellingLimit(type: SqlType, database: Database): Limit | undefined {
  const { name, size } = type;
  const expect =
    (what: string, holds: (text: string) => boolean): Limit =>
    (text, at) => {
      if (!holds(text)) throw at.expected(`${what} for ${type.text}`, text);
    };
  if (/^(time(tz)?|interval)\b/.test(name) && database !== 'oracle') {
    const digits = size ?? (isMysql(database) ? 0 : database === 'sqlserver' ? 7 : 6);
    const finer = new RegExp(`:\\d\\d\\.\\d{${digits}}0*[1-9]`);
    return expect(`at most ${digits} decimals of a second`, (text) => !finer.test(text));
  }
  if (name === 'bit') {
    const bits = size ?? 1;
    return expect(`${bits} bits`, (text) => text.length === bits && /^[01]*$/.test(text));
  }
  if (!isMysql(database)) return undefined;
  if (name === 'year') return expect('four digits', (text) => /^\d{4}$/.test(text));
  // The server would take another case of a label, or its position, for that label.
  const labels = type.text
    .match(/'(?:[^']|'')*'/g)
    ?.map((label) => label.slice(1, -1).replaceAll("''", "'"));
  return name === 'enum' && labels ? expect('a label', (text) => labels.includes(text)) : undefined;
}
