import { customType, pgTable } from 'drizzle-orm/pg-core';
import { drizzle } from 'drizzle-orm/postgres-js';
import { pgType } from 'knotwork/drizzle';
import postgres from 'postgres';
import { test } from 'uvu';
import type { Database } from '../sql/database.js';
import { domain } from '../sql/domain.js';
import { neighbourScenarios } from '../sql/neighbours.js';
import { checkDrizzle } from '../sql/orms.js';
import { postgresScenarios } from '../sql/postgres-scenarios.js';
import { commonScenarios } from '../sql/scenarios.js';
import { startPostgres } from './postgres-server.js';

let server: Awaited<ReturnType<typeof startPostgres>>;
let client: postgres.Sql;
const connect = () => postgres({ ...server.connection, max: 1, onnotice() {} });
const db: Database = {
  dialect: 'postgres',
  casts: true,
  driverZone: 'utc',
  query: async (sql, parameters) => [...(await client.unsafe(sql, parameters as never))],
  close: () => client.end(),
};

test.before(async () => {
  server = await startPostgres();
  client = connect();
});
test.after(async () => {
  await db.close();
  await server.stop();
});

commonScenarios(test, () => db);
neighbourScenarios(test, () => db);
postgresScenarios(test, () => db);

test('Drizzle', async () => {
  // It changes how its client reads and writes.
  const own = connect();
  try {
    await checkDrizzle(db, drizzle(own), pgTable, (type, storage) =>
      customType(pgType(domain, type, storage)),
    );
  } finally {
    await own.end();
  }
});

test.run();
