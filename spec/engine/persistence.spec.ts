import * as k from 'knotwork';
import { xml } from 'knotwork/xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { badSchema, formats, refusesToRead } from '../support/checks.js';
import { fixtures } from '../support/fixtures.js';
import { assertSameGraph, values } from '../support/same-graph.js';
import { ada, Currency, Customer, euros, Money, Order, shop, shopCodecs } from '../support/shop.js';

test('every fixture clones to the same graph, which equals it and no other', () => {
  for (const { name, value, type } of fixtures) {
    for (const options of [{ type }, {}]) {
      const copy = shop.clone(value, options);
      assertSameGraph(copy, value, name);
      assert.ok(shop.equals(copy, value, options), name);
      if (value instanceof Object && !(value instanceof Currency)) assert.is.not(copy, value, name);
    }
    assert.not.ok(shop.equals(value, 'something else'), name);
  }
});

test('clone shares immutable values, unless they hold an entity', () => {
  class Stamp {
    constructor(readonly by: Customer) {}
  }
  values.add(Stamp);
  const serializer = k.createSerializer({
    codecs: [
      ...shopCodecs,
      k.value(Stamp, { name: 'Stamp', fields: { by: Customer }, create: (f) => new Stamp(f.by) }),
    ],
  });
  const customer = ada();
  const original = { customer, stamp: new Stamp(customer), price: euros(1) };
  for (const type of [
    k.any,
    k.object({ customer: Customer, stamp: Stamp, price: k.union(Money, k.string) }),
  ]) {
    const copy = serializer.clone(original, { type });
    assert.ok(copy.customer !== customer && copy.stamp.by === copy.customer);
    assert.ok(
      copy.customer.orders[0].total === customer.orders[0].total && copy.price === original.price,
    );
  }
});

test('clone and equals cover every declared field, whatever goes on the wire', () => {
  const owner = ada();
  const type = k.object({
    id: k.field(k.integer, { readOnly: true }),
    password: k.field(k.string, { writeOnly: true, views: ['admin'] }),
    price: k.field(Money, { spread: true }),
    owner: k.reference(Customer, { key: 'name', as: k.string, lookup: 'customers' }),
    log: k.service('log'),
  });
  const value = { id: 1, password: 'a', price: euros(1), owner, log: () => {} };
  const copy = shop.clone(value, { type });
  assert.ok(
    copy.id === 1 &&
      copy.password === 'a' &&
      copy.owner === owner &&
      copy.log === value.log &&
      copy.price.cents === 1,
  );
  assert.ok(
    shop.equals(value, { ...value, owner: ada(3), log: () => {}, undeclared: 1 } as any, { type }),
  );
  assert.not.ok(shop.equals(value, { ...value, password: 'b' }, { type }));
});

test('equals sees content and sharing, and is safe on long cycles', () => {
  const [changed, shared] = [ada(2), { x: 1 }];
  changed.orders[1].total = euros(1);
  assert.ok(shop.equals(ada(2), ada(2), { type: Customer }));
  assert.not.ok(shop.equals(ada(2), changed, { type: Customer }));
  assert.not.ok(shop.equals([shared, shared], [{ x: 1 }, { x: 1 }]));
  assert.not.ok(shop.equals(0, -0));
  const ring = (last: number) => {
    const nodes = Array.from({ length: 50_000 }, (_, i) => ({
      n: i < 49_999 ? i : last,
      next: {},
    }));
    nodes.forEach((node, i) => (node.next = nodes[(i + 1) % nodes.length]));
    return nodes[0];
  };
  assert.equal(
    [shop.equals(ring(0), shop.clone(ring(0))), shop.equals(ring(0), ring(1))],
    [true, false],
  );
});

test('canonical text does not depend on the order of keys or of members', () => {
  class Tags {
    constructor(readonly names: Set<string>) {}
  }
  const serializer = k.createSerializer({
    codecs: [
      ...shopCodecs,
      k.value(Tags, {
        name: 'Tags',
        fields: { names: k.set(k.string) },
        create: (f) => new Tags(f.names),
      }),
    ],
  });
  const graph = (order: <T>(items: T[]) => T[]) => {
    const [p, q] = [{ n: 1 }, { n: 2 }];
    return Object.fromEntries(
      order<[string, unknown]>([
        [
          'set',
          new Set(order([1, '1', null, 2n, new Date(5), new Date(4), euros(2), euros(1), p, q])),
        ],
        [
          'map',
          new Map(
            order<[unknown, unknown]>([
              [Currency.of('USD'), p],
              [Currency.of('EUR'), q],
              ['a', 1],
            ]),
          ),
        ],
        [
          'nested',
          new Set(
            order([new Tags(new Set(order(['a', 'c']))), new Tags(new Set(order(['a', 'b'])))]),
          ),
        ],
        ['entities', new Set(order([new Customer('A'), new Customer('B')]))],
        ['$id', q],
      ]),
    );
  };
  const [one, other] = [graph((items) => items), graph((items) => items.reverse())];
  for (const format of formats) {
    assert.is.not(serializer.encode(one, { format }), serializer.encode(other, { format }));
    const text = serializer.encode(one, { format, canonical: true });
    assert.is(serializer.encode(other, { format, canonical: true }), text);
    assert.ok(serializer.equals(serializer.decode(text, { format }), other));
  }
  const type = k.tuple(k.json, k.dictionary(k.string, k.integer));
  assert.is(
    k.encode(
      [
        { b: { d: 1, c: 2 }, a: 3 },
        new Map([
          ['z', 1],
          ['y', 2],
        ]),
      ],
      { type, canonical: true },
    ),
    '[{"a":3,"b":{"c":2,"d":1}},{"y":2,"z":1}]',
  );
});

