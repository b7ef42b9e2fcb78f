import { Decimal } from 'decimal.js';
import * as k from 'knotwork';
import { column, type ColumnOptions, type Dialect, rowMapper } from 'knotwork/sql';
import { typeormColumn } from 'knotwork/typeorm';
import { PhoneNumber } from 'libphonenumber-js';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { badSchema, depthOf, summary, thrown } from '../support/checks.js';
import { randomModel } from '../support/random-model.js';
import { assertSameGraph } from '../support/same-graph.js';
import { ada, Customer, euros, Money, Status } from '../support/shop.js';
import { Account, domain, ring } from './domain.js';

const dialect = 'postgres';
const of = (type: k.SomeType, options: Partial<ColumnOptions> = {}) =>
  column<any>(domain, type, { dialect, ...options }) as ReturnType<typeof column<k.AnyCodec>>;

test('a value that a column would refuse or change is an error with its path', () => {
  const as = 'array';
  const customer = ada();
  const loop: unknown[] = [];
  loop.push({ loop });
  const cases: [k.SomeType, Partial<ColumnOptions>, unknown, RegExp][] = [
    [k.string, {}, null, /Expected string, got null at \$/],
    [k.string, {}, 'a\0', /NUL/],
    [k.string, {}, '\ud800', /lone surrogate/],
    [k.string, { sqlType: 'varchar(3)' }, 'abc ', /fits varchar\(3\), got 4/],
    [k.string, { sqlType: 'char(3)' }, 'a ', /trailing space/],
    [k.string, { dialect: 'mysql', sqlType: 'tinytext' }, 'é'.repeat(128), /255 bytes/],
    [k.string, { dialect: 'oracle' }, '', /as NULL/],
    [k.string, { dialect: 'mssql', sqlType: 'nvarchar(1)' }, '😀', /got 2/],
    [k.optional(k.nullable(k.string)), {}, undefined, /undefined cannot be stored/],
    [k.uuid, {}, '0198C0DE-1234-7ABC-8DEF-0123456789AB', /lower case/],
    [k.bytes, { dialect: 'mysql', sqlType: 'binary(4)' }, Uint8Array.of(1), /4 bytes/],
    [k.bigint, {}, 2n ** 63n, /bigint holds exactly/],
    [k.integer, { sqlType: 'smallint' }, 32768, /smallint/],
    [k.integer, { dialect: 'mysql', sqlType: 'int unsigned' }, -1, /unsigned/],
    [k.integer, {}, -0, /got -0/],
    [k.number, { sqlType: 'integer' }, 1.5, /got 1.5/],
    [k.number, { sqlType: 'real' }, 1 / 3, /real holds/],
    [k.number, { dialect: 'sqlite' }, NaN, /got NaN/],
    [Decimal, { sqlType: 'numeric(5,2)' }, new Decimal('1.005'), /holds exactly/],
    [Decimal, { sqlType: 'numeric(5,2)' }, new Decimal('1000'), /holds exactly/],
    [Decimal, { sqlType: 'numeric' }, new Decimal('1e999999999'), /holds exactly/],
    [k.date, { dialect: 'mysql', sqlType: 'datetime' }, new Date(1), /would round/],
    [k.date, { sqlType: 'date' }, new Date(1000), /would round/],
    [k.date, { dialect: 'mysql', sqlType: 'timestamp' }, new Date('2040-01-01'), /range/],
    [k.any, {}, { a: ['\0'] }, /NUL character at \$\.a\[0\]/],
    [k.any, {}, { '\udc00': 1 }, /lone surrogate/],
    [k.json, {}, { a: -0 }, /-0 at \$\.a/],
    [k.json, {}, '12', /cannot be told from JSON text/],
    [k.optional(k.json), {}, null, /cannot be told from SQL NULL/],
    [k.json, { dialect: 'sqlserver' }, 1, /only an object or an array/],
    [k.array(k.array(k.integer)), { as }, [[1], [2, 3]], /rectangular, got 2 at \$\[1\]/],
    [k.array(k.array(k.integer)), { as }, [[]], /empty array at \$\[0\]/],
    [k.array(k.nullable(k.array(k.integer))), { as }, [null], /innermost/],
    [
      k.array(Customer),
      { as, items: { as: 'jsonb' } },
      [customer, customer],
      /One Customer is held twice.* at \$\[1\]/,
    ],
    [k.array(k.any), { as }, loop, /cycle at \$\[0\]/],
  ];
  for (const [type, options, value, message] of cases) {
    assert.match(thrown(k.EncodeError, () => of(type, options).toDriver(value)).message, message);
  }
});

