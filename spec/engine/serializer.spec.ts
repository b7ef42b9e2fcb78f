import { runInNewContext } from 'node:vm';
import * as k from 'knotwork';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  badSchema,
  refusesToRead,
  refusesToWrite,
  roundTrip,
  summary,
  thrown,
} from '../support/checks.js';
import { engine } from '../support/engine.js';
import { assertSameGraph } from '../support/same-graph.js';
import { ada, Customer, shop, shopCodecs } from '../support/shop.js';

class Note {
  text = 'hello';
  at = new Date(0);
}

test('the top-level functions need no set-up', () => {
  const value = { at: new Date(0), tags: new Set(['a']) };
  assertSameGraph(k.decode(k.encode(value)), value);
  assertSameGraph(k.fromWire(k.toWire(value)), value);
  assert.equal(k.safeDecode('1', { type: k.integer }), { ok: true, value: 1 });
});

test('safeDecode returns the error, and still throws a mistake in set-up', () => {
  const result = shop.safeDecode('{"name":1,"orders":[]}', { type: Customer });
  assert.ok(!result.ok && result.error instanceof k.DecodeError);
  badSchema(() => shop.safeDecode('{}', { type: Note }), /Note is not registered/);
});

test('register works after first use, and registries are independent', () => {
  const [one, other] = [k.createSerializer(), k.createSerializer()];
  refusesToWrite(one, new Note(), {}, 'unsupported_value $');
  assert.is(one.register(k.entity(Note, { name: 'Memo' })), one);
  assert.is(
    one.encode(new Note()),
    '{"$type":"Memo","text":"hello","at":{"$type":"Date","$value":"1970-01-01T00:00:00.000Z"}}',
  );
  roundTrip(one, new Note());
  refusesToWrite(other, new Note(), {}, 'unsupported_value $');
});

test('a type that failed to resolve works once its classes are registered', () => {
  const serializer = k.createSerializer({ codecs: shopCodecs.slice(2) });
  for (let i = 0; i < 2; i++)
    badSchema(
      () => serializer.encode(ada(), { type: Customer }),
      /Money is not registered for Order\.total/,
    );
  roundTrip(serializer.register(...shopCodecs), ada(), { type: Customer });
});

test('a codec for a built-in class replaces ours', () => {
  const serializer = k.createSerializer({ codecs: [k.epochMillis] });
  assert.is(serializer.encode(new Date(5)), '{"$type":"Date","$value":5}');
  roundTrip(serializer, [new Date(5)]);
});

test('mistakes in set-up are SchemaErrors', () => {
  const note = k.entity(Note, { name: 'Note' });
  badSchema(
    () => k.createSerializer({ codecs: [note, k.entity(Note, { name: 'Other' })] }),
    /already registered/,
  );
  badSchema(
    () => k.createSerializer({ codecs: [note, k.entity(Customer, { name: 'Note' })] }),
    /is taken/,
  );
  badSchema(() => k.createSerializer({ codecs: [k.entity(Note, { name: 'Map' })] }), /is taken/);
  badSchema(() => k.createSerializer({ codecs: [k.string] }), /named codec/);
  badSchema(() => k.createSerializer({ limits: { maxSise: 1 } as any }), /maxSize/);
  badSchema(() => k.entity(Note, {} as any), /name/);
  badSchema(() => k.value(Note, { name: 'Note' } as any), /create/);
  badSchema(() => k.entity(class extends Map {}, { name: 'Cache' }), /would lose its contents/);
  badSchema(
    () => k.encode({}, { type: k.object({ a: undefined as any }) as any }),
    /got undefined/,
  );
  badSchema(() => k.encode(1, { references: 'all' as any }), /references/);
  const loop: any = k.optional(k.lazy(() => loop));
  badSchema(() => k.encode(undefined, { type: loop }), /contain itself/);
});

test('nothing is dropped silently', () => {
  class Cache extends Map {}
  class Regular extends Customer {}
  class List extends Array {}
  const refused = (value: unknown, path: string) =>
    refusesToWrite(shop, value, {}, `unsupported_value ${path}`).message;
  assert.match(refused({ a: [() => 1] }, '$.a[0]'), /function/);
  assert.match(refused({ 'a b': Symbol() }, '$["a b"]'), /symbol/);
  assert.match(refused({ a: { [Symbol()]: 1 } }, '$.a'), /symbol/);
  assert.match(refused(new Map([[1, new Note()]]), '$[0][1]'), "k.entity(Note, { name: 'Note' })");
  assert.match(refused([new Cache()], '$[0]'), /unregistered class Cache/);
  assert.match(refused(new List(), '$'), /unregistered class List/);
  assert.match(refused(new Regular('x'), '$'), /unregistered class Regular/);
  assert.match(refused(Object.assign(new Map(), { label: 1 }), '$'), /property "label"/);
  for (const value of [new WeakMap(), Promise.resolve(), Object(Symbol()), Object.create({ a: 1 })])
    refused(value, '$');
  refusesToWrite(shop, new Regular('x'), { type: Customer }, 'unsupported_value $');
  refusesToWrite(shop, new Note(), { type: k.map(k.any, k.any) }, 'unsupported_value $');
  refusesToWrite(shop, new Note(), { type: k.record(k.any) }, 'unsupported_value $');
  refusesToWrite(shop, new Array(1), { type: k.array(k.any) }, 'invalid_value $[0]');
  refusesToWrite(
    shop,
    { a: [undefined, new Date()] },
    { type: k.json },
    'invalid_type $.a[0]',
    'invalid_type $.a[1]',
  );
});

