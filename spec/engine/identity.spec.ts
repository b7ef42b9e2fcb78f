import * as k from 'knotwork';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { readings, refusesToRead, refusesToWrite, roundTrip } from '../support/checks.js';
import { assertSameGraph } from '../support/same-graph.js';
import { ada, Customer, Order, shop } from '../support/shop.js';

class Pile {
  #items: unknown[];
  constructor(items: unknown[]) {
    this.#items = items;
  }
  get items() {
    return this.#items;
  }
}
const point = k.object({ x: k.integer });

test('one object is shared through every kind of container', () => {
  const customer = ada();
  roundTrip(shop, {
    customer,
    list: [customer],
    set: new Set([customer]),
    map: new Map([[customer, customer.orders]]),
    error: new Error('x', { cause: customer }),
  });
});

test("the output of a user's codec is in the same id table", () => {
  const mapping = { to: (pile: Pile) => pile.items, from: (items: unknown[]) => new Pile(items) };
  const converted = k.convert(k.array(k.any), mapping);
  const serializer = k.createSerializer({
    codecs: [k.entity(Pile, { name: 'Pile', as: k.array(k.any), ...mapping })],
  });
  const item = { x: 1 };
  const pile = new Pile([item]);
  roundTrip(serializer, [pile, item, pile], { type: k.tuple(converted, k.any, converted) });
  roundTrip(serializer, [pile, item, pile], { type: k.tuple(Pile, k.any, k.any) });
  pile.items.push(pile, { pile });
  roundTrip(serializer, pile);
  roundTrip(serializer, pile, { type: Pile });
});

test('a conversion that makes a new object each time still closes a cycle', () => {
  class Link {
    constructor(public owner: Owner) {}
  }
  class Owner {
    link = new Link(this);
  }
  const link = k.convert(k.object({ to: Owner }), {
    to: (l: Link) => ({ to: l.owner }),
    from: ({ to }) => new Link(to),
  });
  const serializer = k.createSerializer({
    codecs: [k.entity(Owner, { name: 'Owner', fields: { link } })],
  });
  roundTrip(serializer, new Owner(), { type: Owner });
  roundTrip(serializer, new Owner().link, { type: link });
});

test("references: 'cycles' repeats what is shared and refers only to close a cycle", () => {
  const shared = { x: 1 };
  const root: any = { a: shared, b: shared };
  root.self = root;
  assert.is(
    k.encode(root, { references: 'cycles' }),
    '{"$id":"1","a":{"x":1},"b":{"x":1},"self":{"$ref":"1"}}',
  );
  const customer = ada();
  for (const [, back] of readings(shop, [customer, customer], { references: 'cycles' }))
    assertSameGraph(back, [ada(), ada()]);
});

test("references: 'none' repeats what is shared and refuses a cycle", () => {
  const list = [Uint8Array.of(1)];
  assert.is(
    k.encode([list, list], { references: 'none', type: k.array(k.array(k.bytes)) }),
    '[["AQ=="],["AQ=="]]',
  );
  const wire = k.toWire([list, list], { references: 'none' }) as unknown[];
  assert.is.not(wire[0], wire[1]);
  const error = refusesToWrite(shop, ada(), { references: 'none' }, 'cycle $.orders[0].customer');
  assert.match(error.message, "'preserve'");
});

test('a reference may come before its definition', () => {
  const texts = [
    '{"a":[{"$ref":"p"},{"$ref":"s"}],"b":{"x":1,"$id":"p"},"c":{"$values":[{"$ref":"p"},2],"$type":"Set","$id":"s"}}',
  ];
  const p = { x: 1 };
  const s = new Set([p, 2]);
  const back = k.decode(texts[0]) as object;
  assertSameGraph(back, { a: [p, s], b: p, c: s });
  assert.equal(Object.keys(back), ['a', 'b', 'c']);
});