test('a column that does not hold what its type says is an error', () => {
  const cases: [k.SomeType, Partial<ColumnOptions>, unknown, RegExp][] = [
    [k.string, {}, null, /got NULL at \$\. Use k.nullable/],
    [k.string, {}, undefined, /got nothing/],
    [k.string, {}, Uint8Array.of(255), /not UTF-8/],
    [Status, {}, 'lost', /Expected OrderStatus/],
    [k.boolean, {}, 2, /Expected a boolean/],
    [k.integer, {}, '9007199254740993', /a double holds/],
    [k.integer, {}, '', /Expected a number/],
    [k.number, { sqlType: 'numeric' }, '0.10000000000000000001', /a double holds/],
    [k.date, {}, 'infinity', /ISO style/],
    [k.date, { dialect: 'mysql' }, '0000-00-00 00:00:00', /ISO style/],
    [k.date, { dialect: 'mysql' }, new Date(0), /in which zone/],
    [k.object({ n: k.bigint }), {}, JSON.parse('{"n":9007199254740993}'), /at \$\.n/],
    [k.any, { driverJson: 'text' }, {}, /Expected text/],
    [k.any, { driverJson: 'text' }, null, /got NULL/],
    [k.array(k.integer), { as: 'array' }, '{1,NULL}', /NULL at \$\[1\]/],
    [k.array(k.array(k.integer)), { as: 'array' }, '{1}', /2 dimensions/],
    [Money, { as: 'composite' }, '(1,EUR,x)', /2 fields/],
    [Money, { as: 'composite' }, '(1,euro)', /Not a currency code at \$\.currency/],
  ];
  for (const text of ['', '{', '{a', '{"a}', '{a,}', '{a}b', '{a\\', '{'.repeat(99_999)])
    cases.push([k.array(k.string), { as: 'array' }, text, /array literal/]);
  for (const text of ['', '(', '(1,EUR', '(1,"EUR)', '(1,EUR)x'])
    cases.push([Money, { as: 'composite' }, text, /composite literal/]);
  for (const [type, options, raw, message] of cases) {
    assert.match(thrown(k.DecodeError, () => of(type, options).fromDriver(raw)).message, message);
  }
});

test('a mapping that cannot work is refused at once', () => {
  badSchema(() => of(k.string, { dialect: 'db2' as never }), /dialect is one of/);
  badSchema(() => of(k.string, { as: 'blob' as never }), /as is one of/);
  badSchema(() => of(k.string, { sqltype: 'text' } as never), /no option "sqltype"/);
  badSchema(() => of(Money, { as: 'scalar' }), /one string, number or boolean/);
  badSchema(() => of(k.string, { sqlType: 'bytea' }), /bytea cannot hold/);
  badSchema(() => of(Decimal, { dialect: 'sqlite', sqlType: 'numeric' }), /would round/);
  badSchema(() => of(k.array(k.string), { dialect: 'mysql', as: 'array' }), /for PostgreSQL/);
  badSchema(() => of(Money, { as: 'composite', fields: { cent: {} } }), /no option "cent"/);
  badSchema(() => of(k.record(k.string), { as: 'composite' }), /declares none/);
  const Login = k.object({ password: k.field(k.string, { writeOnly: true }) });
  badSchema(() => rowMapper(domain, Login, { dialect }), /"password" is read-only or write-only/);
  badSchema(
    () => rowMapper(domain, k.object({ aB: k.string, a_b: k.string }), { dialect }),
    /named "a_b"/,
  );
});

