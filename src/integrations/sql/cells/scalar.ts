import { SchemaError, type Shape } from '../../../index.js';
import { bytesCell, uuidCell } from './bytes.js';
import { type Cell, isBag, type Settings } from '../cell.js';
import { defaultSqlType, type Form, formOf, layersOf } from '../form.js';
import { booleanCell, exactCell, floatCell } from './numbers.js';
import { parseSqlType, type SqlType } from '../sql-type.js';
import { nativeEnum, textCell } from './text.js';
import { hasZone, localTimeCell, timeCell } from './times.js';

/** A one-value type in a column of a plain SQL type. */
export function scalarCell(shape: Shape, sqlType: string | undefined, settings: Settings): Cell {
  const form = formOf(shape);
  if (!form) {
    throw new SchemaError(
      `as: 'scalar' needs a type that is written as one string, number or boolean`,
    );
  }
  const { database } = settings;
  const names = layersOf(shape).flatMap(({ name }) => name ?? []);
  const type = parseSqlType(sqlType ?? defaultSqlType(form, database), database);
  const native = sqlType?.toLowerCase() === 'enum' ? nativeEnum(form, names[0], settings) : {};
  const cell = cellOf(type, form, settings);
  if (!cell) {
    throw new SchemaError(
      `${type.text} cannot hold a type that is written as ${form.format ?? form.type}`,
    );
  }
  return {
    ...cell,
    ...native,
    write(given, at, splitter) {
      const wire = splitter.resolve(given);
      if (!isBag(wire)) return cell.write(wire, at, splitter);
      const { $type = 'number', $value } = wire as { $type?: string; $value: unknown };
      if ($type !== 'number' && !names.includes($type)) {
        throw at.error(
          'unknown_type',
          `A scalar column has no place for the type ${$type}`,
          `Use as: 'json'.`,
        );
      }
      splitter.claim(wire, shape, at);
      return cell.write(form.type === 'number' ? Number($value) : $value, at, splitter);
    },
  };
}

function cellOf(type: SqlType, form: Form, settings: Settings): Cell | undefined {
  const { family } = type;
  const { format = '' } = form;
  const isString = form.type === 'string';
  const isDate = format === 'date' || format === 'date-time';
  const isLocal = format === 'date-time-local';
  if (form.type === 'boolean') {
    return ['boolean', 'integer', 'decimal'].includes(family)
      ? booleanCell(type, settings)
      : undefined;
  }
  switch (family) {
    case 'text':
      // SQLite has no date type, and its own functions write times without an offset.
      if (isDate && settings.database === 'sqlite') return timeCell(type, form, settings);
      return isString || form.type === 'bigint' ? textCell(type, settings) : undefined;
    case 'uuid':
      return isString ? uuidCell(type) : undefined;
    case 'binary':
      if (format === 'uuid') return (type.size ?? 16) === 16 ? uuidCell(type) : undefined;
      return format === 'byte' ? bytesCell(type, settings) : undefined;
    case 'integer':
    case 'decimal':
      return isString && format && format !== 'decimal'
        ? undefined
        : exactCell(type, form, settings);
    case 'float':
      return form.type === 'number' || form.type === 'integer'
        ? floatCell(type, settings)
        : undefined;
    case 'date':
    case 'timestamp':
      if (isLocal) return hasZone(type) ? undefined : localTimeCell(type, form, settings);
      return isDate || format.startsWith('epoch') || (isString && !format)
        ? timeCell(type, form, settings)
        : undefined;
    default:
      return undefined;
  }
}
