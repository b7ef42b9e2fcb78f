/* What must hold on every database, through every driver. */
import { Decimal } from 'decimal.js';
import ipaddr from 'ipaddr.js';
import * as k from 'knotwork';
import { rowMapper } from 'knotwork/sql';
import { PhoneNumber } from 'libphonenumber-js';
import * as assert from 'uvu/assert';
import { summary, thrown } from '../support/checks.js';
import { fixtures } from '../support/fixtures.js';
import { assertSameGraph } from '../support/same-graph.js';
import { ada, Currency, Customer, euros, Money, OrderStatus, Status } from '../support/shop.js';
import {
  type Database,
  type Register,
  inZones,
  keeps,
  placeholder,
  store,
  storeRow,
  tableFor,
} from './database.js';
import { Account, domain, euro, IpHalves, phone, PhoneParts, ring } from './domain.js';

const UUID = '0198c0de-1234-7abc-8def-0123456789ab';

export function commonScenarios(suite: Register, connection: () => Database) {
  const test = (name: string, run: (db: Database) => Promise<unknown>) =>
    suite(name, async () => void (await run(connection())));

  test('value objects, enums, Y/N and bit masks are plain columns', async (db) => {
    await keeps(db, k.nullable(Currency), { sqlType: 'varchar(3)' }, euro, null);
    await keeps(db, k.string, {}, '', ' a ', `'; DROP TABLE t; --`, '\\"😀', '007', 'NULL');
    await keeps(db, k.optional(k.string), { sqlType: 'char(5)' }, 'ab', undefined);
    await keeps(db, k.boolean, {}, true, false);
    await keeps(db, k.number, {}, 0.1 + 0.2, -1.5e300, 1e21, 0);
    await keeps(db, k.number, { sqlType: 'float4' }, 0.1, 123456);
    await keeps(db, k.integer, {}, 0, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
    const stored = async (type: k.SomeType, value: unknown, storage = {}) =>
      (await store(db, await keeps(db, type, storage, value), value)).plain;
    assert.is(await stored(Status, OrderStatus.Pending), 'awaiting payment');
    assert.is(await stored(Status.as('ordinal'), OrderStatus.Shipped), 1);
    assert.is(await stored(k.booleanAs('Y', 'N'), false, { sqlType: 'char(1)' }), 'N');
    assert.is(Number(await stored(k.bitmask(Status), new Set([0, 1]))), 3);
    if (db.dialect !== 'sqlite') assert.is(await stored(Status, 1, { sqlType: 'enum' }), 'shipped');
    const phones = await tableFor(db, PhoneNumber);
    const { plain } = await store(db, phones, phone);
    assert.is(plain, '+12133734253');
    assert.is(phones.fromDriver(plain).country, 'US');
  });

  test('bytes and UUIDs', async (db) => {
    await keeps(
      db,
      k.bytes,
      {},
      Uint8Array.of(0, 255, 92, 39),
      new Uint8Array(70_000).fill(200),
      new Uint8Array(),
    );
    await keeps(db, k.uuid, {}, UUID);
    const sqlType = { postgres: 'bytea', mariadb: 'binary(16)', sqlite: 'blob' }[db.dialect];
    const { plain } = await store(db, await keeps(db, k.uuid, { sqlType }, UUID), UUID);
    assert.is(Buffer.from(plain as Uint8Array).toString('hex'), UUID.replaceAll('-', ''));
  });

  test('long integers and decimals are never rounded', async (db) => {
    const longs = await tableFor(db, k.bigint);
    for (const value of [2n ** 63n - 1n, -(2n ** 63n), 2n ** 53n + 1n]) {
      const { plain, selected } = await store(db, longs, value);
      assert.is(longs.fromDriver(selected), value);
      if (db.dialect === 'postgres') assert.is(longs.fromDriver(plain), value);
      else
        assert.match(
          thrown(k.DecodeError, () => longs.fromDriver(plain)).message,
          'may have rounded',
        );
      const near = `SELECT 1 FROM t WHERE c = ${longs.cast(placeholder(db))}`;
      assert.is((await db.query(near, [longs.toDriver(value)])).length, 1);
      assert.is((await db.query(near, [longs.toDriver(value ^ 1n)])).length, 0);
    }
    const decimals = ['12345678901234567890.000000000000000001', '-1e-18', '1e+19', '0', '1.5'];
    const storage = db.dialect === 'sqlite' ? {} : { sqlType: 'numeric(38,18)' };
    await keeps(db, Decimal, storage, ...decimals.map((text) => new Decimal(text)));
  });

  test('k.decimal keeps its digits, and is refused where it would be rounded', async (db) => {
    await keeps(db, k.decimal, {}, '19.90', '-1234567890123456.780', '0', '0.0000005');
    if (db.dialect === 'sqlite') return;
    const cents = await keeps(
      db,
      k.decimal,
      { sqlType: 'numeric(18,2)' },
      '1234567890123456.78',
      '19.90',
    );
    assert.equal(summary(thrown(k.EncodeError, () => cents.toDriver('0.001'))), [
      'invalid_value $',
    ]);
  });

  test('k.localDateTime keeps its clock in any zone', (db) =>
    inZones(async () => {
      const times = ['2025-07-09T00:00:00', '2025-07-09T14:05:07.123'];
      const sqlType = { postgres: 'timestamp(3)', mariadb: 'datetime(3)', sqlite: 'text' }[
        db.dialect
      ];
      await keeps(db, k.localDateTime, { driverZone: db.driverZone ?? 'local', sqlType }, ...times);
      const mapped = await tableFor(db, k.localDateTime);
      const micros = '2026-03-08T02:30:00.123456';
      assert.is(mapped.fromDriver((await store(db, mapped, micros)).selected), micros);
      if (db.dialect !== 'sqlite') thrown(k.EncodeError, () => mapped.toDriver(`${micros}7`));
    }));

  test('no time zone shifts a date or a time', (db) =>
    inZones(async () => {
      // São Paulo had no midnight on the last of these.
      const days = ['2026-01-01', '1969-12-31', '2026-07-31', '2017-10-15'].map(
        (day) => new Date(day),
      );
      const times = [
        '2026-01-01T00:00:00.001Z',
        '1969-12-31T23:59:59.999Z',
        '2026-11-01T01:30:00Z',
      ].map((time) => new Date(time));
      await keeps(db, k.dateOnly, {}, ...days);
      await keeps(db, k.date, { driverZone: db.driverZone ?? 'local' }, ...times);
      await keeps(db, k.epochMillis, {}, ...times);
      if (db.dialect === 'sqlite') return;
      const sqlType = db.dialect === 'postgres' ? 'timestamp' : 'datetime(3)';
      await keeps(db, k.epochMillis, { sqlType, driverZone: db.driverZone ?? 'local' }, ...times);
      const clock = await keeps(
        db,
        k.date,
        { sqlType, driverZone: db.driverZone ?? 'local' },
        ...times,
      );
      assert.is((await store(db, clock, times[0])).selected, '2026-01-01 00:00:00.001');
    }));

  test('a time that the local clock skips is read as text, and refused as a Date', (db) =>
    inZones(async () => {
      const skipped = new Date('2026-03-08T02:30:00Z');
      const sqlType = { postgres: 'timestamp', mariadb: 'datetime(3)', sqlite: 'text' }[db.dialect];
      const clock = await tableFor(db, k.date, { sqlType, driverZone: db.driverZone ?? 'local' });
      const { plain, selected } = await store(db, clock, skipped);
      assert.equal(clock.fromDriver(selected), skipped);
      if (db.dialect === 'sqlite' || db.driverZone) assert.equal(clock.fromDriver(plain), skipped);
      else assert.throws(() => clock.fromDriver(plain), /clocks went forward/);
    }, ['America/New_York']));

  for (const as of ['json', 'jsonb', 'xml'] as const) {
    test(`${as} holds graphs, however deep`, async (db) => {
      await keeps(db, Customer, { as }, ada(3));
      await keeps(
        db,
        k.any,
        { as },
        ada(2),
        ring(500),
        [1, [2]],
        2n ** 70n,
        1e21,
        -0,
        null,
        undefined,
      );
      await keeps(db, k.array(k.string), { as }, [], ['a', 'b']);
      const strings = ['', 'plain', '12', 'null', '"quoted"', '{"$root":"x"}', '[1]', ' true '];
      for (const type of [k.any, k.string, k.nullable(k.string)])
        await keeps(db, type, { as }, ...strings);
    });

    test(`${as} holds each fixture, or refuses it before the query`, async (db) => {
      const refused = new Set<string>();
      for (const { name, value, type } of fixtures) {
        try {
          await keeps(db, type, { as }, value);
        } catch (error: any) {
          if (!(error instanceof k.EncodeError))
            throw new Error(`${name}: ${error.message}`, { cause: error });
          refused.add(/cannot hold (.*?) at/.exec(error.message)?.[1] ?? error.message);
        }
      }
      const limits =
        as === 'xml'
          ? []
          : db.dialect === 'mariadb'
            ? ['a lone surrogate']
            : as === 'jsonb' && db.dialect === 'postgres'
              ? ['-0', 'a NUL character', 'a lone surrogate']
              : [];
      assert.equal(
        [...refused].filter((each) => !limits.includes(each)),
        [],
      );
    });
  }

  test('SQL NULL and JSON null stay distinct', async (db) => {
    const type = k.optional(k.nullable(Money));
    const mapped = await keeps(db, type, { as: 'jsonb' }, undefined, null, euros(1));
    const nulls = async () => (await db.query('SELECT 1 FROM t WHERE c IS NULL')).length;
    await store(db, mapped, undefined);
    assert.is(await nulls(), 1);
    await store(db, mapped, null);
    assert.is(await nulls(), 0);
    const text = await tableFor(db, k.optional(k.json), { as: 'jsonb', driverJson: 'text' });
    const { selected } = await store(db, text, null);
    assert.equal([selected, text.fromDriver(selected)], ['null', null]);
    assert.is(text.fromDriver((await store(db, text, undefined)).selected), undefined);
  });

  test('JSON is queryable, and foreign JSON nests as deep as the database allows', async (db) => {
    await store(db, await tableFor(db, Customer, { as: 'jsonb' }), ada(2));
    const name = {
      postgres: `c->>'name'`,
      sqlite: `c->>'name'`,
      mariadb: `JSON_VALUE(c, '$.name')`,
    }[db.dialect];
    assert.equal((await db.query(`SELECT ${name} AS name FROM t`))[0].name, 'Ada');
    const depth = { postgres: 900, sqlite: 900, mariadb: 31 }[db.dialect];
    const nested = (levels: number) => '['.repeat(levels) + ']'.repeat(levels);
    const mapped = await keeps(db, k.json, { as: 'json' }, JSON.parse(nested(depth)));
    if (db.dialect !== 'mariadb') return;
    assert.is(
      thrown(k.EncodeError, () => mapped.toDriver(JSON.parse(nested(32)))).issues[0].code,
      'too_deep',
    );
    assert.is((await db.query('SELECT JSON_VALID(?) AS valid', [nested(32)]))[0].valid, 0);
  });

  test('one value over several columns', async (db) => {
    const { dialect } = db;
    const price = rowMapper(domain, k.nullable(Money), { dialect, prefix: 'price_' });
    assertSameGraph(price.fromRow((await storeRow(db, price, euros(5))).plain), euros(5));
    const { plain } = await storeRow(db, price, null);
    assert.equal(
      [{ ...plain }, price.fromRow(plain)],
      [{ price_cents: null, price_currency: null }, null],
    );
    assert.equal(
      summary(thrown(k.DecodeError, () => price.fromRow({ ...plain, price_cents: 1 }))),
      ['invalid_type $.currency'],
    );

    const phones = rowMapper(domain, PhoneParts, { dialect });
    const parts = (await storeRow(db, phones, phone)).plain;
    assert.equal(
      [{ ...parts }, phones.fromRow(parts).number],
      [{ area_code: '213', number: '3734253' }, phone.number],
    );

    const addresses = rowMapper(domain, IpHalves, { dialect, prefix: 'ip_' });
    const address = ipaddr.IPv6.parse('ffff:db8::ffff:ffff:ffff:fffe');
    assert.is(`${addresses.fromRow((await storeRow(db, addresses, address)).plain)}`, `${address}`);
  });

  for (const as of ['jsonb', 'xml'] as const) {
    test(`an entity is a row, whose ${as} columns may refer back to it`, async (db) => {
      const fields = { overdraft: { as: 'columns' }, notes: { as } } as const;
      const accounts = rowMapper(domain, Account, {
        dialect: db.dialect,
        driverZone: db.driverZone ?? 'local',
        fields,
      });
      const account = new Account();
      const first = await storeRow(db, accounts, account);
      assert.is(
        Object.keys(first.plain).join(' '),
        'user_id display_name active status opened_at balance_cents balance_currency overdraft_cents overdraft_currency nickname tags notes history',
      );
      assertSameGraph(accounts.fromRow(first.plain), account);
      Object.assign(account, {
        nickname: 'A',
        overdraft: euros(9),
        notes: { owner: account, deep: ring(200) },
        history: [ada(2), ring(150), account],
      });
      const second = await storeRow(db, accounts, account);
      for (const row of [second.plain, second.selected])
        assertSameGraph(accounts.fromRow(row), account);
      assert.equal(accounts.changes(accounts.fromRow(second.plain), account), {});
    });
  }
}
