import { Ajv2020 } from 'ajv/dist/2020.js';
import { Decimal } from 'decimal.js';
import * as k from 'knotwork';
import { javaBeans, jaxb } from 'knotwork/dialects';
import { toJsonSchema } from 'knotwork/json-schema';
import { xml } from 'knotwork/xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checksOf } from '../dialects/dotnet-jackson-checks.js';
import { refusesToRead, refusesToWrite, roundTrip, thrown } from '../support/checks.js';
import { everyFormat, jsonDialects, jsonFormats } from '../support/every-format.js';

const serializer = k.createSerializer();
const Bill = k.object({ total: k.decimal, price: k.decimal });
const bill = { total: '1234567890123456.78', price: '19.90' };
const BARE = '{"total":1234567890123456.78,"price":19.90}';

test('native JSON writes a string, and the other formats a bare number', () => {
  assert.is(k.encode(bill, { type: Bill }), JSON.stringify(bill));
  for (const format of Object.values(jsonDialects))
    checksOf(serializer, format).spells(bill, Bill, BARE);
  assert.match(k.encode(bill, { type: Bill, format: xml }), '<price>19.90</price>');
  for (const format of [xml, jaxb(), javaBeans()]) {
    const options = { type: Bill, format };
    assert.equal(k.decode(k.encode(bill, options), options), bill);
  }
  assert.is(k.decode('<value>\n +.50 </value>', { type: k.decimal, format: xml }), '0.50');
  const double = '<java><double>0.10000000000000000001</double></java>';
  assert.is(k.decode(double, { type: k.decimal, format: javaBeans() }), '0.10000000000000000001');
});

for (const [name, format] of Object.entries(jsonFormats)) {
  const { reads, unreadable } = checksOf(serializer, format);

  test(`${name}: a number is read with its digits, wherever it stands`, () => {
    reads(BARE, Bill, bill);
    reads(JSON.stringify(bill), Bill, bill);
    reads(' 0.10000000000000000001 ', k.decimal, '0.10000000000000000001');
    reads(
      '{"a\\"1.0":1.0,"__proto__":2.0}',
      k.record(k.decimal),
      JSON.parse('{"a\\"1.0":"1.0","__proto__":"2.0"}'),
    );
    reads('[1.50,1.50,"1.50"]', k.tuple(k.decimal, k.number, k.string), ['1.50', 1.5, '1.50']);
    reads('[1.10,true,null]', k.array(k.nullable(k.union(k.decimal, k.boolean))), [
      '1.10',
      true,
      null,
    ]);
    const aliased = k.object({
      sum: k.field(k.decimal, { aliases: ['old'] }),
      bill: k.field(Bill, { spread: 'x' }),
    });
    const keys = Object.keys(k.toWire({ sum: '1', bill }, { type: aliased }) as object);
    reads(`{"old":1.0,"${keys[1]}":${bill.total},"${keys[2]}":19.90}`, aliased, {
      sum: '1.0',
      bill,
    });
  });

  test(`${name}: an exponent is written out, within a limit`, () => {
    reads('[1E+3,1.50e1,-5e-7,0e5,0.00,-0.0,123456789012345678901234,1e400]', k.array(k.decimal), [
      '1000',
      '15.0',
      '-0.0000005',
      '0',
      '0.00',
      '-0.0',
      '123456789012345678901234',
      '1' + '0'.repeat(400),
    ]);
    unreadable(
      '[1e999999999,1e-999999999]',
      k.array(k.decimal),
      'too_large $[0]',
      'too_large $[1]',
    );
    unreadable(
      '["1,5","",".","NaN",true]',
      k.array(k.decimal),
      ...[0, 1, 2, 3].map((i) => `invalid_value $[${i}]`),
      'invalid_type $[4]',
    );
  });

  test(`${name}: a PATCH, a view and a migration keep the digits`, () => {
    const into = { ...bill };
    k.decode('{"price":20.00}', { type: Bill, format, into });
    assert.equal(into, { ...bill, price: '20.00' });
    const Viewed = k.object({ cost: k.field(k.optional(k.decimal), { views: ['admin'] }) });
    assert.equal(k.decode('{"cost":1.0}', { type: Viewed, format }), {});
    assert.equal(k.decode('{"cost":1.0}', { type: Viewed, format, view: 'admin' }), {
      cost: '1.0',
    });
    const version = k.versions([k.migration({ cost: k.decimal }, ({ cost }) => ({ text: cost }))]);
    reads('{"cost":2.50}', k.object({ text: k.string }, { version }), { text: '2.50' });
  });
}

