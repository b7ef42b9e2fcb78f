import type { ColumnType, ValueTransformer } from 'typeorm';
import { EncodeError, type Infer, type Serializer, type SomeType } from '../../index.js';
import type { DriverValue } from '../sql/cell.js';
import { column } from '../sql/column.js';
import { databaseOf, isMysql } from '../sql/dialect.js';
import { formOf } from '../sql/form.js';
import { parsesAs } from '../sql/cells/json.js';
import type { ColumnOptions } from '../sql/options.js';
import { Place } from '../sql/place.js';
import { parseSqlType, type SqlType } from '../sql/sql-type.js';
import { hasZone } from '../sql/cells/times.js';

/** What TypeORM needs to know of a column, for `@Column` or an `EntitySchema`. */
export interface TypeormColumn {
  type: ColumnType;
  transformer: ValueTransformer;
  nullable: boolean;
  length?: number | string;
  precision?: number;
  scale?: number;
  unsigned?: boolean;
  array?: boolean;
  enum?: string[];
  enumName?: string;
}

/** A column's type in TypeORM's terms, with the transformer that goes with that type. */
export function typeormColumn<X extends SomeType>(
  serializer: Serializer,
  type: X,
  options: Omit<ColumnOptions, 'driverJson'>,
): TypeormColumn {
  const database = databaseOf(options?.dialect);
  const mapped = column(serializer, type, { ...options, driverJson: undefined });
  const array = mapped.sqlType.endsWith(']');
  const sqlType = parseSqlType(mapped.sqlType.replace(/(\[\])+$/, ''), database);
  const { name, family } = sqlType;
  const isJson = /^jsonb?$/.test(name);
  const isTime = family === 'timestamp' || family === 'date';
  const isEnum = options.sqlType?.toLowerCase() === 'enum' && !array;
  // TypeORM has no composite type, and takes an array of JSON or of times for a single one.
  const unknown = (mapped.createTypes.length > 0 && !isEnum) || (array && (isJson || isTime));
  // It also reads a date's day in the local zone, and an `EntitySchema` drops the option against that.
  const opaque = unknown || (family === 'date' && options.driverZone === 'utc');

  /** TypeORM itself prints a JSON column's value, and makes a Date of a timestamp's. */
  function prepare(parameter: DriverValue): unknown {
    if (opaque || typeof parameter !== 'string') return parameter;
    if (isJson) {
      const data: unknown = JSON.parse(parameter, refuseMinusZero);
      // On MySQL it parses a string once more if it can, after the driver has.
      const reparsed =
        isMysql(database) && typeof data === 'string' && parsesAs(data) !== undefined;
      return reparsed ? { $root: data } : data;
    }
    if (family !== 'timestamp' || database === 'sqlite') return parameter;
    const zone = hasZone(sqlType) || options.driverZone !== 'utc' ? '' : 'Z';
    const date = new Date(parameter.replace(' ', 'T') + zone);
    if (!isNaN(+date) && readsBack(date, parameter)) return date;
    const fix =
      isMysql(database) && !options.driverZone
        ? 'Set driverZone as the connection has it.'
        : 'Use a type with a zone, or a connection in UTC.';
    throw new Place(EncodeError).error(
      'invalid_value',
      `TypeORM cannot carry ${parameter} in a Date`,
      fix,
    );
  }

  function readsBack(date: Date, parameter: string): boolean {
    try {
      return mapped.toDriver(mapped.fromDriver(date)) === parameter;
    } catch {
      return false;
    }
  }

  // To TypeORM null is SQL NULL, and undefined leaves a column as it is.
  const transformer: ValueTransformer = {
    to: (value: unknown) =>
      value === null || value === undefined ? value : prepare(mapped.toDriver(value as Infer<X>)),
    from: (raw: unknown) => (raw === null || raw === undefined ? raw : mapped.fromDriver(raw)),
  };
  const common = { nullable: mapped.nullable, transformer };
  if (opaque) return { type: 'text', ...common };
  if (isEnum) {
    const members = formOf(serializer.describe(type, options).shape)!.members as string[];
    return {
      type: 'enum',
      enum: members,
      ...(database === 'postgres' && { enumName: mapped.sqlType }),
      ...common,
    };
  }
  return {
    type: name as ColumnType,
    ...sizeOf(sqlType),
    ...(array && { array }),
    ...(sqlType.unsigned && { unsigned: true }),
    ...common,
  };
}

function sizeOf({ text, family, size, scale }: SqlType): Partial<TypeormColumn> {
  if (/\(max\)/i.test(text)) return { length: 'MAX' };
  if (size === undefined || family === 'integer' || family === 'boolean') return {};
  if (family === 'text' || family === 'binary') return { length: size };
  return family === 'decimal' ? { precision: size, scale: scale ?? 0 } : { precision: size };
}

function refuseMinusZero(_: string, value: unknown): unknown {
  if (!Object.is(value, -0)) return value;
  throw new Place(EncodeError).error('invalid_value', 'TypeORM would write -0 in JSON as 0');
}