test('writing validates, and reports what a getter throws', () => {
  const customer: any = ada(2);
  customer.name = 7;
  customer.orders[0].status = 9;
  const cause = new Error('not loaded');
  Object.defineProperty(customer.orders[1], 'total', {
    get() {
      throw cause;
    },
  });
  const error = refusesToWrite(
    shop,
    customer,
    { type: Customer },
    'invalid_type $.name',
    'invalid_value $.orders[0].status',
    'invalid_value $.orders[1].total',
  );
  assert.is(error.issues[2].cause, cause);
  refusesToWrite(shop, new Date(NaN), { type: k.date }, 'invalid_value $');
});

test('an issue has the same path and words in both formats', () => {
  const json =
    '{"name":"A","orders":[{"customer":{"name":"B","orders":[]},"total":{"cents":"x","currency":"EUR"}}]}';
  const xml =
    '<Customer><name>A</name><orders><Order><customer><name>B</name><orders/></customer><total><cents>x</cents><currency>EUR</currency></total></Order></orders></Customer>';
  for (const text of [json, xml]) {
    const error = refusesToRead(
      shop,
      text,
      { type: Customer },
      'missing_field $.orders[0].status',
      'invalid_type $.orders[0].total.cents',
    );
    assert.is(error.issues[1].message, 'Expected integer, got string at $.orders[0].total.cents');
  }
});

test('fromWire leaves its input alone, and neither direction shares data', () => {
  const freeze = (data: any): any =>
    typeof data === 'object' && data
      ? (Object.values(data).forEach(freeze), Object.freeze(data))
      : data;
  assertSameGraph(shop.fromWire(freeze(shop.toWire(ada(2)))), ada(2));
  const data = { a: [1] };
  for (const type of [k.any, k.json]) {
    assert.is.not((k.fromWire(data, { type }) as any).a, data.a);
    assert.is.not((k.toWire(data, { type }) as any).a, data.a);
  }
  assert.equal(summary(thrown(k.DecodeError, () => k.decode(data as any))), ['invalid_type $']);
});

test('built-ins of another realm are built-ins', () => {
  const source = '({ list: [new Date(1), new Map([[1, /a/]])], bytes: Uint8Array.of(1) })';
  assertSameGraph(k.decode(k.encode(runInNewContext(source))), (0, eval)(source));
});

test('field loops are generated where the host allows, and never with compile: false', () => {
  const run = (compile?: boolean) =>
    roundTrip(k.createSerializer({ codecs: shopCodecs, compile }), ada(), { type: Customer });
  const before = { ...engine };
  run(false);
  assert.equal(engine, before);
  run();
  if (engine.name === 'compiled') assert.is(engine.generated - before.generated, 6);
  else assert.ok(engine.attempts > 0 && engine.generated === 0);
});

test('a misspelt option is refused', () => {
  const odd: any = { writeonly: true };
  for (const setUp of [
    () => k.field(k.string, odd),
    () => k.field(k.string, { xml: odd }),
    () => k.entity(Note, { name: 'Note', ...odd }),
    () => k.object({}, odd),
    () => k.check(k.string, odd),
    () => k.enumeration({ A: 1 }, odd),
    () => k.createSerializer(odd),
  ]) {
    badSchema(setUp, /no option "writeonly"/);
  }
  badSchema(() => k.field(k.string, { views: 'admin' as any }), /arrays/);
  badSchema(() => k.encode(1, { format: 'xml' as any }), /knotwork\/xml/);
});

test('a codec for Error also speaks for the built-in kinds of error', () => {
  const serializer = k.createSerializer({
    codecs: [k.entity(Error, { name: 'Error', fields: { message: k.string } })],
  });
  assert.equal(serializer.toWire([new TypeError('a'), new AggregateError([1], 'b')]), [
    { $type: 'TypeError', message: 'a' },
    { $type: 'AggregateError', message: 'b', errors: [1] },
  ]);
});

test('dates are written and read as the host does, with and without shortcuts', () => {
  const years = [
    -271_820, -401, -350, -1, 0, 4, 99, 100, 1900, 1969, 2000, 2100, 9999, 10_000, 275_759,
  ];
  for (const year of years) {
    for (const day of [1, 59, 60, 61, 365]) {
      const date = new Date(new Date(45_296_789).setUTCFullYear(year, 0, day));
      const tagged = { $type: 'Date', $value: date.toISOString() };
      assert.is(k.toWire(date, { type: k.date }), tagged.$value);
      assert.equal(k.fromWire(tagged.$value, { type: k.date }), date);
      for (const api of [k, shop]) {
        assert.equal(api.toWire(date), tagged);
        assert.equal(api.fromWire(tagged), date);
      }
    }
  }
});

test.run();
