import { Ajv2020 } from 'ajv/dist/2020.js';
import * as k from 'knotwork';
import { toJsonSchema } from 'knotwork/json-schema';
import { xml } from 'knotwork/xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checksOf } from '../dialects/dotnet-jackson-checks.js';
import { badSchema, refusesToRead, refusesToWrite, roundTrip } from '../support/checks.js';
import { jsonFormats } from '../support/every-format.js';

class Unknown {
  constructor(public type = '') {}
}
class Card {
  number = '4';
}
const serializer = k
  .createSerializer()
  .register(
    k.entity(Unknown, { name: 'Unknown', fields: { type: k.field(k.string, { default: '' }) } }),
    k.entity(Card, { name: 'Card', fields: { number: k.string } }),
  );
const Packed = k.object({ type: k.literal('packed'), count: k.integer });
const Sent = k.object({ type: k.literal('sent') });
const events = (fallback: k.SomeType) =>
  k.union([Packed, Sent], { discriminator: 'type', fallback });
const NEW = '{"type":"weighed","kg":4}';

for (const [name, format] of Object.entries(jsonFormats)) {
  test(`${name}: an unknown or absent discriminator reads as the fallback`, () => {
    const { reads, spells, unreadable } = checksOf(serializer, format);
    reads(NEW, events(k.object({ type: k.string })), { type: 'weighed' });
    reads(NEW, events(Unknown), new Unknown('weighed'));
    reads('{}', events(Unknown), new Unknown());
    spells(JSON.parse(NEW), events(k.json), NEW);
    reads(NEW, k.union([Packed], { fallback: k.json }), JSON.parse(NEW));
    reads(`[null,${NEW}]`, k.array(k.union(events(Unknown), k.literal(null))), [
      null,
      new Unknown('weighed'),
    ]);
    unreadable('{"type":"packed"}', events(k.json), 'missing_field $.count');
    unreadable('true', events(k.json), 'invalid_type $');
  });
}

test('a fallback round-trips, shared or not, and is cloned', () => {
  for (const [fallback, other] of [
    [Unknown, new Unknown('weighed')],
    [k.object({ type: k.string, kg: k.integer }), JSON.parse(NEW)],
  ]) {
    const type = k.array(events(fallback));
    const value = [other, { type: 'packed', count: 1 }, other];
    roundTrip(serializer, value, { type });
    assert.ok(serializer.equals(serializer.clone(value, { type }), value, { type }));
    const validate = new Ajv2020({ strict: false }).compile(toJsonSchema(serializer, type));
    assert.ok(validate(serializer.toWire(value, { type })));
    assert.not.ok(validate([{ type: 'packed', kg: 1 }]));
  }
  assert.equal(
    serializer.decode('<e><type>x</type></e>', { type: events(Unknown), format: xml }),
    new Unknown('x'),
  );
});

test('a fallback that would be read as another member is not written', () => {
  refusesToWrite(serializer, new Unknown('sent'), { type: events(Unknown) }, 'invalid_value $');
});

test('an unknown class reads as the fallback', () => {
  const type = k.union([Card], { fallback: Unknown });
  roundTrip(serializer, [new Card(), new Unknown('a')], { type: k.array(type) });
  const { native, dotnet, jackson } = jsonFormats;
  for (const [key, format] of [
    ['$type', native],
    ['$type', dotnet],
    ['@type', jackson],
  ] as const)
    checksOf(serializer, format).reads(`{"${key}":"Cheque","type":"a"}`, type, new Unknown('a'));
  refusesToRead(serializer, '{"$type":"Date","$value":"2020-01-01"}', { type }, 'unknown_type $');
  badSchema(
    () => serializer.describe(k.union([Card], { fallback: k.string })),
    /fallback is an object/,
  );
});

test.run();