test('digits are kept behind a reference, a subclass and a tag', () => {
  class Line {}
  class Priced extends Line {
    price = '0';
  }
  const types = k.createSerializer().register(
    k.entity(Line, { name: 'Line', fields: {} }),
    k.entity(Priced, { name: 'Priced', fields: { price: k.decimal } }),
    k.value(Decimal, {
      name: 'Decimal',
      is: Decimal.isDecimal,
      as: k.decimal,
      to: String,
      from: (t) => new Decimal(t),
    }),
  );
  const priced = '{"$type":"Priced","price":1.10}';
  assert.is((types.decode(priced, { type: Line }) as Priced).price, '1.10');
  assert.is((types.decode(`{"a":[${priced}]}`) as any).a[0].price, '1.10');
  assert.is(
    String(types.decode('{"$type":"Decimal","$value":0.10000000000000000001}')),
    '0.10000000000000000001',
  );
  assert.is(types.encode(new Decimal('1e-7'), { type: Decimal }), '"0.0000001"');
  const defined = `{"$id":"1",${BARE.slice(1)}`;
  const type = k.object({ bill: Bill });
  for (const text of [
    `{"$root":{"bill":{"$ref":"1"}},"$defs":[${defined}]}`,
    `{"bill":{"$ref":"1"},"ignored":[${defined}]}`,
  ])
    assert.equal(types.decode(text, { type }), { bill });
  const list = '{"$id":"1","$values":[1.0]}';
  assert.equal(types.decode(list, { type: k.array(k.decimal) }), ['1.0']);
});

test('a number that was parsed elsewhere is refused if it may have been rounded', () => {
  assert.equal(k.fromWire([19.9, 5, 1e-7, 5n], { type: k.array(k.decimal) }), [
    '19.9',
    '5',
    '0.0000001',
    '5',
  ]);
  const error = thrown(k.DecodeError, () => k.fromWire(JSON.parse(BARE), { type: Bill }));
  assert.match(error.message, /at \$\.total\. It may have been rounded/);
});

test('only digits are written', () => {
  refusesToWrite(
    serializer,
    { total: 1.5, price: '1 euro' },
    { type: Bill },
    'invalid_type $.total',
    'invalid_value $.price',
  );
  refusesToRead(serializer, '<value>INF</value>', { type: k.decimal }, 'invalid_value $');
});

test('a decimal beside a number stays a decimal', () => {
  const type = k.array(k.union(k.decimal, k.number));
  for (const format of Object.values(everyFormat))
    assert.equal(k.decode(k.encode(['1.50', 1.5], { type, format }), { type, format }), [
      '1.50',
      1.5,
    ]);
});

test('it clones, compares, is a key and has a JSON Schema', () => {
  assert.equal(serializer.clone(bill, { type: Bill }), bill);
  assert.not.ok(serializer.equals(bill, { ...bill, price: '19.9' }, { type: Bill }));
  roundTrip(serializer, new Map([['1.00', 2]]), { type: k.dictionary(k.decimal, k.integer) });
  const validate = new Ajv2020({ strict: true }).compile(toJsonSchema(serializer, Bill));
  assert.ok(validate(k.toWire(bill, { type: Bill })));
  assert.not.ok(validate({ ...bill, price: '1e3' }));
});

test.run();
