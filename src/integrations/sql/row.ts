import { type Infer, SchemaError, type Serializer, type SomeType } from '../../index.js';
import { Binding, isSame } from './mapping/binding.js';
import { type Bag, type ColumnSql, type DriverValue, isBag, sqlOf } from './cell.js';
import { identifier } from './dialect.js';
import { createTypesOf, nestingOf, orAllNull, structLayout } from './mapping/layout.js';
import { assertKeys, DRIVER_KEYS, type ReadOptions, type RowOptions } from './options.js';
import { planner } from './mapping/plan.js';

/** One column of a row. */
export interface RowColumn extends ColumnSql {
  readonly name: string;
  /** The name in the dialect's quotes. */
  readonly identifier: string;
  readonly nullable: boolean;
  /** Its line in `CREATE TABLE`: the name, the type, `NOT NULL` and `CHECK`. */
  readonly definition: string;
}

/** A type over several columns. Its methods need no `this`. */
export interface RowMapper<T> {
  /** In the order of the fields. */
  readonly columns: readonly RowColumn[];
  /** The `CREATE TYPE` statements that PostgreSQL needs first, in order. */
  readonly createTypes: readonly string[];
  /** Every column for a `SELECT`, in a form that no driver changes and that `fromRow` reads. */
  readonly selectList: string;
  /** The parameters to bind, by column. Throws `EncodeError`. */
  toRow(value: T): Record<string, DriverValue>;
  /** Reads a result row, and passes over other columns in it. Throws `DecodeError`. */
  fromRow(row: object, options?: ReadOptions): T;
  /** Like `fromRow`, for a context whose lookups return promises. */
  fromRowAsync(row: object, options?: ReadOptions): Promise<T>;
  /** The columns of `toRow(after)` that need an update. The order of keys and of Sets does not count. */
  changes(before: T, after: T): Record<string, DriverValue>;
}

/** Maps an entity to a row, or a value to some columns of one. */
export function rowMapper<X extends SomeType>(
  serializer: Serializer,
  type: X,
  options: RowOptions,
): RowMapper<Infer<X>> {
  assertKeys('rowMapper', options ?? {}, [...DRIVER_KEYS, 'prefix', 'naming', 'fields']);
  const binding = new Binding(serializer, type, options ?? {});
  const { settings } = binding;
  const { database, types } = settings;
  const { prefix = '', naming, fields } = options;
  if (naming !== undefined && typeof naming !== 'function') {
    throw new SchemaError(
      `naming is a function of a field's key. Without it, names are in snake_case.`,
    );
  }
  const layout = orAllNull(
    structLayout(types.shape, prefix, fields, planner(settings, naming)),
    types.shape,
  );
  const nesting = nestingOf(layout);
  const columns = layout.members.map(({ name, cell, nullable }): RowColumn => {
    if (database === 'postgres' && new TextEncoder().encode(name).length > 63) {
      throw new SchemaError(
        `PostgreSQL would cut the name "${name}" to 63 bytes. Set name in fields.`,
      );
    }
    const sql = sqlOf(cell, settings);
    const quoted = identifier(database, name);
    const check = sql.check(quoted);
    const definition = `${quoted} ${sql.sqlType}${nullable ? '' : ' NOT NULL'}${check ? ` CHECK (${check})` : ''}`;
    return { ...sql, name, identifier: quoted, nullable, definition };
  });

  const write = (value: unknown, canonical?: boolean): DriverValue[] =>
    binding.write(value, layout.write, nesting, canonical);
  const entriesOf = (value: unknown): [string, DriverValue][] =>
    write(value).map((each, index) => [columns[index].name, each]);

  // Under the column's own name, its text would be what `ORDER BY` sorts. Names are cut at 63 bytes.
  const aliases = columns.map(({ name }, index) =>
    new TextEncoder().encode(name).length > 58
      ? `${[...name].slice(0, 12).join('')}:${index}:text`
      : `${name}:text`,
  );

  function selected({ identifier: name, select }: RowColumn, index: number): string[] {
    if (select(name) === name) return [name];
    const text = `${select(name)} AS ${identifier(database, aliases[index])}`;
    return layout.members[index].cell.isDocument ? [text] : [name, text];
  }

  function pick(row: Bag, index: number): unknown {
    const names = [aliases[index], columns[index].name].flatMap((name) =>
      database === 'oracle' ? [name, name.toUpperCase()] : name,
    );
    const found = names.find((name) => Object.hasOwn(row, name));
    return found === undefined ? found : row[found];
  }

  const read = (method: 'decode' | 'decodeAsync', row: object, call?: ReadOptions): never =>
    binding.read(
      method,
      (at, reading) => {
        if (!isBag(row)) throw at.expected('a row with its columns by name', row);
        return layout.read(
          columns.map((_, index) => pick(row, index)),
          at,
          reading,
        );
      },
      false,
      call,
    ) as never;

  return {
    columns,
    createTypes: createTypesOf(layout),
    selectList: columns.flatMap(selected).join(', '),
    toRow: (value) => Object.fromEntries(entriesOf(value)),
    fromRow: (row, call) => read('decode', row, call),
    fromRowAsync: (row, call) => read('decodeAsync', row, call),
    changes(before, after) {
      const [old, current] = [write(before, true), write(after, true)];
      return Object.fromEntries(
        entriesOf(after).filter((_, index) => !isSame(old[index], current[index])),
      );
    },
  };
}
