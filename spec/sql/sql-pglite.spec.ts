import { spawnSync } from 'node:child_process';
import { customType, pgTable } from 'drizzle-orm/pg-core';
import { drizzle } from 'drizzle-orm/pglite';
import { pgType } from 'knotwork/drizzle';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { openPglite } from './database.js';
import { domain } from './domain.js';
import { neighbourScenarios } from './neighbours.js';
import { checkDrizzle } from './orms.js';
import { postgresScenarios } from './postgres-scenarios.js';
import { commonScenarios } from './scenarios.js';

let db: Awaited<ReturnType<typeof openPglite>>;
test.before(async () => void (db = await openPglite()));
test.after(() => db.close());

commonScenarios(test, () => db);
neighbourScenarios(test, () => db);
postgresScenarios(test, () => db);

test('Drizzle', () =>
  checkDrizzle(db, drizzle(db.client), pgTable, (type, storage) =>
    customType(pgType(domain, type, storage)),
  ));

test('the example runs', () => {
  const args = ['--import', 'tsx', '--import', './spec/support/engine.ts', 'examples/sql/main.ts'];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  assert.is(status, 0, stderr);
  assert.match(stdout, /refers back to its invoice: true\nchanged: status\n.*paid/);
});

test.run();
