import type { ColumnType, ValueTransformer } from 'typeorm';
import { EncodeError, type Infer, type Serializer, type SomeType } from '../../index.js';
import { advised } from '../sql/advice.js';
import type { DriverValue } from '../sql/cell.js';
import { column } from '../sql/column.js';
import { databaseOf, isMysql } from '../sql/dialect.js';
import { formOf } from '../sql/form.js';
import { parsesAs } from '../sql/cells/json.js';
import type { ColumnOptions } from '../sql/options.js';
import { Place } from '../sql/place.js';
import { parseSqlType, type SqlType } from '../sql/sql-type.js';
import { hasZone, precisionOf } from '../sql/cells/times.js';

/** What TypeORM needs to know of a column, for `@Column` or an `EntitySchema`. */
export interface TypeormColumn {
  type: ColumnType;
  transformer: ValueTransformer;
  nullable: boolean;
  length?: number | string;
  precision?: number;
  scale?: number;
  unsigned?: boolean;
  charset?: string;
  collation?: string;
  array?: boolean;
  enum?: string[];
  enumName?: string;
}

const AS_OPERAND =
  'If it is the operand of Any, Like or JsonContains, put that in typeormOperator().';

/** A column's type in TypeORM's terms, with the transformer that goes with that type. */
export function typeormColumn<X extends SomeType>(
  serializer: Serializer,
  type: X,
  options: Omit<ColumnOptions, 'driverJson'>,
): TypeormColumn {
  const database = databaseOf(options?.dialect);
  const declared = column(serializer, type, { ...options, driverJson: undefined });
  const array = declared.sqlType.endsWith(']');
  const sqlType = parseSqlType(declared.sqlType.replace(/(\[\])+$/, ''), database);
  const { name, family } = sqlType;
  // TypeORM carries every time in a Date, so no more than milliseconds are written.
  const finer = !array && database !== 'sqlite' && precisionOf(sqlType, database) > 3;
  const coarse = { ...options, driverJson: undefined, sqlType: name.replace(/^\w+/, '$&(3)') };
  const mapped = finer ? column(serializer, type, coarse) : declared;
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
    if (database === 'sqlserver' && name === 'datetime' && date.getMilliseconds()) {
      const reason = 'TypeORM drops the milliseconds of a datetime';
      throw new Place(EncodeError).error('invalid_value', reason, 'Use datetime2.');
    }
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

  function toDriver(value: unknown): DriverValue {
    try {
      return mapped.toDriver(value as Infer<X>);
    } catch (error) {
      const isPattern = typeof value === 'string' && /[%_]/.test(value);
      const isPart = isJson && Object.getPrototypeOf(value) === Object.prototype;
      const mayBeOperand = isPattern || isPart || Array.isArray(value);
      throw error instanceof EncodeError && mayBeOperand ? advised(error, AS_OPERAND) : error;
    }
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
      value === null || value === undefined ? value : prepare(toDriver(value)),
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
    ...characterSetOf(sqlType),
    ...(array && { array }),
    ...(sqlType.unsigned && { unsigned: true }),
    ...common,
  };
}

function sizeOf({ text, family, size, scale }: SqlType): Partial<TypeormColumn> {
  if (/\(max\)/i.test(text)) return { length: 'MAX' };
  if (size === undefined || family === 'integer' || family === 'boolean') return {};
  // Without its unit, Oracle takes a length for one in bytes.
  const unit = /\d\s+(char|byte)\s*\)/i.exec(text)?.[1];
  if (family === 'text' || family === 'binary') return { length: unit ? `${size} ${unit}` : size };
  return family === 'decimal' ? { precision: size, scale: scale ?? 0 } : { precision: size };
}

/** They decide which text a column can hold. */
function characterSetOf({ text }: SqlType): Partial<TypeormColumn> {
  const charset = /\s(?:character set|charset)\s+["'`]?([^\s"'`]+)/i.exec(text)?.[1];
  const collation = /\scollate\s+["'`]?([^\s"'`]+)/i.exec(text)?.[1];
  return { ...(charset && { charset }), ...(collation && { collation }) };
}

function refuseMinusZero(_: string, value: unknown): unknown {
  if (!Object.is(value, -0)) return value;
  throw new Place(EncodeError).error('invalid_value', 'TypeORM would write -0 in JSON as 0');
}
