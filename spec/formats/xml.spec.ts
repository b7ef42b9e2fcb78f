import * as k from 'knotwork';
import { xml } from 'knotwork/xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { badSchema, refusesToRead, roundTrip } from '../support/checks.js';
import { ada, Customer, shop } from '../support/shop.js';

const asXml = (value: unknown, type: k.SomeType, pretty = false) =>
  shop.encode(value, { type, format: xml, pretty });

test('typed XML is what a Java or .NET developer expects', () => {
  assert.is(
    asXml(ada(), Customer, true),
    `<Customer xmlns:k="urn:knotwork" k:id="1">
  <name>Ada</name>
  <orders>
    <Order>
      <customer k:ref="1"/>
      <status>awaiting payment</status>
      <total>
        <cents>1250</cents>
        <currency>EUR</currency>
      </total>
    </Order>
  </orders>
</Customer>`,
  );
});

test('the codec decides what text means', () => {
  const read = (type: k.SomeType) => k.decode('<v>007</v>', { type, format: xml });
  assert.equal([k.string, k.any, k.integer, k.bigint].map(read), ['007', '007', 7, 7n]);
});

const attribute = { xml: { attribute: true } };
const price = k.object(
  {
    id: k.field(k.integer, attribute),
    currency: k.field(k.string, attribute),
    amount: k.field(k.number, { xml: { text: true } }),
  },
  { name: 'Price', xml: { name: 'price' } },
);

test('attributes and text content', () => {
  const value = { id: 7, currency: '"€"\n', amount: 1.5 };
  assert.is(asXml(value, price), '<price id="7" currency="&quot;€&quot;&#10;">1.5</price>');
  roundTrip(shop, [value, value], { type: k.array(price) });
});

test('unwrapped lists and item names', () => {
  const type = k.object({
    tags: k.field(k.array(k.string), { xml: { unwrapped: true, item: 'tag' } }),
    ids: k.field(k.set(k.integer), { xml: { item: 'id' } }),
  });
  assert.is(
    asXml({ tags: ['a', 'b'], ids: new Set([1]) }, type),
    '<value><tag>a</tag><tag>b</tag><ids><id>1</id></ids></value>',
  );
  for (const items of [[], [1], [1, 2]])
    roundTrip(shop, { tags: items.map(String), ids: new Set(items) }, { type });
});

test('a namespace covers the element and its fields', () => {
  const inner = k.object({ b: k.string }, { xml: { namespace: 'urn:inner' } });
  const type = k.object({ a: inner }, { name: 'Outer', xml: { namespace: 'urn:outer' } });
  assert.is(
    asXml({ a: { b: 'x' } }, type),
    '<Outer xmlns="urn:outer"><a><b xmlns="urn:inner">x</b></a></Outer>',
  );
  roundTrip(shop, { a: { b: 'x' } }, { type });
  const text =
    '<o:Outer xmlns:o="urn:outer" xmlns:i="urn:inner"><o:a><o:b>no</o:b><i:b>x</i:b></o:a></o:Outer>';
  assert.equal(k.decode(text, { type, format: xml }), { a: { b: 'x' } });
});

