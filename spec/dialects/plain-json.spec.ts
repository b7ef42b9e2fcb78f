import * as k from 'knotwork';
import { dotnet, jackson, plainJson } from 'knotwork/dialects';
import { xml } from 'knotwork/xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { badSchema, summary, thrown } from '../support/checks.js';
import { jsonDialects } from '../support/every-format.js';
import { assertSameGraph } from '../support/same-graph.js';
import { Currency } from '../support/shop.js';
import { checksOf } from './dotnet-jackson-checks.js';
import { Employee, Entry, serializer, team, tree } from './jackson-models.js';

const { spells, reads, write, unreadable, unwritable } = checksOf(serializer, plainJson());

test('our metadata keys are ordinary keys', () => {
  for (const key of ['$id', '$ref', '$type', '$value', '$values', '$root', '$defs', '$$id']) {
    const value = { [key]: 'Date', crop: 'plums' };
    const declared = k.object({ [key]: k.string, crop: k.string });
    for (const type of [declared, k.record(k.string), k.any, k.json])
      spells(value, type, JSON.stringify(value));
    spells(new Map(Object.entries(value)), k.map(k.string, k.string), JSON.stringify(value));
    reads(JSON.stringify(value), k.object({ crop: k.string }), { crop: 'plums' });
  }
  const Schema = k.union([
    k.object({ $type: k.literal('a') }),
    k.object({ $type: k.literal('b') }),
  ]);
  spells({ $type: 'b' }, Schema, '{"$type":"b"}');
});

test('a shared object is copied, and a cycle is refused', () => {
  const point = [1.5, 2];
  for (const references of ['preserve', 'cycles'])
    assert.is(write({ a: point, b: point }, k.any, { references }), '{"a":[1.5,2],"b":[1.5,2]}');
  assert.match(unwritable(team(), Employee, 'cycle $.staff[0].boss'), 'has no references');
});

test('what only a tag could tell is refused', () => {
  const leaf = Object.assign(tree(), { entries: [] });
  assert.match(unwritable(leaf, Entry, 'unsupported_value $'), 'a union with a discriminator');
  unwritable([leaf], k.any, 'unsupported_value $[0]');
  unwritable([NaN], k.array(k.number), 'unsupported_value $[0]');
  spells([1e20, 2n ** 60n], k.any, '[100000000000000000000.0,1152921504606846976]');
  spells([1e20], k.json, '[100000000000000000000]');
});

test('pretty text is that of JSON.stringify', () => {
  const value = { a: [], b: {}, c: [1, { d: null }] };
  assert.is(write(value, k.any, { pretty: true }), JSON.stringify(value, null, 2));
});

for (const make of [plainJson, dotnet]) {
  test(`${make.name}: ignoreCase reads keys, discriminators and aliases in any case`, () => {
    const loose = checksOf(serializer, make({ ignoreCase: true }));
    const User = k.object({ userName: k.field(k.optional(k.string), { aliases: ['login'] }) });
    loose.reads('{"UserName":"ines"}', User, { userName: 'ines' });
    loose.reads('{"LOGIN":"ines"}', User, { userName: 'ines' });
    loose.unreadable('{"UserName":"a","username":"b"}', User, 'duplicate_entry $');
    loose.reads('{"ID":1,"id":2}', k.object({ id: k.integer, ID: k.integer }), { id: 2, ID: 1 });
    loose.reads('{"A":1,"a":2}', k.record(k.integer), { A: 1, a: 2 });
    const Shape = k.union([
      k.object({ kind: k.literal('dot') }),
      k.object({ kind: k.literal('line') }),
    ]);
    loose.reads('{"Kind":"line"}', Shape, { kind: 'line' });
    const Guarded = k.object({ role: k.field(k.optional(k.string), { readOnly: true }) });
    loose.unreadable('{"ROLE":"admin"}', Guarded, 'read_only $.role');
    class Open {}
    const role = k.field(k.optional(k.string), { views: ['admin'] });
    const open = k.entity(Open, { name: 'Open', fields: { role }, rest: k.any } as any);
    loose.reads('{"Role":"root"}', open, new Open());
    loose.unwritable(Object.assign(new Open(), { Role: 'root' }), open, 'unsupported_value $.Role');
    checksOf(serializer, make()).reads('{"UserName":"ines"}', User, {});
  });
}

