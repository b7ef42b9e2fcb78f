import { createRequire } from 'node:module';
import * as k from 'knotwork';
import { pgType, sqlLiteral } from 'knotwork/drizzle';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertSameGraph } from '../support/same-graph.js';
import { euros, Money, OrderStatus, Status } from '../support/shop.js';
import { openPglite, type Storage } from './database.js';
import { domain } from './domain.js';

// drizzle-kit takes only the classes of the CommonJS build.
const load = createRequire(import.meta.url);
const { relations, sql } = load('drizzle-orm');
const { customType, integer, pgTable } = load('drizzle-orm/pg-core');
const { drizzle } = load('drizzle-orm/pglite');
const { generateDrizzleJson, generateMigration, pushSchema } = load('drizzle-kit/api');

let db: Awaited<ReturnType<typeof openPglite>>;
test.before(async () => void (db = await openPglite()));
test.before.each(() =>
  db.client.exec('DROP SCHEMA public CASCADE; CREATE SCHEMA public').then(() => {}),
);
test.after(() => db.close());

async function create(tables: object) {
  for (const statement of await generateMigration(
    generateDrizzleJson({}),
    generateDrizzleJson(tables),
  ))
    await db.query(statement);
}

/** Stores a value in a child, and gives a way to read it through the parent. */
async function child(type: k.SomeType, storage: Storage, value: unknown) {
  await db.client.exec('DROP TABLE IF EXISTS p, c');
  const p = pgTable('p', { id: integer() });
  const c = pgTable('c', { pid: integer(), v: customType(pgType(domain, type, storage))() });
  const toChildren = relations(p, ({ many }: any) => ({ children: many(c) }));
  const toParent = relations(c, ({ one }: any) => ({
    p: one(p, { fields: [c.pid], references: [p.id] }),
  }));
  const orm = drizzle(db.client, { schema: { p, c, toChildren, toParent } });
  await create({ p, c });
  await orm.insert(p).values({ id: 1 });
  await orm.insert(c).values({ pid: 1, v: value });
  return async (children: unknown = true) =>
    (await orm.query.p.findFirst({ with: { children } })).children[0].v;
}

test('a child of a relational query is what a plain select gives', async () => {
  await db.client.exec(`CREATE TYPE money_t AS (cents bigint, currency text);
    CREATE TYPE box_t AS (price money_t, at timestamptz, data bytea, tags jsonb, note text)`);
  const Box = k.object(
    { price: Money, at: k.date, data: k.bytes, tags: k.set(k.string), note: k.nullable(k.string) },
    { name: 'Box' },
  );
  const box = {
    price: euros(5),
    at: new Date(1),
    data: Uint8Array.of(1),
    tags: new Set(['a']),
    note: null,
  };
  const cases: [k.SomeType, Storage, unknown][] = [
    [Money, { as: 'composite' }, euros(5)],
    [k.array(Money), { as: 'array' }, [euros(5), euros(6)]],
    [Box, { as: 'composite', fields: { price: { as: 'composite' } } }, box],
    [k.string, { sqlType: 'numeric(19,4)' }, '10.5000'],
    [k.decimal, { sqlType: 'numeric(12,2)' }, '-10.50'],
    [k.array(k.decimal), { sqlType: 'numeric(12,2)[]' }, ['0.00', '1.10']],
    [k.bigint, {}, 2n ** 52n],
    [k.string, { sqlType: 'timestamptz' }, '2026-01-01T00:30:00.123456Z'],
    [k.dateOnly, {}, new Date('2026-01-01')],
    [k.string, { as: 'jsonb' }, '12'],
  ];
  for (const [type, storage, value] of cases)
    assertSameGraph(await (await child(type, storage, value))(), value);
});

test('a number that JSON may have changed is an error, whose advice works', async () => {
  const cases: [k.SomeType, Storage, unknown][] = [
    [k.bigint, {}, 2n ** 62n + 1n],
    [k.decimal, {}, '10.50'],
    [k.decimal, { sqlType: 'numeric(19,4)' }, '123456789012345.6789'],
  ];
  for (const [type, storage, value] of cases) {
    const read = await child(type, storage, value);
    assert.match(
      await read().catch((error) => error.message),
      /rounded it\. Under "with".*"extras"/,
    );
    const extras = (fields: any) => ({ v: sql`${fields.v}::text`.as('v') });
    const text = await read({ columns: { v: false }, extras });
    assert.is(pgType(domain, type, storage).fromDriver!(text), value);
  }
});

test('a default that is given as a literal is read back, and any other gets advice', async () => {
  const defaults: [k.SomeType, unknown][] = [
    [Status, OrderStatus.Pending],
    [k.set(k.string), new Set([`it's \\`])],
    [k.bytes, Uint8Array.of(0, 255)],
    [k.date, new Date(1)],
    [k.boolean, true],
    [k.bigint, -(2n ** 62n)],
  ];
  const columns = defaults.map(([codec, value], index) => {
    const type = pgType(domain, codec);
    return [`c${index}`, customType(type)().default(sql.raw(sqlLiteral(type, value)))];
  });
  const t = pgTable('t', Object.fromEntries(columns));
  const wrong = pgTable('wrong', { status: customType(pgType(domain, Status))().default(0) });
  await create({ t, wrong });
  const orm = drizzle(db.client);
  const [row] = await orm.insert(t).values({}).returning();
  assertSameGraph(
    Object.values(row),
    defaults.map(([, value]) => value),
  );
  assert.match(
    await orm
      .insert(wrong)
      .values({})
      .returning()
      .catch((error: Error) => error.message),
    'sqlLiteral',
  );
});

test('drizzle-kit finds nothing to alter in a table that it has made', async () => {
  const spellings: [k.SomeType, ...(string | undefined)[]][] = [
    [
      k.date,
      undefined,
      'timestamptz(3)',
      'timestamp without time zone',
      'TIMESTAMP(6) WITH TIME ZONE',
    ],
    [k.decimal, undefined, 'numeric(12,2)', 'decimal(12)'],
    [k.integer, undefined, 'int', 'int2', 'int8'],
    [k.number, undefined, 'float8', 'float4', 'float'],
    [k.boolean, 'bool'],
    [
      k.string,
      undefined,
      'character varying(5)',
      'char',
      'character(3)',
      'inet',
      'timetz',
      'time(1)',
    ],
    [k.array(k.date), 'timestamptz[]', undefined],
    [k.array(k.decimal), 'numeric(4,1)[]'],
    [k.bytes, undefined],
    [k.uuid, undefined],
  ];
  const columns = spellings.flatMap(([type, ...names]) =>
    names.map((sqlType) => customType(pgType(domain, type, { sqlType }))()),
  );
  const t = pgTable('t', Object.fromEntries(columns.map((each, index) => [`c${index}`, each])));
  await create({ t });
  assert.equal((await pushSchema({ t }, drizzle(db.client))).statementsToExecute, []);
});

test.run();
