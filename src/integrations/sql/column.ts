import type { Infer, Serializer, SomeType } from '../../index.js';
import { Binding, isSame } from './mapping/binding.js';
import { type ColumnSql, type DriverValue, sqlOf } from './cell.js';
import { nullOf } from './nulls.js';
import { assertKeys, type ColumnOptions, DRIVER_KEYS, type ReadOptions } from './options.js';
import { planner } from './mapping/plan.js';

/** A type in one column. Its methods need no `this`. */
export interface Column<T> extends ColumnSql {
  /** Whether the type has a value that is stored as NULL. */
  readonly nullable: boolean;
  /** The parameter to bind. Throws `EncodeError` for a value that the column would refuse or change. */
  toDriver(value: T): DriverValue;
  /** Reads the column's text, or what a driver has made of it. Throws `DecodeError`. */
  fromDriver(raw: unknown, options?: ReadOptions): T;
  /** Like `fromDriver`, for a context whose lookups return promises. */
  fromDriverAsync(raw: unknown, options?: ReadOptions): Promise<T>;
  /** Whether the column needs an update. The order of keys, and of a Set's members, does not count. */
  isDirty(before: T, after: T): boolean;
}

/** Maps a type to one column. A mapping that cannot work is a `SchemaError` at once. */
export function column<X extends SomeType>(
  serializer: Serializer,
  type: X,
  options: ColumnOptions,
): Column<Infer<X>> {
  assertKeys('column', options ?? {}, [...DRIVER_KEYS, 'as', 'sqlType', 'items', 'fields']);
  const binding = new Binding(serializer, type, options ?? {});
  const { settings } = binding;
  const { shape } = settings.types;
  const { as, sqlType, items, fields } = options;
  const cell = planner(settings).cell(shape, { as, sqlType, items, fields }, []);
  const write = (value: unknown, canonical?: boolean): DriverValue =>
    binding.write(value, cell.write, cell.maxNesting, canonical);
  const read = (method: 'decode' | 'decodeAsync', raw: unknown, call?: ReadOptions): never =>
    binding.read(
      method,
      (at, reading) => cell.read(raw, at, reading),
      !!cell.isDocument,
      call,
    ) as never;
  return {
    ...sqlOf(cell, settings),
    nullable: nullOf(shape, cell) !== undefined,
    toDriver: (value) => write(value),
    fromDriver: (raw, call) => read('decode', raw, call),
    fromDriverAsync: (raw, call) => read('decodeAsync', raw, call),
    isDirty: (before, after) => !isSame(write(before, true), write(after, true)),
  };
}