test('SQL Server and Oracle get the types, casts and checks of their manuals', () => {
  const types = (each: Dialect) =>
    [PhoneNumber, k.boolean, k.bigint, k.uuid, k.date, k.bytes, Customer]
      .map((type) => of(type, { dialect: each }).sqlType)
      .join('; ');
  assert.is(
    types('mssql'),
    'nvarchar(32); bit; bigint; uniqueidentifier; datetimeoffset(3); varbinary(max); nvarchar(max)',
  );
  assert.is(
    types('oracle'),
    'varchar2(16 char); number(1); number(19); raw(16); timestamp(3) with time zone; blob; clob',
  );
  const [notes] = rowMapper(domain, k.object({ myNotes: k.any }), { dialect: 'sqlserver' }).columns;
  assert.is(notes.definition, '[my_notes] nvarchar(max) NOT NULL CHECK (ISJSON([my_notes]) = 1)');
  const scalar = of(k.any, { dialect: 'sqlserver' });
  assert.equal([scalar.toDriver(1), scalar.fromDriver('{"$root":1}')], ['{"$root":1}', 1]);
  const time = of(k.date, { dialect: 'oracle' });
  assert.is(time.cast(':1'), `TO_TIMESTAMP_TZ(:1, 'YYYY-MM-DD HH24:MI:SS.FFTZH:TZM')`);
  assert.is(time.toDriver(new Date(1)), '1970-01-01 00:00:00.001+00:00');
  assertSameGraph(
    rowMapper(domain, Money, { dialect: 'oracle' }).fromRow({ CENTS: 5, CURRENCY: 'EUR' }),
    euros(5),
  );
});

test('SQL Server and Oracle take what their manuals say that a type holds, and no more', () => {
  const time = (text: string) => new Date(`${text}Z`);
  const utf8 = 'varchar(3) COLLATE Latin1_General_100_BIN2_UTF8';
  const cases: [Dialect, k.SomeType, string, fits: unknown, bound: unknown, over: unknown][] = [
    ['mssql', k.string, 'varchar(9)', 'Lodz', 'Lodz', 'Łódź'],
    ['mssql', k.string, utf8, 'Ła', 'Ła', 'Łó'],
    ['mssql', k.string, 'nvarchar', 'Ł', 'Ł', 'ab'],
    ['mssql', k.string, 'time(2)', '10:00:00.120', '10:00:00.120', '10:00:00.123'],
    ['mssql', k.number, 'float', 2.23e-308, 2.23e-308, 5e-324],
    ['mssql', k.number, 'real', 1.18e-38, 1.18e-38, 1e-38],
    [
      'mssql',
      k.date,
      'datetime',
      time('1998-01-01T23:59:59.997'),
      '1998-01-01T23:59:59.997',
      time('1998-01-01T23:59:59.998'),
    ],
    [
      'mssql',
      k.date,
      'smalldatetime',
      time('2007-05-09T23:59'),
      '2007-05-09T23:59:00.000',
      time('2007-05-09T23:59:59'),
    ],
    [
      'mssql',
      k.date,
      'smalldatetime',
      time('2079-06-06T23:59'),
      '2079-06-06T23:59:00.000',
      time('2079-06-07T00:00'),
    ],
    ['oracle', k.string, 'varchar2(3)', 'éa', 'éa', 'éé'],
    ['oracle', k.string, 'varchar2(2 char)', 'é😀', 'é😀', 'abc'],
    ['oracle', k.string, 'nvarchar2(2)', '😀', '😀', 'a😀'],
    ['oracle', k.string, 'decimal', '15', '15', '1.5'],
    ['oracle', k.string, 'number(*,2)', '1.01', '1.01', '1.005'],
    ['oracle', k.bigint, 'smallint', 10n ** 38n - 1n, '9'.repeat(38), 10n ** 38n],
    ['oracle', k.number, 'float(5)', 120, 120, 123],
    ['oracle', k.number, 'real', 1 / 3, 1 / 3, 1e126],
  ];
  for (const [dialect, type, sqlType, fits, bound, over] of cases) {
    const { toDriver, fromDriver } = of(type, { dialect, sqlType });
    assert.is(toDriver(fits), bound, sqlType);
    assertSameGraph(fromDriver(bound), fits);
    thrown(k.EncodeError, () => toDriver(over));
  }
  const bounded = (maxLength: number) =>
    of(k.check(k.string, { maxLength }), { dialect: 'oracle' }).sqlType;
  assert.equal([1000, 1001].map(bounded), ['varchar2(1000 char)', 'clob']);
});

test(`the time of day in Oracle's date is not dropped`, () => {
  const day = of(k.dateOnly, { dialect: 'oracle' });
  assert.is(day.select('c'), `TO_CHAR(c, 'YYYY-MM-DD HH24:MI:SS')`);
  assertSameGraph(day.fromDriver('2026-01-31 00:00:00'), new Date('2026-01-31'));
  thrown(k.DecodeError, () => day.fromDriver('2026-01-31 10:30:00'));
  assertSameGraph(
    of(k.date, { dialect: 'oracle', sqlType: 'date' }).fromDriver('2026-01-31 10:30:00'),
    new Date('2026-01-31T10:30Z'),
  );
});