test('no hint loses a value', () => {
  const scalars = [
    null,
    undefined,
    '',
    ' ',
    ' a ',
    '\0',
    '\r',
    '1',
    1,
    -0,
    NaN,
    true,
    new Date(0),
    1n,
  ];
  const loose = k.optional(k.nullable(k.union(k.string, k.number, k.boolean, k.date, k.bigint)));
  const lists = [null, undefined, [], [null], [undefined], [[]], [[], []], [''], ['a', 1]];
  const cases: [object, k.SomeType, unknown[]][] = [
    [{ attribute: true }, loose, scalars],
    [{ attribute: true }, k.any, [...scalars, [], {}]],
    [{ text: true }, loose, scalars],
    [{ text: true }, k.string, scalars.filter((each) => typeof each === 'string')],
    [{ text: true }, k.number, [0, -0, NaN]],
    [{ text: true }, k.bytes, [new Uint8Array(), Uint8Array.of(1)]],
    [{ unwrapped: true }, k.optional(k.nullable(k.array(k.any))), lists],
    [{ unwrapped: true, item: 'i' }, k.optional(k.nullable(k.array(k.any))), lists],
    [{ unwrapped: true }, k.array(k.array(k.string)), [[], [[]], [['a'], []]]],
    [{ unwrapped: true }, k.map(k.string, k.integer), [new Map(), new Map([['a', 1]])]],
    [{ unwrapped: true }, k.tuple(k.string, k.integer), [['1', 1]]],
  ];
  class Holder {}
  for (const [hint, type, samples] of cases) {
    for (const sibling of [{}, { z: 'z' }]) {
      const fields = { x: k.field(type, { xml: hint }), z: k.optional(k.string) };
      const serializer = k.createSerializer({
        codecs: [k.entity(Holder, { name: 'Holder', fields } as any)],
      });
      for (const x of samples) {
        const holder = () =>
          Object.assign(new Holder(), x === undefined && type !== k.any ? {} : { x }, sibling);
        for (const root of [k.array(Holder), k.any])
          roundTrip(serializer, [holder(), holder()], { type: root });
      }
    }
  }
});

test('hints that cannot hold are SchemaErrors', () => {
  const write = (fields: any, value: any) => () => asXml(value, k.object(fields));
  badSchema(write({ a: k.field(k.array(k.string), attribute) }, { a: [] }), /needs an element/);
  badSchema(write({ a: k.field(k.string, { xml: { unwrapped: true } }) }, { a: '' }), /not a list/);
  badSchema(
    write({ a: k.field(k.array(k.string), { xml: { item: '<' } }) }, { a: [] }),
    /cannot name/,
  );
  const text = k.field(k.string, { xml: { text: true } });
  badSchema(write({ a: text, b: text }, { a: '', b: '' }), /second text/);
  badSchema(() => asXml({}, k.object({}, { xml: { name: 'a b' } })), /cannot be the name/);
});

test('an element of the wrong form is an issue, never a guess', () => {
  const type = k.object({
    a: k.optional(k.string),
    b: k.optional(k.array(k.string)),
    c: k.optional(k.object({})),
  });
  refusesToRead(
    shop,
    '<v><a><x/></a><b>text</b><c>text</c></v>',
    { type },
    'invalid_type $.a',
    'invalid_type $.b',
    'invalid_type $.c',
  );
  refusesToRead(shop, '<v><a>1</a><a>2</a></v>', { type }, 'invalid_type $.a');
  refusesToRead(shop, '<v/>', { type: k.integer }, 'invalid_type $');
  refusesToRead(shop, '<v>0x10</v>', { type: k.number }, 'invalid_type $');
});

test('long text is escaped in pieces without a seam', () => {
  const text = 'a<&"\r😀'.repeat(50_000);
  roundTrip(
    shop,
    { a: text, b: text },
    { type: k.object({ a: k.string, b: k.field(k.string, attribute) }) },
  );
});

test('a name that a hint gives is required, and mixed content is refused', () => {
  const type = k.object(
    { ids: k.field(k.array(k.integer), { xml: { item: 'id' } }) },
    { xml: { name: 'order' } },
  );
  assert.match(
    refusesToRead(
      shop,
      '<order><ids><count>1</count><id>7</id></ids></order>',
      { type },
      'invalid_value $',
    ).message,
    'Expected <id>, got <count> at line 1, column 13',
  );
  refusesToRead(shop, '<error><ids/></error>', { type }, 'invalid_value $');
  refusesToRead(
    shop,
    '<price id="1" currency="x">1<b>0</b>5</price>',
    { type: price },
    'invalid_type $',
  );
});

test('xml:lang can be a field', () => {
  const type = k.object({ lang: k.field(k.string, { name: 'xml:lang', ...attribute }) });
  assert.is(asXml({ lang: 'en' }, type), '<value xml:lang="en"/>');
  roundTrip(shop, { lang: 'en' }, { type });
});

test.run();
