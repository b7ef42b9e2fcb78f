/* What drizzle-kit needs in order to write a column's DDL, and to find it unchanged afterwards. */
import type { DriverValue } from '../sql/cell.js';
import { toHex } from '../sql/cells/bytes.js';
import { type Database, isMysql } from '../sql/dialect.js';
import { parseSqlType } from '../sql/sql-type.js';

const POSTGRES_NAMES = new Map([
  ['int', 'integer'],
  ['int2', 'smallint'],
  ['int4', 'integer'],
  ['int8', 'bigint'],
  ['bool', 'boolean'],
  ['decimal', 'numeric'],
  ['dec', 'numeric'],
  ['float4', 'real'],
  ['float8', 'double precision'],
  ['character', 'char'],
  ['character varying', 'varchar'],
  ['timestamptz', 'timestamp with time zone'],
  ['timestamp without time zone', 'timestamp'],
  ['timetz', 'time with time zone'],
  ['time without time zone', 'time'],
]);

/** A type as drizzle-kit reads it back from PostgreSQL. It takes any other spelling for a change. */
export function kitSpelling(sqlType: string, database: Database): string {
  if (database !== 'postgres' || /"|\scollate\s/i.test(sqlType)) return sqlType;
  const [, base, dimensions] = /^(.*?)((?:\s*\[\d*\])*)$/s.exec(sqlType)!;
  const type = parseSqlType(base, database);
  const name = POSTGRES_NAMES.get(type.name) ?? type.name;
  const { size = name === 'char' ? 1 : undefined, scale = 0 } = type;
  if (name === 'float') return ((size ?? 53) <= 24 ? 'real' : 'double precision') + dimensions;
  if (!/^(numeric|(var)?char|time(stamp)?)\b/.test(name))
    return POSTGRES_NAMES.has(type.name) || type.family !== 'text' ? name + dimensions : sqlType;
  const sizes = name === 'numeric' ? `${size}, ${scale}` : size;
  return (size === undefined ? name : name.replace(/^\w+/, `$&(${sizes})`)) + dimensions;
}

/** A parameter as a literal, for the DDL of a default. */
export function literalOf(value: DriverValue, database: Database): string {
  if (value instanceof Uint8Array)
    return database === 'postgres' ? `'\\x${toHex(value)}'` : `X'${toHex(value)}'`;
  if (typeof value !== 'string') return String(value);
  // What a backslash means in MySQL depends on the session.
  if (isMysql(database) && value.includes('\\'))
    return `_utf8mb4 X'${toHex(new TextEncoder().encode(value))}'`;
  return `'${value.replaceAll("'", "''")}'`;
}