test('a type or an option that cannot be honoured says why', () => {
  badSchema(() => of(k.string, { sqlType: 'numeric(6,2) NOT NULL' }), /Put "NOT NULL" in/);
  badSchema(() => of(k.string, { sqlType: 'money' }), /Use decimal/);
  badSchema(() => of(k.string, { dialect: 'mysql', sqlType: 'bit(8)' }), /holds no text/);
  badSchema(() => of(k.date, { dialect: 'mssql', sqlType: 'timestamp' }), /row version/);
  badSchema(() => of(k.array(k.string), { sqlType: 'box[]' }), /semicolons/);
  for (const sqlType of ['', 5 as never])
    badSchema(() => of(k.string, { sqlType }), /name of a type/);
  badSchema(() => (column as any)(k.string, { dialect }), /serializer as the first/);
  const row = (options: object) => () => rowMapper(domain, Money, { dialect, ...options });
  badSchema(row({ naming: 'snake_case' }), /naming is a function/);
  badSchema(row({ fields: { cents: 'jsonb' } }), /fields.cents is an object/);
  badSchema(row({ prefix: 'x'.repeat(56) }), /currency" to 63 bytes/);
});

test('JSON keeps within the nesting of MySQL, even under a higher limit', () => {
  const deep = k.createSerializer({ limits: { maxNesting: 500 } });
  assert.ok(
    depthOf(JSON.parse(column(deep, k.any, { dialect: 'mysql' }).toDriver(ring(400)) as string)) <
      100,
  );
});

test('driverJson says what a string is', () => {
  assert.is(of(k.json, { driverJson: 'parsed' }).fromDriver('12'), '12');
  assert.is(of(k.json, { driverJson: 'text' }).fromDriver('12'), 12);
  assert.is(of(k.any, { driverJson: 'parsed' }).toDriver('12'), '"12"');
  assert.is(of(k.any).toDriver('12'), '{"$root":"12"}');
  assert.is(of(k.bigint, { as: 'jsonb' }).fromDriver('9007199254740993'), 2n ** 53n + 1n);
});

test('the order of keys and of Sets is no change', () => {
  const { isDirty } = of(k.any);
  assert.not(isDirty({ a: 1, b: new Set([1, 2]) }, { b: new Set([2, 1]), a: 1 }));
  assert.ok(isDirty([1, 2], [2, 1]));
  assert.not(of(k.json).isDirty({ a: { x: 1, y: 2 } }, { a: { y: 2, x: 1 } }));
  assert.not(of(k.set(k.string), { as: 'array' }).isDirty(new Set('ab'), new Set('ba')));
  assert.not(of(k.bytes).isDirty(Uint8Array.of(1), Uint8Array.of(1)));
  assert.ok(of(k.bytes).isDirty(Uint8Array.of(1), Uint8Array.of(2)));
  const { changes } = rowMapper(domain, Account, { dialect });
  const before = Object.assign(new Account(), { history: ring(2) });
  const after = Object.assign(domain.clone(before), {
    tags: new Set('ba'),
    balance: euros(1),
    notes: ring(1),
  });
  assert.equal(changes(before, after), {
    balance_cents: 1,
    notes: '{"$id":"1","index":0,"next":{"$ref":"1"}}',
  });
});

test('cells copy the plain data that they share, and refuse to share an entity', () => {
  const pair = [1, 2];
  assert.is(
    of(k.array(k.array(k.integer)), { as: 'array' }).toDriver([pair, pair]),
    '{{"1","2"},{"1","2"}}',
  );
  const bytes = Uint8Array.of(1);
  assert.is(
    of(k.array(k.bytes), { as: 'array' }).toDriver([bytes, bytes]),
    String.raw`{"\\x01","\\x01"}`,
  );
  const { toRow, fromRow } = rowMapper(domain, k.object({ a: k.any, b: k.any, c: k.json }), {
    dialect,
  });
  const c = { $id: '1', inner: { $ref: '1' } };
  assert.equal(toRow({ a: pair, b: { pair }, c }), {
    a: '[1,2]',
    b: '{"pair":[1,2]}',
    c: JSON.stringify(c),
  });
  const deep = ring(300);
  assertSameGraph(fromRow(toRow({ a: deep, b: deep, c })), { a: ring(300), b: ring(300), c });
  const customer = ada();
  assert.equal(summary(thrown(k.EncodeError, () => toRow({ a: customer, b: [customer], c }))), [
    'reference_mismatch $.b',
  ]);
});

test('a random graph survives as one of the columns of a row', () => {
  for (let seed = 0; seed < 300; seed++) {
    const { serializer, type, value } = randomModel(seed) as any;
    for (const as of ['json', 'xml'] as const) {
      const fields = { graph: { as, sqlType: 'longtext' } };
      const mapper = rowMapper(serializer, k.object({ other: k.any, graph: k.tuple(type) }), {
        dialect: 'mariadb',
        fields,
      });
      const row: any = { other: ring(40), graph: [value] };
      assertSameGraph(mapper.fromRow(mapper.toRow(row)), row, `seed ${seed} as ${as}:`);
    }
  }
});

test('rows take names, defaults, optional parts, views and lookups', async () => {
  const Address = k.object({ city: k.string, line2: k.optional(k.string) });
  const Letter = k.object({
    to: k.field(k.nullable(Address), { spread: 'to_' }),
    copies: k.field(k.integer, { default: 1 }),
    sender: k.reference(Customer, { key: 'name', as: k.string, lookup: 'customers' }),
    secret: k.field(k.optional(k.string), { views: ['db'] }),
  });
  const letters = rowMapper(domain, Letter, {
    dialect,
    view: 'db',
    fields: { sender: { name: 'sender_name' } },
  });
  const sender = ada();
  const context = { customers: async () => [sender] };
  for (const to of [null, { city: 'Oslo' }, { city: 'Oslo', line2: '' }]) {
    const letter = { to, copies: 2, sender, secret: 's' };
    assertSameGraph(await letters.fromRowAsync(letters.toRow(letter), { context }), letter);
  }
  const row = { to_city: null, to_line2: null, copies: null, sender_name: 'Ada', secret: null };
  assertSameGraph(await letters.fromRowAsync(row, { context }), { to: null, copies: 1, sender });
  assert.throws(
    () => letters.fromRow({ ...row, secret: undefined }),
    /Expected the column "secret"/,
  );
});

test('a subclass is not cut down to the columns of its base', () => {
  class Base {
    id = 1;
  }
  class Derived extends Base {
    more = 2;
  }
  const serializer = k
    .createSerializer()
    .register(
      k.entity(Base, { name: 'Base', fields: { id: k.integer } }),
      k.entity(Derived, { name: 'Derived', fields: { more: k.integer } }),
    );
  assert.throws(
    () => rowMapper(serializer, Base, { dialect }).toRow(new Derived()),
    /no place for the type Derived/,
  );
});

test('TypeORM is not handed what it would change', () => {
  assert.throws(
    () => typeormColumn(domain, k.json, { dialect, as: 'json' }).transformer.to([-0]),
    /-0/,
  );
  assert.throws(
    () => typeormColumn(domain, k.date, { dialect: 'mysql' }).transformer.to(new Date(0)),
    /Set driverZone/,
  );
});

test('TypeORM is told all that our checks rely on, or the value is refused', () => {
  const options = (type: k.SomeType, dialect: any, sqlType?: string) =>
    typeormColumn(domain, type, { dialect, sqlType, driverZone: 'local' });
  const utf8 = 'Latin1_General_100_CI_AS_SC_UTF8';
  assert.is(options(k.string, 'sqlserver', `varchar(50) collate ${utf8}`).collation, utf8);
  const { charset, collation } = options(
    k.string,
    'mysql',
    'text character set utf8mb4 collate utf8mb4_bin',
  );
  assert.equal([charset, collation], ['utf8mb4', 'utf8mb4_bin']);
  assert.is(options(k.check(k.string, { maxLength: 3 }), 'oracle').length, '3 char');
  const { to } = options(k.date, 'sqlserver', 'datetime').transformer;
  assert.throws(() => to(new Date('2026-01-01T00:00:00.120Z')), /drops the milliseconds/);
  assert.instance(to(new Date('2026-01-01T00:00:00Z')), Date);
  const micros = options(k.string, 'postgres', 'timestamptz').transformer;
  assert.throws(() => micros.to('2026-01-01T00:00:00.123456Z'), /would round/);
});

test.run();
