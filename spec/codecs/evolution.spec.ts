import * as k from 'knotwork';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { badSchema, formats, refusesToRead, writesAs } from '../support/checks.js';
import { assertSameGraph } from '../support/same-graph.js';
import { ada, Customer, Order, shop, shopCodecs } from '../support/shop.js';

test('unknown keys are ignored, or refused', () => {
  const strict = k.createSerializer({ codecs: shopCodecs, unknownKeys: 'refuse' });
  for (const text of [
    '{"name":"Ada","a":1,"orders":[],"b":{"c":2}}',
    '<v a="1"><name>Ada</name><orders/><b><c>2</c></b></v>',
  ]) {
    assertSameGraph(
      shop.decode(text, { type: Customer, format: formats[+text.startsWith('<')] }),
      ada(0),
    );
    refusesToRead(strict, text, { type: Customer }, 'unknown_key $.a', 'unknown_key $.b');
  }
  assert.equal(strict.decode('{"a":1}', { type: k.object({}, { unknownKeys: 'ignore' }) }), {});
  refusesToRead(
    shop,
    '{"a":1}',
    { type: k.object({}, { unknownKeys: 'refuse' }) },
    'unknown_key $.a',
  );
});

test('a definition inside an ignored field still resolves', () => {
  const customer = ada(2);
  const dates = [new Date(0)];
  const bytes = Uint8Array.of(1);
  const extra = { customer, dates, bytes };
  const cases: [k.SomeType, unknown][] = [
    [k.tuple(Order, Customer), [customer.orders[1], customer]],
    [k.any, customer],
    [k.union(Customer, k.string), customer],
    [k.array(Order), customer.orders],
    [k.array(k.date), dates],
    [k.bytes, bytes],
  ];
  for (const format of formats) {
    for (const extraType of [
      k.object({ customer: Customer, dates: k.array(k.date), bytes: k.bytes }),
      k.any,
    ]) {
      for (const [kept, value] of cases) {
        const text = shop.encode(
          { extra, kept: value },
          { type: k.object({ extra: extraType, kept }), format },
        );
        assertSameGraph(
          shop.decode(text, { type: k.object({ kept }), format }),
          { kept: value },
          text,
        );
      }
    }
  }
});

test('a definition in $defs that only an ignored field leads to still resolves', () => {
  const chain: any = k.object({ n: k.integer, next: k.nullable(k.lazy(() => chain)) });
  const links = [{ n: 0, next: null as unknown }];
  while (links.length < 200) links.push({ n: links.length, next: links.at(-1) });
  for (const format of formats) {
    const text = k.encode(
      { old: links[199], kept: links[70] },
      { type: k.object({ old: chain, kept: chain }), format },
    );
    assertSameGraph(k.decode(text, { type: k.object({ kept: chain }), format }), {
      kept: links[70],
    });
  }
});

class Person {
  first = '';
  last = '';
  boss: Person | null = null;
  bossName = '';
}
const boss = k.nullable(Person);
const history = k.versions([
  k.migration({ name: k.string, manager: boss }, ({ name, manager }) => ({ name, boss: manager })),
  k.migration({ name: k.string, boss }, (old) => ({
    first: old.name.split(' ')[0],
    last: old.name.split(' ')[1],
    boss: old.boss,
    bossName: old.boss?.first ?? '',
  })),
]);
const fields = { first: k.string, last: k.string, boss, bossName: k.string };
const person = (first: string, last: string, above: Person | null = null) =>
  Object.assign(new Person(), { first, last, boss: above, bossName: above?.first ?? '' });

for (const create of [undefined, (f: Person) => Object.assign(new Person(), f)]) {
  const current = k.createSerializer({
    codecs: [
      k.entity(Person, { name: 'Person', aliases: ['Employee'], version: history, fields, create }),
    ],
  });

  test(`migrations see through references, ${create ? 'with' : 'without'} a factory`, () => {
    writesAs(
      current,
      person('A', 'B'),
      Person,
      '{"_version":3,"first":"A","last":"B","boss":null,"bossName":""}',
    );
    const lead = person('Ada', '007');
    const expected = [person('Bo', 'Lee', lead), lead];
    const json =
      '[{"_version":2,"name":"Bo Lee","boss":{"$ref":"1"}},{"$id":"1","$type":"Employee","name":"Ada 007","manager":null}]';
    const xml = `<v xmlns:k="urn:knotwork" xmlns:i="http://www.w3.org/2001/XMLSchema-instance"><p _version="2"><name>Bo Lee</name><boss k:ref="1"/></p>
      <p k:id="1" k:type="Employee"><name>Ada 007</name><manager i:nil="true"/></p></v>`;
    [json, xml].forEach((text, i) =>
      assertSameGraph(
        current.decode(text, { type: k.array(Person), format: formats[i] }),
        expected,
      ),
    );
  });

  test(`a version from the future, or a bad migration, is an issue ${create ? 'with' : 'without'} a factory`, () => {
    for (const text of ['{"_version":4}', '<v _version="4"/>', '{"_version":"3"}'])
      refusesToRead(current, text, { type: Person }, 'unsupported_version $');
    refusesToRead(
      current,
      '{"name":"Ada","manager":null}',
      { type: Person },
      'missing_field $.last',
    );
    refusesToRead(current, '{"name":1,"manager":null}', { type: Person }, 'invalid_type $.name');
  });
}

test('an old version may lie on a cycle', () => {
  const current = k.createSerializer({
    codecs: [k.entity(Person, { name: 'Person', version: history, fields })],
  });
  const back = current.decode('{"$id":"1","name":"A B","manager":{"$ref":"1"}}', { type: Person });
  assert.ok(back.boss === back && back.last === 'B');
});

test('an old version is no way around the current rules', () => {
  const old = { id: k.optional(k.any), age: k.any, role: k.optional(k.string) };
  const type = k.object(
    {
      id: k.field(k.integer, { readOnly: true }),
      age: k.check(k.integer, { min: 0 }),
      role: k.field(k.string, { views: ['admin'] }),
      tier: k.field(k.integer, { default: 1 }),
    },
    { version: k.versions([k.migration(old, (same) => same)], 'v') },
  );
  assert.equal(k.decode('{"age":1,"role":"root"}', { type }), { age: 1, tier: 1 });
  refusesToRead(shop, '{"id":1,"age":1}', { type }, 'read_only $.id');
  refusesToRead(shop, '{"v":1,"age":-1}', { type }, 'invalid_value $.age');
});

test('neither a patch nor a subclass gets around a migration', () => {
  class Manager extends Person {}
  const current = k.createSerializer({
    codecs: [k.entity(Person, { name: 'Person', version: history, fields })],
  });
  const into = person('A', 'B');
  for (const text of ['{"last":"C"}', '<v><last>C</last></v>', '{"_version":2}'])
    refusesToRead(current, text, { type: Person, into }, 'unsupported_version $');
  assert.is(
    current.decode('<v _version="3"><last>C</last></v>', { type: Person, into, format: formats[1] })
      .last,
    'C',
  );
  badSchema(
    () => current.describe(k.entity(Manager, { name: 'Manager', fields: {} })),
    /versions of its own/,
  );
});

test.run();
