/* A declared type says what to take, and may stand for several classes. */
import * as k from 'knotwork';
import { jackson } from 'knotwork/dialects';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  badSchema,
  readings,
  refusesToRead,
  refusesToWrite,
  summary,
  thrown,
} from '../support/checks.js';
import { Currency, euros, Money, shop } from '../support/shop.js';

class Row {
  id = 3;
  hash = 'secret';
  get kind() {
    return 'row' as const;
  }
}
class Bag {
  constructor(readonly items = [1, 2]) {}
  [Symbol.iterator]() {
    return this.items.values();
  }
}
const row = k.object({ id: k.integer, kind: k.literal('row') });

test('instances and collections come back as the plain types that are declared', () => {
  const cases: [unknown, k.SomeType, unknown][] = [
    [new Row(), row, { id: 3, kind: 'row' }],
    [new Row(), k.union(row, k.object({ kind: k.literal('other') })), { id: 3, kind: 'row' }],
    [new Bag(), k.array(k.integer), [1, 2]],
    [new Bag(), k.union(k.array(k.integer), k.string), [1, 2]],
    [new Bag(), k.check(k.set(k.integer), { maxLength: 2 }), new Set([1, 2])],
    [class extends Array {}.of(1, 'a'), k.tuple(k.integer, k.string), [1, 'a']],
    [new (class extends Map {})([['a', 1]]), k.map(k.string, k.integer), new Map([['a', 1]])],
    [
      new (class extends Map {})([['a', 1]]),
      k.dictionary(k.string, k.integer),
      new Map([['a', 1]]),
    ],
  ];
  for (const [value, type, expected] of cases) {
    for (const [, [one, other]] of readings(shop, [value, value], {
      type: k.tuple(type, k.nullable(type)),
    }))
      assert.equal([one, one === other], [expected, true]);
    assert.equal(shop.clone(value, { type }), expected);
    assert.ok(shop.equals(value, expected, { type }));
  }
  assert.is(k.encode(new Bag() as any, { type: k.array(k.integer), format: jackson() }), '[1,2]');
});

test('what is not of the declared kind is still refused', () => {
  const anything = k.object({ a: k.optional(k.any) });
  for (const value of [new Date(0), new Map(), [1], new Bag(), Promise.resolve()])
    thrown(k.EncodeError, () => shop.encode(value as any, { type: anything }));
  for (const value of [new Set(), new Map(), [1].values(), Uint8Array.of(1), Object('ab')])
    thrown(k.EncodeError, () => shop.encode(value as any, { type: k.array(k.any) }));
  refusesToWrite(shop, new Bag([1, 1]), { type: k.set(k.integer) }, 'duplicate_entry $');
  refusesToWrite(
    shop,
    new Bag(),
    { type: k.check(k.array(k.integer), { maxLength: 1 }) },
    'constraint $',
  );
});

test('a combined field may be an object', () => {
  const type = k.entity(Row, {
    name: 'Row',
    fields: {},
    combined: { key: k.object({ id: k.integer }) },
  });
  assert.is(k.encode(new Row(), { type }), '{"key":{"id":3}}');
  assert.is(k.decode('{"key":{"id":4}}', { type }).id, 4);
});

test('fromWire takes values that already have their type, and shares none of them', () => {
  const type = k.object({
    at: k.epochMillis,
    data: k.bytes,
    price: Money,
    currency: Currency,
    tags: k.set(k.date),
    stock: k.dictionary(k.string, k.integer),
    extra: k.any,
  });
  const given = () => ({
    at: new Date(5),
    data: Uint8Array.of(1),
    price: euros(1),
    currency: Currency.of('EUR'),
    tags: new Set([new Date(1)]),
    stock: new Map([['a', 1]]),
    extra: { seen: new Date(2), id: 1n },
  });
  const data = given();
  const back = shop.fromWire(data, { type });
  assert.equal(back, given());
  assert.ok(back.at !== data.at && back.data !== data.data && back.tags !== data.tags);
  const wrong = { ...data, at: new Date(NaN), data: new Date(0), stock: new Map([['a', 'b']]) };
  assert.equal(summary(thrown(k.DecodeError, () => shop.fromWire(wrong, { type }))), [
    'invalid_value $.at',
    'invalid_type $.data',
    'invalid_type $.stock.a',
  ]);
});

test('what allocate has made keeps its own accessors, and may be sealed', () => {
  class Gauge {
    declare level: number;
    constructor(readonly log: unknown[] = []) {
      Object.defineProperty(this, 'level', { enumerable: true, set: (level) => log.push(level) });
      Object.seal(this);
    }
  }
  const type = k.entity(Gauge, { name: 'Gauge', allocate: () => new Gauge() });
  assert.equal(k.decode('{"level":4}', { type }).log, [4]);
  refusesToRead(shop, '{"other":4}', { type }, 'invalid_value $.other');
});

const copyOfCode = () =>
  class Code {
    readonly brand = 'code';
    constructor(readonly text: string) {}
  };

test('is recognises another copy of a class', () => {
  const [Code, Other] = [copyOfCode(), copyOfCode()];
  const is = (value: any) => value.brand === 'code';
  for (const codec of [
    k.value(Code, {
      name: 'Code',
      is,
      as: k.string,
      to: ({ text }) => text,
      from: (text) => new Code(text),
    }),
    k.value(Code, {
      name: 'Code',
      is,
      fields: { text: k.string },
      create: ({ text }) => new Code(text),
    }),
  ]) {
    const codes = k.createSerializer({ codecs: [codec] });
    for (const type of [k.any, Code, k.union(Code, k.integer)])
      for (const [, back] of readings(codes, new Other('a'), { type }))
        assert.equal([back.constructor, back.text], [Code, 'a']);
    assert.ok(codes.equals(new Other('a'), new Code('a')));
  }
});

test('replace takes over a name, and the old class lives on', () => {
  const [Old, New] = [copyOfCode(), copyOfCode()];
  const codes = k.createSerializer({
    codecs: [k.entity(Old, { name: 'Code', aliases: ['Former'] })],
  });
  codes.encode(new Old('a'));
  badSchema(() => codes.register(k.entity(New, { name: 'Code' })), /is taken/);
  codes.replace(k.entity(New, { name: 'Code', fields: { text: k.string } }));
  for (const type of [k.any, Old, New])
    for (const [, back] of readings(codes, new Old('a'), { type }))
      assert.equal([back.constructor, { ...back }], [New, { text: 'a' }]);
  assert.not.ok(codes.safeDecode('{"$type":"Former"}').ok);
  assert.is(codes.describe(k.any).registered().length, 1);
});

test.run();
