/* The same table through Drizzle and through TypeORM, on any database. */
import { eq, getTableColumns, sql } from 'drizzle-orm';
import * as k from 'knotwork';
import type { ColumnOptions } from 'knotwork/sql';
import { typeormColumn, typeormOperator } from 'knotwork/typeorm';
import * as typeorm1 from 'typeorm';
import * as typeorm03 from 'typeorm03';
import * as assert from 'uvu/assert';
import { assertSameGraph } from '../support/same-graph.js';
import { ada, Currency, Customer, euros, Money, OrderStatus, Status } from '../support/shop.js';
import { createTable, type Database, inZones, type Storage } from './database.js';
import { domain, euro } from './domain.js';

function columnsFor(
  dialect: Database['dialect'],
): [name: string, type: k.SomeType, storage: Storage, value: unknown][] {
  const all: ReturnType<typeof columnsFor> = [
    ['currency', Currency, { sqlType: 'varchar(3)' }, euro],
    ['status', Status, {}, OrderStatus.Pending],
    ['flag', k.boolean, {}, false],
    ['amount', k.bigint, { sqlType: dialect === 'sqlite' ? 'text' : 'decimal(30,0)' }, 2n ** 70n],
    ['seen', k.date, {}, new Date('2026-01-01T00:30:00.123Z')],
    ['born', k.dateOnly, {}, new Date('2026-01-01')],
    ['local', k.localDateTime, {}, '2026-01-01T00:30:00.123'],
    ['photo', k.bytes, {}, Uint8Array.of(0, 255)],
    ['customer', Customer, { as: 'jsonb' }, ada(2)],
    ['words', k.array(k.string), { as: 'json' }, ['a', '"']],
    ['digits', k.string, { as: 'json' }, '123'],
    ['quoted', k.any, { as: 'json' }, '"a"'],
    ['missing', k.nullable(Money), {}, null],
  ];
  if (dialect === 'postgres')
    all.push(
      ['tags', k.array(k.string), { as: 'array' }, ['NULL', 'a,b']],
      ['page', Customer, { as: 'xml' }, ada()],
    );
  return all;
}

export async function checkDrizzle(
  db: Database,
  orm: any,
  table: (name: string, columns: any) => any,
  custom: (type: k.SomeType, storage: Storage) => () => unknown,
) {
  const columns = columnsFor(db.dialect);
  const t = table(
    't',
    Object.fromEntries(columns.map(([name, type, storage]) => [name, custom(type, storage)()])),
  );
  const row = Object.fromEntries(columns.map(([name, , , value]) => [name, value]));
  await createTable(
    db,
    [],
    Object.entries<any>(getTableColumns(t)).map(([name, each]) => `${name} ${each.getSQLType()}`),
  );
  await inZones(async () => {
    await orm.delete(t);
    await orm
      .insert(t)
      .values({ ...row, missing: sql.placeholder('missing') })
      .prepare('add_row')
      .execute({ missing: null });
    assertSameGraph(await orm.select().from(t).where(eq(t.currency, euro)), [row]);
  });
  assert.equal(await orm.select().from(t).where(eq(t.status, OrderStatus.Shipped)), []);
}

type Driver = ColumnOptions & Pick<Database, 'dialect'>;

export async function checkTypeorm(options: typeorm1.DataSourceOptions, driver: Driver) {
  for (const version of [typeorm03, typeorm1])
    await checkVersion(version as never, options, driver);
}

async function checkVersion(
  { Any, ArrayContains, DataSource, EntitySchema, In, JsonContains, Like, Not }: typeof typeorm1,
  options: typeorm1.DataSourceOptions,
  driver: Driver,
) {
  const columns = columnsFor(driver.dialect);
  if (driver.dialect !== 'sqlite')
    columns.push(['native', Status, { sqlType: 'enum' }, OrderStatus.Pending]);
  const mapped = columns.map(([name, type, storage]) => [
    name,
    typeormColumn(domain, type, { ...driver, ...storage }),
  ]);
  const schema = new EntitySchema<any>({
    name: 'stored',
    columns: { id: { type: 'integer', primary: true }, ...Object.fromEntries(mapped) },
  });
  const source = await new DataSource({
    ...options,
    entities: [schema],
    synchronize: true,
  }).initialize();
  try {
    const repository = source.getRepository(schema);
    const row = { id: 1, ...Object.fromEntries(columns.map(([name, , , value]) => [name, value])) };
    await inZones(async () => {
      await repository.clear();
      await repository.save({ ...row });
      assertSameGraph(await repository.findBy({ currency: In([euro]) }), [row]);
    });
    const loaded = await repository.findOneByOrFail({ status: OrderStatus.Pending });
    loaded.customer.orders[0].total = euros(1);
    loaded.currency = Currency.of('USD');
    await repository.save(loaded);
    assertSameGraph(await repository.find(), [loaded]);
    const count = (where: object) => repository.countBy(where).catch((error) => error.message);
    assert.match(await count({ status: Like('%end%') }), 'put that in typeormOperator()');
    assert.is(await count({ currency: typeormOperator(Like('%USD%')) }), 1);
    assert.is(await count({ currency: Not(typeormOperator(Like('U_D'))) }), 0);
    if (driver.dialect === 'postgres') {
      assert.is(await count({ tags: ArrayContains(['NULL']) }), 1);
      const either = typeormOperator(Any([OrderStatus.Shipped, OrderStatus.Pending]));
      assert.equal([await count({ status: either }), await count({ status: either })], [1, 1]);
      assert.match(await count({ status: Any([OrderStatus.Pending]) }), 'typeormOperator()');
      for (const [name, found] of [
        [loaded.customer.name, 1],
        ['Nobody', 0],
      ])
        assert.is(await count({ customer: typeormOperator(JsonContains({ name })) }), found);
    }
    await source.query('DROP TABLE ' + source.driver.escape('stored'));
  } finally {
    await source.destroy();
  }
}
