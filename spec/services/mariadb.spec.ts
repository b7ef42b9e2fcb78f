import { customType, mysqlTable } from 'drizzle-orm/mysql-core';
import { drizzle } from 'drizzle-orm/mysql2';
import * as k from 'knotwork';
import { mysqlType } from 'knotwork/drizzle';
import { typeormColumn } from 'knotwork/typeorm';
import mysql from 'mysql2/promise';
import { DataSource, EntitySchema } from 'typeorm';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { type Database, inZones, keeps, store, tableFor } from '../sql/database.js';
import { domain } from '../sql/domain.js';
import { neighbourScenarios } from '../sql/neighbours.js';
import { checkDrizzle, checkTypeorm } from '../sql/orms.js';
import { commonScenarios } from '../sql/scenarios.js';
import { assertSameGraph } from '../support/same-graph.js';
import { startMariadb } from './mariadb-server.js';

let server: Awaited<ReturnType<typeof startMariadb>>;
let db: Awaited<ReturnType<typeof connect>>;
/** `execute` uses the binary protocol, and `query` the text one. */
let method: 'execute' | 'query' = 'execute';

async function connect(
  options: mysql.ConnectionOptions = {},
): Promise<Database & { client: mysql.Connection }> {
  const client = await mysql.createConnection({ ...server.connection, ...options });
  await client.query('CREATE DATABASE IF NOT EXISTS shop');
  await client.query('USE shop');
  return {
    client,
    dialect: 'mariadb',
    query: async (sql, parameters) => (await (client[method] as any)(sql, parameters))[0],
    close: () => client.end(),
  };
}

test.before(async () => {
  server = await startMariadb();
  db = await connect();
});
test.after(async () => {
  await db.close();
  await server.stop();
});

for (const each of ['query', 'execute'] as const) {
  const through = (name: string, run: () => Promise<void>) =>
    test(`${name}, by ${each}`, () => ((method = each), run()));
  commonScenarios(through, () => db);
  neighbourScenarios(through, () => db);
}

test('the driver may be set to UTC, or to hand over text', async () => {
  const settings = [
    [{ timezone: 'Z' }, { driverZone: 'utc' }],
    [{ dateStrings: true, jsonStrings: true, supportBigNumbers: true }, { driverJson: 'text' }],
  ] as const;
  for (const [options, storage] of settings) {
    const other = await connect(options);
    try {
      await inZones(async () => {
        await keeps(other, k.date, storage, new Date('2026-03-08T02:30:00Z'));
        await keeps(other, k.dateOnly, storage, new Date('2026-03-08'));
      });
      await keeps(other, k.any, storage, '12', { a: 1 });
      if ('supportBigNumbers' in options)
        await keeps(other, k.bigint, { sqlType: 'bigint unsigned' }, 2n ** 64n - 1n, 1n);
    } finally {
      await other.close();
    }
  }
});

test('Drizzle', () =>
  checkDrizzle(db, drizzle(db.client), mysqlTable, (type, storage) =>
    customType(mysqlType(domain, type, { ...storage, dialect: 'mariadb' })),
  ));

const typeorm = () =>
  ({
    type: 'mariadb',
    socketPath: server.connection.socketPath,
    username: 'root',
    database: 'shop',
  }) as const;

test('TypeORM', async () => {
  await checkTypeorm(typeorm(), { dialect: 'mariadb', driverZone: 'local' });
  await checkTypeorm({ ...typeorm(), timezone: 'Z' }, { dialect: 'mariadb', driverZone: 'utc' });
});

test('TypeORM keeps the day of a date column on a connection in UTC', async () => {
  await tableFor(db, k.dateOnly);
  const c = typeormColumn(domain, k.dateOnly, { dialect: 'mariadb', driverZone: 'utc' });
  const schema = new EntitySchema<any>({ name: 't', columns: { c: { ...c, primary: true } } });
  const source = await new DataSource({
    ...typeorm(),
    timezone: 'Z',
    entities: [schema],
  }).initialize();
  try {
    const row = { c: new Date('2026-01-01') };
    await source.manager.insert(schema, { ...row });
    await inZones(async () => assertSameGraph(await source.manager.find(schema), [row]));
  } finally {
    await source.destroy();
  }
});

test('a type has its limits under any spelling', async () => {
  const cases: [k.SomeType, string, unknown, unknown][] = [
    [k.string, 'fixed(4,2)', '1.01', '1.005'],
    [k.string, 'decimal(4,2) zerofill', '1.01', '-1.01'],
    [k.integer, 'int(5) zerofill', 1, -1],
    [k.integer, 'int1', 127, 128],
    [k.integer, 'int3 signed', 2 ** 23 - 1, 2 ** 23],
    [k.bigint, 'serial', 2n ** 40n, 2n ** 64n],
    [k.string, 'national char(3)', 'a', 'a '],
    [k.string, 'char(3) binary', 'a', 'a '],
    [k.string, 'nvarchar(3)', 'é', '😀'],
    [k.string, 'text(10)', 'x'.repeat(10), 'x'.repeat(300)],
    [k.string, 'time', '10:00:00', '10:00:00.7'],
    [k.string, `enum('a','it''s not null')`, `it's not null`, 'A'],
    [k.string, `enum('a','b')`, 'b', '1'],
  ];
  for (const [type, sqlType, fits, over] of cases) {
    const { toDriver } = await keeps(db, type, { sqlType }, fits);
    assert.throws(
      () => toDriver(over),
      (error: unknown) => error instanceof k.EncodeError,
      sqlType,
    );
  }
  const year = await tableFor(db, k.string, { sqlType: 'year' });
  assert.is(year.fromDriver((await store(db, year, '2024')).selected), '2024');
  assert.throws(() => year.toDriver('24'), /four digits/);
});

test.run();
