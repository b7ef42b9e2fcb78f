import { PGlite } from '@electric-sql/pglite';
import { Decimal } from 'decimal.js';
import * as k from 'knotwork';
import { type Column, column, type ColumnOptions, type RowMapper } from 'knotwork/sql';
import initSqlJs from 'sql.js';
import { assertSameGraph } from '../support/same-graph.js';
import { domain } from './domain.js';

/** A connection through one driver, with that driver's default settings. */
export interface Database {
  readonly dialect: 'postgres' | 'mariadb' | 'sqlite';
  /** Set if the driver needs each parameter to be cast. */
  readonly casts?: boolean;
  /** Set if the driver takes a time without a zone for UTC. The others take it for local time. */
  readonly driverZone?: 'utc';
  query(sql: string, parameters?: unknown[]): Promise<any[]>;
  close(): Promise<void>;
}

export type Storage = Omit<ColumnOptions, 'dialect'>;

/** Adds a test to a suite. */
export type Register = (name: string, run: () => Promise<void>) => void;

export async function openPglite(): Promise<Database & { client: PGlite }> {
  const client = await PGlite.create();
  return {
    client,
    dialect: 'postgres',
    query: async (sql, parameters) => (await client.query(sql, parameters)).rows,
    close: () => client.close(),
  };
}

export async function openSqlite(): Promise<Database & { client: initSqlJs.Database }> {
  const client = new (await initSqlJs()).Database();
  return {
    client,
    dialect: 'sqlite',
    async query(sql, parameters = []) {
      const [{ columns = [], values = [] } = {}] = client.exec(sql, parameters as never);
      return values.map((row) => Object.fromEntries(columns.map((name, i) => [name, row[i]])));
    },
    close: async () => client.close(),
  };
}

export const placeholder = ({ dialect }: Database, position = 1) =>
  dialect === 'postgres' ? `$${position}` : '?';

/** Makes the table `t` anew, in a database that has nothing else. */
export async function createTable(db: Database, types: readonly string[], definitions: string[]) {
  await db.query('DROP TABLE IF EXISTS t');
  for (const statement of types) {
    await db.query(`DROP TYPE IF EXISTS ${statement.split(' ')[2]} CASCADE`);
    await db.query(statement);
  }
  await db.query(`CREATE TABLE t (${definitions.join(', ')})`);
}

/** Makes the table `t` with the one column `c`. */
export async function tableFor(
  db: Database,
  type: k.SomeType,
  storage: Storage = {},
  serializer = domain,
) {
  const mapped: Column<any> = column(serializer, type, { dialect: db.dialect, ...storage });
  const check = mapped.check('c');
  await createTable(db, mapped.createTypes, [
    `c ${mapped.sqlType}${check ? ` CHECK (${check})` : ''}`,
  ]);
  return mapped;
}

/** Stores one value. Returns what the driver gives for the column as it is, and for its `select`. */
export async function store(db: Database, mapped: Column<any>, value: unknown) {
  await db.query('DELETE FROM t');
  const place = db.casts ? mapped.cast(placeholder(db)) : placeholder(db);
  await db.query(`INSERT INTO t VALUES (${place})`, [mapped.toDriver(value)]);
  const [row] = await db.query(`SELECT c AS plain, ${mapped.select('c')} AS selected FROM t`);
  return row as { plain: unknown; selected: unknown };
}

/** A Decimal holds its own constructor, which the comparison of graphs cannot enter. */
const comparable = (value: unknown) =>
  value instanceof Decimal ? { decimal: value.toJSON() } : value;

/** Asserts that values come back the same, both ways. A scalar must also be found by a cast parameter. */
export async function keeps(
  db: Database,
  type: k.SomeType,
  storage: Storage,
  ...values: unknown[]
) {
  const mapped = await tableFor(db, type, storage);
  for (const value of values) {
    const { plain, selected } = await store(db, mapped, value);
    assertSameGraph(
      comparable(mapped.fromDriver(selected)),
      comparable(value),
      `${mapped.sqlType} as selected:`,
    );
    assertSameGraph(
      comparable(mapped.fromDriver(plain)),
      comparable(value),
      `${mapped.sqlType} from the driver:`,
    );
    const parameter = mapped.toDriver(value);
    if (storage.as || /json/.test(mapped.sqlType) || parameter === null) continue;
    const found = await db.query(`SELECT 1 FROM t WHERE c = ${mapped.cast(placeholder(db))}`, [
      parameter,
    ]);
    if (found.length !== 1) throw new Error(`${mapped.sqlType} does not equal ${parameter}`);
  }
  return mapped;
}

/** Stores one row in a new table. Returns it as `*` and as `selectList` give it. */
export async function storeRow<T>(db: Database, mapper: RowMapper<T>, value: T) {
  await createTable(
    db,
    mapper.createTypes,
    mapper.columns.map(({ definition }) => definition),
  );
  const row = mapper.toRow(value);
  const places = mapper.columns.map(({ cast }, index) =>
    db.casts ? cast(placeholder(db, index + 1)) : placeholder(db, index + 1),
  );
  await db.query(
    `INSERT INTO t VALUES (${places})`,
    mapper.columns.map(({ name }) => row[name]),
  );
  const [plain] = await db.query('SELECT * FROM t');
  const [selected] = await db.query(`SELECT ${mapper.selectList} FROM t`);
  return { plain, selected };
}

/** Runs a check with the process in each of several time zones. */
export async function inZones(
  check: (zone: string) => unknown,
  zones = ['UTC', 'America/New_York', 'Asia/Kathmandu', 'Pacific/Kiritimati', 'America/Sao_Paulo'],
) {
  const { TZ } = process.env;
  try {
    for (const zone of zones) await check((process.env.TZ = zone));
  } finally {
    if (TZ === undefined) delete process.env.TZ;
    else process.env.TZ = TZ;
  }
}
