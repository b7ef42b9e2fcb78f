import { drizzle } from 'drizzle-orm/sql-js';
import { customType, sqliteTable } from 'drizzle-orm/sqlite-core';
import * as k from 'knotwork';
import { sqliteType } from 'knotwork/drizzle';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { createTable, keeps, openSqlite, store, tableFor } from './database.js';
import { domain } from './domain.js';
import { neighbourScenarios } from './neighbours.js';
import { checkDrizzle, checkTypeorm } from './orms.js';
import { commonScenarios } from './scenarios.js';

let db: Awaited<ReturnType<typeof openSqlite>>;
test.before(async () => void (db = await openSqlite()));
test.after(() => db.close());

commonScenarios(test, () => db);
neighbourScenarios(test, () => db);

test(`SQLite's date functions read our times, and we read theirs`, async () => {
  const times = await tableFor(db, k.date);
  await store(db, times, new Date('2026-01-31T23:00:00Z'));
  const [{ later }] = await db.query(`SELECT datetime(c, '+2 hours') AS later FROM t`);
  assert.equal(times.fromDriver(later), new Date('2026-02-01T01:00:00Z'));
});

test('the check keeps out text that is not JSON', async () => {
  await tableFor(db, k.any);
  assert.throws(() => db.client.run(`INSERT INTO t VALUES ('{')`), /CHECK/);
});

test('a leading byte order mark, which sql.js drops, is refused as text and kept as JSON', async () => {
  const { toDriver } = await keeps(db, k.string, {}, 'a\ufeff');
  assert.throws(() => toDriver('\ufeffa'), /byte order mark/);
  await keeps(db, k.string, { as: 'json' }, '\ufeffa');
});

test('a type is refused for text if SQLite would make a number of it', async () => {
  for (const sqlType of ['string', 'point', 'tinytext int', 'varchar(9)', 'clob']) {
    await createTable(db, [], [`c ${sqlType}`]);
    const [{ c }] = await db.query(`INSERT INTO t VALUES ('007') RETURNING c`);
    if (c === '007') await keeps(db, k.string, { sqlType }, '007');
    else assert.throws(() => sqliteType(domain, k.string, { sqlType }), /as numbers/);
  }
});

test('Drizzle', () =>
  checkDrizzle(db, drizzle(db.client), sqliteTable, (type, storage) =>
    customType(sqliteType(domain, type, storage)),
  ));

test('TypeORM', () => checkTypeorm({ type: 'sqljs' }, { dialect: 'sqlite' }));

test.run();
