import * as k from 'knotwork';
import { dotnet } from 'knotwork/dialects';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { thrown } from '../support/checks.js';
import { checksOf, sample } from './dotnet-jackson-checks.js';

const serializer = k.createSerializer();
const { spells, reads, read, write, unreadable, unwritable } = checksOf(serializer, dotnet());

test('$type on a plain object is kept, and picks the member of a union', () => {
  const text = '[{"$type":"vase","height":3},{"$type":"bowl","width":1}]';
  const Vase = k.object({ height: k.integer, $type: k.literal('vase') });
  const Bowl = k.object({ $type: k.literal('bowl'), width: k.integer });
  for (const type of [
    k.any,
    k.array(k.union(Vase, Bowl)),
    k.array(k.union([Vase, Bowl], { discriminator: '$type' })),
  ]) {
    assert.equal(read(text, type), JSON.parse(text));
    assert.is(write(JSON.parse(text), type), text);
  }
  const bowl = { $type: 'bowl', width: 1 };
  spells(
    [bowl, bowl],
    k.array(k.union(Vase, Bowl)),
    '[{"$id":"1","$type":"bowl","width":1},{"$ref":"1"}]',
  );
  assert.match(
    unreadable('{"$type":"jug"}', k.union(Vase, Bowl), 'invalid_value $.$$type'),
    '"vase", "bowl"',
  );
  spells(
    { $type: 'jug', litres: 2 },
    k.union([Vase, Bowl], { fallback: k.json }),
    '{"$type":"jug","litres":2}',
  );
  spells(
    { a: 1 },
    k.object({ a: k.integer }, { constants: { $type: 'a' } }),
    '{"$type":"a","a":1}',
  );
  unwritable({ $type: 'Shop.Dog, Shop' }, k.any, 'unsupported_value $.$type');
});

test('a discriminator may be an integer', () => {
  const type = k.union(
    k.object({ $type: k.literal(0) }),
    k.object({ $type: k.literal(1), n: k.integer }),
  );
  spells([{ $type: 0 }, { $type: 1, n: 2 }], k.array(type), '[{"$type":0},{"$type":1,"n":2}]');
  spells({ $type: 7 }, k.any, '{"$type":7}');
});

enum Status {
  Open = 1,
  Paid = 5,
}
const ByValue = k.enumeration(Status, { as: 'value' });

test('an enum by value is named in a key', () => {
  const named = checksOf(serializer, dotnet({ enumKeys: 'name' }));
  for (const [type, value] of [
    [k.map(ByValue, k.integer), new Map([[Status.Paid, 1]])],
    [k.dictionary(ByValue, k.integer), new Map([[Status.Paid, 1]])],
    [k.record(ByValue, k.integer), { [Status.Paid]: 1 }],
  ] as const) {
    for (const key of ['Paid', 'paid', '5']) reads(`{"${key}":1}`, type, value);
    spells(value, type, '{"5":1}');
    named.spells(value, type, '{"Paid":1}');
    thrown(k.DecodeError, () => read('{"Paid":1,"5":2}', type));
    thrown(k.DecodeError, () => read('{"Lost":1}', type));
  }
});

const kilnOf = (inner: k.SomeType) =>
  k.object({
    id: k.integer,
    name: k.string,
    pots: k.array(k.object({ id: k.integer, kiln: inner })),
  });
const KILN = '{"$id":"1","id":1,"name":"East","pots":[{"id":7,"kiln":{"$ref":"1"}}]}';

test('a back reference may be declared with fewer fields', () => {
  const Kiln = kilnOf(k.object({ id: k.integer }));
  const kiln = read(KILN, Kiln);
  assert.is(kiln.pots[0].kiln, kiln);
  assert.is(write(kiln, Kiln), KILN);
});

test('but it is still checked, and hides what it hides', () => {
  const hidden = k.field(k.optional(k.string), { views: ['admin'] });
  for (const inner of [
    k.object({ id: k.string }),
    k.object({ id: k.check(k.integer, { min: 2 }) }),
    k.object({ id: k.integer, size: k.integer }),
    k.object({ id: k.integer, name: hidden }),
    k.object({ id: k.integer }, { unknownKeys: 'refuse' }),
  ])
    unreadable(KILN, kilnOf(inner), 'reference_mismatch $.pots[0].kiln');
  const sideways = k.object({
    a: k.object({ id: k.integer, role: k.string }),
    b: k.object({ id: k.integer }),
  });
  unreadable(
    '{"a":{"$id":"1","id":1,"role":"admin"},"b":{"$ref":"1"}}',
    sideways,
    'reference_mismatch $.b',
  );
});

test('the scalars that Json.NET wrote', () => {
  const Rights = k.bitmask(k.enumeration({ None: 0, Read: 1, Write: 2, Admin: 4 }), 'value');
  const type = k.object({
    unspec: k.localDateTime,
    max: k.localDateTime,
    min: k.dateOnly,
    utc: k.date,
    dec: k.decimal,
    price: k.decimal,
    wholeDec: k.decimal,
    id: k.bigint,
    status: ByValue,
    perms: Rights,
    permText: Rights,
    byStatus: k.dictionary(ByValue, k.integer),
  });
  reads(sample('dotnet-scalars'), type, {
    unspec: '2025-03-09T14:05:07.1234567',
    max: '9999-12-31T23:59:59.9999999',
    min: new Date('0001-01-01'),
    utc: new Date('2025-03-09T14:05:07.123Z'),
    dec: '1234567890123456789.012345678',
    price: '19.90',
    wholeDec: '9007199254740993.0',
    id: 9007199254740993n,
    status: Status.Paid,
    perms: new Set([1, 4]),
    permText: new Set([1, 4]),
    byStatus: new Map([[Status.Paid, 1]]),
  });
});

test.run();
