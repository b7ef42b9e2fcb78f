import type { CustomTypeParams as MysqlParams } from 'drizzle-orm/mysql-core';
import type { CustomTypeParams as PgParams } from 'drizzle-orm/pg-core';
import type { CustomTypeParams as SqliteParams } from 'drizzle-orm/sqlite-core';
import type { Infer, Serializer, SomeType } from '../../index.js';
import { column } from '../sql/column.js';
import type { ColumnOptions } from '../sql/options.js';

type Options = Omit<ColumnOptions, 'dialect'>;
type Values<X> = { data: Exclude<Infer<X>, null | undefined>; driverData: unknown };

function params<X extends SomeType>(
  serializer: Serializer,
  type: X,
  options: ColumnOptions,
): { dataType(): string; toDriver(value: unknown): unknown; fromDriver(raw: unknown): never } {
  const { sqlType, toDriver, fromDriver } = column(serializer, type, options);
  return {
    dataType: () => sqlType,
    // To Drizzle null is always SQL NULL. It passes one on only from the placeholder of a prepared query.
    toDriver: (value) => (value === null ? null : toDriver(value as Infer<X>)),
    fromDriver: (raw) => fromDriver(raw) as never,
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
