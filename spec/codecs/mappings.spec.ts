import { execFileSync } from 'node:child_process';
import * as k from 'knotwork';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  badSchema,
  refusesToRead,
  refusesToWrite,
  roundTrip,
  writesAs,
} from '../support/checks.js';
import { Currency, euros, Money, shop } from '../support/shop.js';

test('a boolean as two words', () => {
  writesAs(shop, [true, false], k.array(k.booleanAs('Y', 'N')), '["Y","N"]');
  writesAs(shop, [true, false], k.array(k.booleanAs(1, 0)), '[1,0]');
  refusesToRead(shop, 'true', { type: k.booleanAs('Y', 'N') }, 'invalid_value $');
  badSchema(() => k.booleanAs('Y', 'Y'), /different/);
});

const Right = k.enumeration({ Read: 'r', Write: 'w', Run: 'x' });

test('a set of members as a bit mask', () => {
  writesAs(shop, [new Set(['r', 'x']), new Set()], k.array(k.bitmask(Right)), '[5,0]');
  writesAs(
    shop,
    new Set(['r', 'x']),
    k.bitmask(Right, { Read: 4, Write: 2, Run: 2 ** 52 }),
    String(2 ** 52 + 4),
  );
  for (const mask of ['8', '-1'])
    refusesToRead(shop, mask, { type: k.bitmask(Right) }, 'invalid_value $');
  refusesToWrite(shop, new Set(['z']), { type: k.bitmask(Right) }, 'invalid_value $');
  badSchema(() => k.bitmask(Right, { Read: 1, Write: 3, Run: 4 }), /power of two/);
  badSchema(() => k.bitmask(Right, { Read: 1, Write: 1, Run: 4 }), /power of two/);
});

class User {
  constructor(
    public first: string,
    public last: string,
    public admin: boolean,
    public active: boolean,
  ) {}
}
const combined = { name: k.joined(['first', 'last'], ' '), flags: k.flags(['admin', 'active']) };

test('several properties in one key', () => {
  const filled = k.entity(User, { name: 'User', combined });
  const built = k.entity(User, {
    name: 'User',
    combined,
    create: (f) => new User(f.first, f.last, f.admin, f.active),
  });
  for (const type of [filled, built]) {
    writesAs(
      shop,
      new User('Ada', 'de Vries', false, true),
      type,
      '{"name":"Ada de Vries","flags":2}',
    );
    refusesToWrite(
      shop,
      new User('Mary Ann', 'Lee', 1 as any, true),
      { type },
      'invalid_value $.name',
      'invalid_type $.flags',
    );
    refusesToRead(
      shop,
      '{"name":"Ada","flags":4}',
      { type },
      'invalid_value $.name',
      'invalid_value $.flags',
    );
  }
  refusesToWrite(
    shop,
    { a: 'x-', b: 'y' },
    { type: k.joined(['a', 'b'], '--') },
    'invalid_value $',
  );
});

test('one property over several keys', () => {
  const priced = (type: k.SomeType, spread: any = 'price_') =>
    k.object({ id: k.integer, price: k.field(type, { spread }) });
  const item = { id: 1, price: euros(5) };
  writesAs(shop, item, priced(Money), '{"id":1,"price_cents":5,"price_currency":"EUR"}');
  writesAs(shop, item, priced(Money, true), '{"id":1,"cents":5,"currency":"EUR"}');
  writesAs(shop, item, priced(Money, { cents: 'amount' }), '{"id":1,"amount":5,"currency":"EUR"}');
  writesAs(
    shop,
    { id: 1, price: null },
    priced(k.nullable(Money)),
    '{"id":1,"price_cents":null,"price_currency":null}',
  );
  writesAs(shop, { id: 1 }, priced(k.optional(Money)), '{"id":1}');
  roundTrip(shop, [item, item], { type: k.array(priced(k.optional(k.nullable(Money)))) });
  const type = priced(k.optional(Money));
  for (const text of [
    '{"id":1,"price_cents":"x"}',
    '<v><id>1</id><price_cents>x</price_cents></v>',
  ]) {
    refusesToRead(
      shop,
      text,
      { type },
      'invalid_type $.price_cents',
      'missing_field $.price_currency',
    );
  }
  const strict = k.createSerializer({ unknownKeys: 'refuse' });
  const name = k.convert(k.object({ first: k.string, last: k.string }), {
    to: (full: string) => ({ first: full.split(' ')[0], last: full.split(' ')[1] }),
    from: ({ first, last }) => `${first} ${last}`,
  });
  writesAs(
    strict,
    { name: 'Ada Lee' },
    k.object({ name: k.field(name, { spread: true }) }),
    '{"first":"Ada","last":"Lee"}',
  );
});

test('a spread that would lose something is refused', () => {
  const write =
    (type: k.SomeType, spread: any = true) =>
    () =>
      shop.encode({} as any, {
        type: k.object({ cents: k.integer, a: k.field(type, { spread }) }),
      });
  badSchema(write(Money), /Two fields/);
  badSchema(write(Money, { cnets: 'x' }), /no field "cnets"/);
  badSchema(write(k.string), /no fields/);
  badSchema(write(k.entity(User, { name: 'User', combined })), /identity/);
  const hollow = k.object({
    a: k.field(k.optional(k.object({ x: k.optional(k.string) })), { spread: true }),
  });
  refusesToWrite(shop, { a: {} }, { type: hollow }, 'invalid_value $.a');
});

