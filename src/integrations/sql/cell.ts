import type { Description, Limits, ReadContext } from '../../index.js';
import type { Database } from './dialect.js';
import type { DriverOptions } from './options.js';
import type { Place } from './place.js';
import type { Splitter } from './mapping/splitter.js';

/** What is bound to a parameter. Bytes are a Buffer where the host has one. */
export type DriverValue = string | number | boolean | Uint8Array | null;

/** A JSON object in wire data. */
export type Bag = Record<string, unknown>;

/** Whether wire data is a JSON object. */
export function isBag(wire: unknown): wire is Bag {
  return typeof wire === 'object' && wire !== null && !Array.isArray(wire);
}

/** What the SQL around a column needs to know. */
export interface ColumnSql {
  /** The type in `CREATE TABLE`. */
  readonly sqlType: string;
  /** The `CREATE TYPE` statements that PostgreSQL needs first, in order. */
  readonly createTypes: readonly string[];
  /** A parameter such as `$1` or `?`, cast to the column's type where the database has a cast for it. */
  cast(placeholder: string): string;
  /** A column or an expression, in a form that no driver rounds, shifts or parses. */
  select(expression: string): string;
  /** The condition of a `CHECK` constraint, if the type alone does not ensure valid JSON. */
  check(expression: string): string | undefined;
}

/** What every cell of one mapping is planned with. */
export interface Settings extends Pick<DriverOptions, 'driverJson' | 'driverZone'> {
  readonly database: Database;
  readonly types: Description;
  readonly limits: Limits;
}

/** One read under way. */
export interface Reading {
  readonly context: ReadContext;
  /** Set inside an array or composite literal, where no driver has parsed anything. */
  readonly literal: boolean;
  /** A prefix that keeps one document's ids from another's. None if there is only one document. */
  scope(): string | undefined;
}

/** Moves wire data into and out of one column, array item or composite field. */
export interface Cell extends Partial<ColumnSql> {
  readonly sqlType: string;
  /** How deep a document in it may nest. */
  readonly maxNesting?: number;
  /** Whether it can hold a null or undefined of its own, apart from SQL NULL. */
  readonly isDocument?: boolean;
  write(wire: unknown, at: Place, splitter: Splitter): DriverValue;
  read(raw: unknown, at: Place, reading: Reading): unknown;
}

/** A cell's SQL, with what it leaves unsaid filled in. */
export function sqlOf(cell: Cell, { database }: Settings): ColumnSql {
  const { sqlType, createTypes = [], select = (sql) => sql, check = () => undefined } = cell;
  const plain = (sql: string): string => (database === 'postgres' ? `${sql}::${sqlType}` : sql);
  return { sqlType, createTypes, cast: cell.cast ?? plain, select, check };
}

/**
 * A PostgreSQL parameter that is text first. postgres.js spells a parameter again by the type that the
 * server expects: it would quote our JSON, and move a time to another zone.
 */
export function castFromText(placeholder: string, sqlType: string): string {
  return `${placeholder}::text::${sqlType}`;
}

/** An expression as text, whatever its type. */
export function asText(database: Database, expression: string): string {
  const type = {
    postgres: 'text',
    sqlite: 'text',
    mysql: 'char',
    mariadb: 'char',
    sqlserver: 'nvarchar(max)',
    oracle: 'varchar2(4000)',
  }[database];
  return `CAST(${expression} AS ${type})`;
}