test('a union picks a date, a long or a value class by its JSON type', () => {
  const at = new Date('2031-04-09T08:20:00Z');
  const type = k.array(k.union(k.date, k.integer));
  spells([1933489200, at], type, '[1933489200,"2031-04-09T08:20:00.000Z"]');
  spells([2n ** 60n, 'a'], k.array(k.union(k.bigint, k.string)), '[1152921504606846976,"a"]');
  spells([Currency.of('EUR'), true], k.array(k.union(Currency, k.boolean)), '["EUR",true]');
  unwritable([at], k.array(k.union(k.date, Currency)), 'unsupported_value $[0]');
  unreadable('"EUR"', k.union(k.date, Currency), 'invalid_type $');
  checksOf(serializer, dotnet()).reads('["/Date(5)/",5]', type, [new Date(5), 5]);
  checksOf(serializer, jackson()).unwritable([at], type, 'unsupported_value $[0]');
  checksOf(serializer, jackson()).spells(at, k.union(k.date, k.boolean), String(+at));
});

for (const [name, format] of Object.entries(jsonDialects)) {
  test(`${name}: a long integer under k.json is refused, unless a double keeps it`, () => {
    const dialect = checksOf(serializer, format);
    const type = k.object({ extra: k.json });
    dialect.unreadable('{"extra":{"id":[9007199254740993]}}', type, 'invalid_value $.extra.id[0]');
    dialect.unreadable('9007199254740993', k.json, 'invalid_value $');
    dialect.reads('{"extra":[9007199254740992,"9007199254740993"]}', type, {
      extra: [2 ** 53, '9007199254740993'],
    });
  });

  test(`${name}: fromWire and toWire follow the dialect`, async () => {
    const type = k.object({
      name: k.string,
      note: k.optional(k.string),
      at: k.optional(k.date),
      byId: k.map(k.integer, k.bigint),
    });
    const data = Object.freeze({ name: 'East', note: null, byId: Object.freeze({ 1: 2 }) });
    const value = { name: 'East', byId: new Map([[1, 2n]]) };
    assertSameGraph(k.fromWire(data, { type, format }), value);
    assertSameGraph(await serializer.fromWireAsync(data, { type, format }), value);
    assert.equal(k.toWire(value, { type, format }), JSON.parse(k.encode(value, { type, format })));
    assert.is(+k.fromWire({ ...data, at: new Date(5) }, { type, format }).at!, 5);
    const into = { ...value, note: 'kept' };
    k.fromWire({ name: 'West' }, { type, format, into });
    assert.equal([into.name, into.note], ['West', 'kept']);
  });

  test(`${name}: parsed data has a string for a number that a double would change`, () => {
    const type = k.tuple(k.bigint, k.decimal, k.decimal);
    const data = k.toWire([2n ** 60n + 1n, '19.90', '19.9'], { type, format });
    assert.equal(data, ['1152921504606846977', '19.90', 19.9]);
    assert.equal(k.fromWire(data, { type, format }), [2n ** 60n + 1n, '19.90', '19.9']);
    thrown(k.EncodeError, () => k.toWire([2n ** 60n], { format }));
  });

  test(`${name}: parsed data that is cyclic is refused`, () => {
    const data: any = {};
    data.a = data.b = data;
    const small = k.createSerializer({ limits: { maxObjects: 1000 } });
    assert.match(
      summary(thrown(k.DecodeError, () => small.fromWire(data, { format })))[0],
      'too_large',
    );
  });
}

test('a graph survives as the data of a dialect', () => {
  for (const format of [dotnet(), jackson()]) {
    const data = JSON.parse(JSON.stringify(serializer.toWire(team(), { type: Employee, format })));
    assertSameGraph(serializer.fromWire(data, { type: Employee, format }), team());
  }
});

test('fromWire and toWire refuse a format that is not JSON', () => {
  badSchema(() => k.fromWire({}, { format: xml }), /fromWire takes only a JSON format/);
  badSchema(() => serializer.toWire({}, { format: xml }), /use encode/);
  assert.equal(k.fromWire({ a: 1 }, { format: k.jsonFormat }), { a: 1 });
  badSchema(() => plainJson({ ignorecase: true } as any), /has no option/);
});

test.run();