test('dates in four forms, none of which drops a part', () => {
  const day = new Date('2026-03-29');
  writesAs(shop, day, k.dateOnly, '"2026-03-29"');
  writesAs(shop, day, k.epochMillis, '1774742400000');
  writesAs(shop, day, k.epochSeconds, '1774742400');
  writesAs(shop, new Date(-86_400_000), k.dateOnly, '"1969-12-31"');
  refusesToWrite(shop, new Date(+day + 1000), { type: k.dateOnly }, 'invalid_value $');
  refusesToWrite(shop, new Date(+day + 1), { type: k.epochSeconds }, 'invalid_value $');
  refusesToRead(shop, '"2026-03-29T01:00:00Z"', { type: k.dateOnly }, 'invalid_value $');
  refusesToRead(shop, '9000000000000000', { type: k.epochMillis }, 'invalid_value $');
});

test('the local time zone changes no date', () => {
  const script = `import * as k from 'knotwork';
    const read = (text, type) => k.encode(k.decode(JSON.stringify(text), { type }), { type });
    console.log(new Date(0).getTimezoneOffset(), read('2026-03-29', k.dateOnly), read('2026-03-29T02:30', k.dateAssumingUtc));`;
  for (const [TZ, offset] of [
    ['America/Los_Angeles', 480],
    ['Europe/Berlin', -60],
  ] as const) {
    const output = execFileSync(
      process.execPath,
      ['--import', 'tsx', '--input-type=module', '-e', script],
      { env: { TZ }, encoding: 'utf8' },
    );
    assert.is(output, `${offset} "2026-03-29" "2026-03-29T02:30:00.000Z"\n`);
  }
});

test('string-form values as keys', () => {
  writesAs(
    shop,
    new Map([[Currency.of('EUR'), 1]]),
    k.dictionary(Currency, k.integer),
    '{"EUR":1}',
  );
  writesAs(
    shop,
    new Map([[new Date(0), 1]]),
    k.dictionary(k.dateOnly, k.integer),
    '{"1970-01-01":1}',
  );
  writesAs(shop, new Map([['$id', 1]]), k.dictionary(k.string, k.integer), '{"$$id":1}');
  writesAs(shop, { EUR: 1 }, k.record(Currency, k.integer), '{"EUR":1}');
  writesAs(shop, { 7: 1 }, k.record(k.integer, k.integer), '{"7":1}');
  for (const type of [k.record(Currency, k.integer), k.dictionary(Currency, k.integer)]) {
    refusesToRead(shop, '{"euro":1}', { type }, 'invalid_value $.euro');
  }
  refusesToWrite(
    shop,
    { euro: 1 },
    { type: k.record(Currency, k.integer) },
    'invalid_value $.euro',
  );
  const twins = new Map([
    [new Date(0), 1],
    [new Date(0), 2],
  ]);
  refusesToWrite(shop, twins, { type: k.dictionary(k.date, k.integer) }, 'duplicate_entry $.Date');
  badSchema(
    () => shop.encode(new Map(), { type: k.dictionary(Money, k.integer) }),
    /one-value form/,
  );
});

test('constraints hold on writing and on reading', () => {
  const cases: [k.SomeType, object, good: unknown, bad: unknown][] = [
    [k.string, { minLength: 2 }, 'ab', '😀'],
    [k.string, { maxLength: 1 }, '😀', 'ab'],
    [k.string, { pattern: /^a/g }, 'ab', 'ba'],
    [k.number, { min: 1 }, 1, NaN],
    [k.bigint, { max: 5n }, 5n, 6n],
    [k.date, { min: new Date(5) }, new Date(5), new Date(4)],
    [k.array(Money), { minLength: 1 }, [euros(1)], []],
    [k.set(k.string), { maxLength: 0 }, new Set(), new Set(['a'])],
    [k.record(k.string), { maxLength: 0 }, {}, { a: '' }],
    [k.bytes, { maxLength: 1 }, Uint8Array.of(1), Uint8Array.of(1, 2)],
    [k.nullable(Money), { test: (money: Money) => money.cents > 1 }, null, euros(1)],
  ];
  for (const [base, options, good, bad] of cases) {
    const type = k.check(base, options);
    roundTrip(shop, good, { type });
    refusesToWrite(shop, bad, { type }, 'constraint $');
    refusesToRead(shop, shop.encode(bad, { type: base }), { type }, 'constraint $');
  }
  const even = k.check(k.integer, { test: (n) => n % 2 === 0, message: 'Expected an even number' });
  assert.is(
    refusesToRead(shop, '<v>1</v>', { type: even }, 'constraint $').message,
    'Expected an even number at $',
  );
  refusesToRead(shop, '"123"', { type: k.uuid }, 'constraint $');
});

test('a constraint sees through a reference', () => {
  const list = k.array(k.string);
  const type = k.tuple(k.check(list, { maxLength: 1 }), list, k.check(list, { maxLength: 1 }));
  refusesToRead(
    shop,
    '[{"$ref":"1"},{"$id":"1","$values":["a","b"]},[]]',
    { type },
    'constraint $[0]',
  );
  refusesToRead(
    shop,
    '[[],{"$id":"1","$values":["a","b"]},{"$ref":"1"}]',
    { type },
    'constraint $[2]',
  );
});

test('a shared object is checked once, however often it is referred to', () => {
  for (const [base, shared] of [
    [k.record(k.string), {}],
    [k.array(k.string), []],
  ] as const) {
    let calls = 0;
    const type = k.array(k.check(base as k.Codec<any>, { test: () => ++calls > 0 }));
    k.decode(k.encode(Array(100).fill(shared), { type }), { type });
    assert.ok(calls <= 3, `${calls} calls`);
  }
});

test.run();