test('a dangling reference, a duplicate id and a wrong target are errors', () => {
  const ns = 'xmlns:k="urn:knotwork"';
  refusesToRead(shop, '{"a":[{"$ref":"9"}]}', {}, 'dangling_reference $.a[0]');
  refusesToRead(
    shop,
    `<v ${ns}><a k:type="array"><i k:ref="9"/></a></v>`,
    {},
    'dangling_reference $.a[0]',
  );
  refusesToRead(shop, '[{"$id":"1"},{"$id":"1"}]', {}, 'duplicate_id $[1]');
  refusesToRead(
    shop,
    `<v ${ns} k:type="array"><i k:id="1"/><i k:id="1"/></v>`,
    {},
    'duplicate_id $[1]',
  );
  refusesToRead(shop, '{"$root":{"$id":"1"},"$defs":[{"$id":"1"}]}', {}, 'duplicate_id $');
  refusesToRead(
    shop,
    `<k:graph ${ns}><v k:id="1"/><k:defs><v k:id="1"/></k:defs></k:graph>`,
    {},
    'duplicate_id $',
  );
  refusesToRead(
    shop,
    '{"$id":"1","name":"A","orders":[{"$ref":"1"}]}',
    { type: Customer },
    'reference_mismatch $.orders[0]',
  );
  refusesToRead(
    shop,
    `<c ${ns} k:id="1"><name/><orders><o k:ref="1"/></orders></c>`,
    { type: Customer },
    'reference_mismatch $.orders[0]',
  );
  refusesToRead(shop, '[{"$id":"1"},{"$ref":"1","x":1}]', {}, 'invalid_metadata $[1]');
  refusesToRead(
    shop,
    '[{"$id":1.5},{"$ref":true}]',
    {},
    'invalid_metadata $[0]',
    'invalid_metadata $[1]',
  );
});

test('an object may be shared between two types that agree on it', () => {
  const customer = ada();
  const dates = [new Date(0)];
  const p = { x: 1 };
  const cases: [unknown, k.SomeType, k.SomeType][] = [
    [customer, Customer, k.any],
    [customer, Customer, k.union(Customer, Order)],
    [customer.orders, k.array(Order), k.any],
    [dates, k.array(k.date), k.array(k.date)],
    [dates, k.array(k.date), k.array(k.nullable(k.date))],
    [dates, k.array(k.date), k.any],
    [new Set(dates), k.set(k.date), k.any],
    [p, point, k.record(k.number)],
    [p, point, k.any],
    [Uint8Array.of(1), k.bytes, k.any],
  ];
  for (const [value, one, other] of cases) {
    roundTrip(shop, [value, value], { type: k.tuple(one, other) });
    roundTrip(shop, [value, value], { type: k.tuple(other, one) });
  }
});

test('an object under two types that disagree is refused, on writing and on reading', () => {
  const list = ['a'];
  const wide = { x: 1, y: 2 };
  const lists = k.tuple(k.array(k.string), k.array(k.integer));
  refusesToWrite(shop, [list, list], { type: lists }, 'reference_mismatch $[1]');
  refusesToRead(
    shop,
    '[{"$id":"1","$values":["a"]},{"$ref":"1"}]',
    { type: lists },
    'reference_mismatch $[1]',
  );
  refusesToWrite(shop, [wide, wide], { type: k.tuple(point, k.any) }, 'reference_mismatch $[1]');
  refusesToWrite(shop, [wide, wide], { type: k.tuple(k.any, point) }, 'reference_mismatch $[1]');
  refusesToRead(
    shop,
    '[{"$id":"1","x":1,"y":2},{"$ref":"1"}]',
    { type: k.tuple(k.any, point) },
    'reference_mismatch $[1]',
  );
  refusesToRead(
    shop,
    '[{"$id":"1","name":"A","orders":[]},{"$ref":"1"}]',
    { type: k.tuple(k.any, Customer) },
    'reference_mismatch $[1]',
  );
});

test('no reference points forwards, although JavaScript lists integer keys first', () => {
  const p = { x: 1 };
  const text = '{"9":{"$id":"1","x":1},"10":{"$ref":"1"}}';
  assert.is(
    k.encode(
      new Map([
        [10, p],
        [9, p],
      ]),
      { type: k.dictionary(k.integer, point) },
    ),
    text,
  );
  assert.is(k.encode({ 10: p, 9: p }, { canonical: true }), text);
});

test.run();
