import type { CustomTypeParams as MysqlParams } from 'drizzle-orm/mysql-core';
import type { CustomTypeParams as PgParams } from 'drizzle-orm/pg-core';
import type { CustomTypeParams as SqliteParams } from 'drizzle-orm/sqlite-core';
import {
  DecodeError,
  type Infer,
  SchemaError,
  type Serializer,
  type SomeType,
} from '../../index.js';
import { advised } from '../sql/advice.js';
import type { DriverValue } from '../sql/cell.js';
import { column } from '../sql/column.js';
import { type Database, databaseOf, isMysql } from '../sql/dialect.js';
import type { ColumnOptions } from '../sql/options.js';
import { kitSpelling, literalOf } from './kit.js';

type Options = Omit<ColumnOptions, 'dialect'>;
type Values<X> = { data: Exclude<Infer<X>, null | undefined>; driverData: unknown };

const databases = new WeakMap<object, Database>();

const ROUNDED =
  'Under "with", Drizzle passes it through JSON. Select it in "extras", cast to text, and give that to the type\'s fromDriver.';
const OTHERWISE = `If this is the column's default, give that as sql.raw(sqlLiteral(type, value)).`;

function params<X extends SomeType>(
  serializer: Serializer,
  type: X,
  options: ColumnOptions,
): {
  dataType(): string;
  toDriver(value: unknown): unknown;
  fromDriver(raw: unknown): never;
} {
  const mapped = column(serializer, type, options);
  const database = databaseOf(options.dialect);
  // To Drizzle null is always SQL NULL. It passes one on only from the placeholder of a prepared query.
  const toDriver = (value: unknown): DriverValue =>
    value === null ? null : mapped.toDriver(value as Infer<X>);
  databases.set(toDriver, database);
  return {
    dataType: () => kitSpelling(mapped.sqlType, database),
    toDriver,
    // Drizzle calls it as a method of the column.
    fromDriver(this: { hasDefault?: boolean } | undefined, raw) {
      try {
        return mapped.fromDriver(raw) as never;
      } catch (error) {
        if (!(error instanceof DecodeError)) throw error;
        if (error.message.includes('may have rounded')) throw advised(error, ROUNDED);
        throw this?.hasDefault ? advised(error, OTHERWISE) : error;
      }
    },
  };
}

/** The argument of `customType` from `drizzle-orm/pg-core`. */
export function pgType<X extends SomeType>(
  serializer: Serializer,
  type: X,
  options: Options = {},
): PgParams<Values<X>> {
  return params(serializer, type, { ...options, dialect: 'postgres' });
}

/** The argument of `customType` from `drizzle-orm/mysql-core`. The dialect is `mysql` by default. */
export function mysqlType<X extends SomeType>(
  serializer: Serializer,
  type: X,
  options: Options & { readonly dialect?: 'mysql' | 'mariadb' } = {},
): MysqlParams<Values<X>> {
  return params(serializer, type, { ...options, dialect: options.dialect ?? 'mysql' });
}

/** The argument of `customType` from `drizzle-orm/sqlite-core`. */
export function sqliteType<X extends SomeType>(
  serializer: Serializer,
  type: X,
  options: Options = {},
): SqliteParams<Values<X>> {
  return params(serializer, type, { ...options, dialect: 'sqlite' });
}

/**
 * A value as an SQL literal, for `.default(sql.raw(...))`. Given the value itself, drizzle-kit would print
 * it without the column's mapping. `type` is what `pgType`, `mysqlType` or `sqliteType` has returned.
 */
export function sqlLiteral<T>(
  type: { toDriver?: (value: T) => unknown },
  value: NoInfer<T>,
): string {
  const database = databases.get(type?.toDriver as object);
  if (!database) throw new SchemaError('Expected the result of pgType, mysqlType or sqliteType');
  const literal = literalOf(type.toDriver!(value) as DriverValue, database);
  // MySQL's text and JSON types take only an expression as their default.
  return isMysql(database) ? `(${literal})` : literal;
}