test('canonical order copes with a Set that its members hold', () => {
  const set = new Set<object>();
  for (const n of [2, 1]) set.add({ n, set });
  set.add(set);
  assert.ok(shop.equals(k.decode(k.encode(set, { canonical: true })), set));
});

test('decoding into an object changes only the keys that are sent', () => {
  for (const [text, format] of [
    ['{"name":"Bo"}', k.jsonFormat],
    ['<v><name>Bo</name></v>', xml],
  ] as const) {
    const into = ada();
    assert.is(shop.decode(text, { type: Customer, into, format }), into);
    assertSameGraph(into, Object.assign(ada(), { name: 'Bo' }));
  }
  const into = ada(0);
  shop.decode(shop.encode(ada(2), { type: Customer }), { type: Customer, into });
  assertSameGraph(into, ada(2));
  assert.equal(k.decode('{"b":3,"c":4}', { type: k.any, into: { a: 1, b: 2 } }), {
    a: 1,
    b: 3,
    c: 4,
  });
});

test('decoding into an object applies no defaults, and an XML list that is not sent stays', () => {
  const type = k.object({
    n: k.field(k.integer, { default: 1 }),
    tags: k.field(k.array(k.string), { xml: { unwrapped: true } }),
    text: k.field(k.string, { xml: { text: true } }),
  });
  const value = () => ({ n: 5, tags: ['a'], text: 'x' });
  assert.equal(k.decode('{}', { type, into: value() }), value());
  assert.equal(k.decode('<v/>', { type, into: value(), format: xml }), value());
});

test('any issue leaves the object untouched', () => {
  const into = ada();
  const [order] = into.orders;
  refusesToRead(
    shop,
    '{"name":"Bo","orders":[{"$ref":"9"}]}',
    { type: Customer, into },
    'dangling_reference $.orders[0]',
  );
  refusesToRead(
    shop,
    '{"status":"shipped","total":{"cents":-1,"currency":"EUR"}}',
    { type: Order, into: order },
    'invalid_value $.total',
  );
  const checked = k.check(Customer, { test: (customer) => customer.name !== 'Bo' });
  refusesToRead(shop, '{"name":"Bo"}', { type: checked, into }, 'constraint $');
  assertSameGraph(into, ada());

  const picky = {
    a: 1,
    get b() {
      return 0;
    },
    set b(value) {
      throw new Error(`Not ${value}`);
    },
  };
  const type = k.object({ a: k.integer, c: k.optional(k.integer), b: k.integer });
  refusesToRead(shop, '{"a":2,"c":3,"b":4}', { type, into: picky }, 'invalid_value $.b');
  assert.equal({ ...picky }, { a: 1, b: 0 });
  badSchema(() => shop.decode('{}', { type: Money, into: euros(1) }), /mutable/);
  badSchema(() => shop.decode('{}', { type: Order, into }), /mutable/);
});

test('what a failing hook changed is undone too', () => {
  const afterDecode = (customer: any) => {
    customer.orders = customer.greeting = customer.name;
    throw new Error('No');
  };
  const into = ada();
  refusesToRead(
    shop,
    '{"name":"Bo"}',
    {
      type: k.entity(Customer, { name: 'Customer', fields: { name: k.string }, afterDecode }),
      into,
    },
    'invalid_value $',
  );
  assertSameGraph(into, ada());
});

test('clone and equals take what a view left out, and what is out of bounds', () => {
  const type = k.object({
    n: k.check(k.integer, { min: 1 }),
    pay: k.field(k.integer, { views: ['hr'], default: 5 }),
    id: k.field(k.integer, { readOnly: true }),
  });
  const value = shop.decode('{"n":1}', { type });
  assertSameGraph(shop.clone(value, { type }), { n: 1 });
  assert.equal(
    [shop.equals(value, value, { type }), shop.equals(value, { ...value, n: 0 }, { type })],
    [true, false],
  );
});

test.run();
