import { drizzle } from 'drizzle-orm/node-postgres';
import { customType, pgTable } from 'drizzle-orm/pg-core';
import fc from 'fast-check';
import * as k from 'knotwork';
import { pgType } from 'knotwork/drizzle';
import { typeormColumn } from 'knotwork/typeorm';
import pg from 'pg';
import { DataSource, type DataSourceOptions, EntitySchema } from 'typeorm';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { type Database, keeps, store, tableFor } from '../sql/database.js';
import { domain } from '../sql/domain.js';
import { neighbourScenarios } from '../sql/neighbours.js';
import { checkDrizzle, checkTypeorm } from '../sql/orms.js';
import { postgresScenarios } from '../sql/postgres-scenarios.js';
import { commonScenarios } from '../sql/scenarios.js';
import { assertSameGraph } from '../support/same-graph.js';
import { euros, Money } from '../support/shop.js';
import { startPostgres } from './postgres-server.js';

let server: Awaited<ReturnType<typeof startPostgres>>;
let client: pg.Client;
const db: Database = {
  dialect: 'postgres',
  query: async (sql, parameters) => (await client.query(sql, parameters)).rows,
  close: () => client.end(),
};

test.before(async () => {
  server = await startPostgres();
  client = new pg.Client(server.connection);
  await client.connect();
});
test.after(async () => {
  await db.close();
  await server.stop();
});

commonScenarios(test, () => db);
neighbourScenarios(test, () => db);
postgresScenarios(test, () => db);

const piece = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.constantFrom(...'"\\,{}() \t\n\r\'[]=:;', 'NULL', 'null', '""', '\\x'),
  },
  fc.string({ unit: 'binary', maxLength: 2 }).filter((text) => !text.includes('\0')),
);
const text = fc.option(fc.string({ unit: piece, maxLength: 5 }));
const Text = k.nullable(k.string);
const runs = { numRuns: 500 };

// The server's own JSON of each value is the witness, so that our writer and reader cannot agree on a mistake.
async function agrees(mapped: Awaited<ReturnType<typeof tableFor>>, value: unknown, json = value) {
  const sql = `SELECT c AS plain, c::text AS literal, to_json(c) AS json FROM (SELECT ${mapped.cast('$1')} AS c) s`;
  const [row] = await db.query(sql, [mapped.toDriver(value)]);
  assert.is(JSON.stringify(row.json), JSON.stringify(json));
  for (const raw of [row.plain, row.literal, mapped.toDriver(value)])
    assertSameGraph(mapped.fromDriver(raw), value);
}

test('the server reads any array literal as we meant it, and we read its own', async () => {
  let type: k.SomeType = Text;
  for (let dimensions = 1; dimensions <= 3; dimensions++) {
    const mapped = await tableFor(db, (type = k.array(type)), { as: 'array' });
    const grid = fc
      .array(fc.integer({ min: 1, max: 3 }), { minLength: dimensions, maxLength: dimensions })
      .chain((lengths) =>
        lengths.reduce<fc.Arbitrary<unknown>>(
          (item, length) => fc.array(item, { minLength: length, maxLength: length }),
          text,
        ),
      );
    await fc.assert(
      fc.asyncProperty(grid, (value) => agrees(mapped, value)),
      { ...runs, examples: [[[]]] },
    );
  }
});

test('the same holds for composites in arrays in composites', async () => {
  const Inner = k.object({ a: Text, list: k.nullable(k.array(Text)), data: k.nullable(k.bytes) });
  const Outer = k.object({
    first: Text,
    inners: k.array(k.nullable(Inner)),
    flag: k.nullable(k.boolean),
    last: Text,
  });
  const inners = {
    as: 'array',
    items: { sqlType: 'inner_t', fields: { list: { as: 'array' } } },
  } as const;
  const mapped = await tableFor(db, k.array(Outer), {
    as: 'array',
    items: { sqlType: 'outer_t', fields: { inners } },
  });
  const plain = { noNullPrototype: true };
  const inner = fc.record(
    {
      a: text,
      list: fc.option(fc.array(text, { maxLength: 3 })),
      data: fc.option(fc.uint8Array({ maxLength: 4 })),
    },
    plain,
  );
  const outer = fc.record(
    {
      first: text,
      inners: fc.array(fc.option(inner), { maxLength: 3 }),
      flag: fc.option(fc.boolean()),
      last: text,
    },
    plain,
  );
  const hex = (_: string, each: unknown) =>
    each instanceof Uint8Array ? `\\x${Buffer.from(each).toString('hex')}` : each;
  await fc.assert(
    fc.asyncProperty(fc.array(outer, { maxLength: 2 }), (value) =>
      agrees(mapped, value, JSON.parse(JSON.stringify(value, hex))),
    ),
    runs,
  );
});

test('Drizzle', () =>
  checkDrizzle(db, drizzle(client), pgTable, (type, storage) =>
    customType(pgType(domain, type, storage)),
  ));

const typeorm = (): DataSourceOptions => ({
  type: 'postgres',
  ...server.connection,
  username: server.connection.user,
});

test('TypeORM', async () => {
  await db.query('DROP TABLE t');
  await db.query('DROP TYPE order_status_t');
  await checkTypeorm(typeorm(), { dialect: 'postgres' });
});

test('TypeORM carries composites, and arrays of times, in a table that it did not make', async () => {
  const cases = [
    [Money, 'composite', euros(1), euros(2)],
    [k.array(k.date), 'array', [new Date(1)], [new Date(2)]],
  ] as const;
  for (const [type, as, first, second] of cases) {
    await tableFor(db, type, { as });
    await db.query('ALTER TABLE t ADD id integer');
    const c = typeormColumn(domain, type, { dialect: 'postgres', as });
    const schema = new EntitySchema<any>({
      name: 't',
      columns: { id: { type: 'integer', primary: true }, c },
    });
    const source = await new DataSource({ ...typeorm(), entities: [schema] }).initialize();
    try {
      for (const value of [first, second]) {
        await source.manager.save(schema, { id: 1, c: value });
        assertSameGraph(await source.manager.find(schema), [{ id: 1, c: value }]);
      }
    } finally {
      await source.destroy();
    }
  }
});

test('a type that would cut or round text keeps what fits, and refuses the rest', async () => {
  for (const [sqlType, fits, over] of [
    ['name', 'é'.repeat(31), 'é'.repeat(32)],
    ['"char"', 'a', 'ab'],
    ['bit(3)', '101', '1010'],
    ['bit(3)', '001', '1'],
    ['varbit(2)', '10', '101'],
    ['time(1)', '10:00:00.7', '10:00:00.75'],
    ['time', '10:00:00.123456', '10:00:00.1234567'],
    ['pg_catalog.numeric(4,2)', '1.01', '1.005'],
  ]) {
    const { toDriver } = await keeps(db, k.string, { sqlType }, fits);
    assert.throws(
      () => toDriver(over),
      (error: unknown) => error instanceof k.EncodeError,
      sqlType,
    );
  }
  await keeps(db, k.integer, { sqlType: 'serial8' }, 2 ** 40);
});

test('select gives the text of a type that pg parses', async () => {
  for (const [sqlType, value] of [
    ['interval', '1 day 10:00:00.7'],
    ['point', '(1,2)'],
    ['circle', '<(1,2),3>'],
    ['oid', '12'],
  ]) {
    const mapped = await tableFor(db, k.string, { sqlType });
    const { plain, selected } = await store(db, mapped, value);
    assert.is(mapped.fromDriver(selected), value);
    assert.throws(() => mapped.fromDriver(plain), /Read the column with select/);
  }
});

test.run();
