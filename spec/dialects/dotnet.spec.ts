import * as k from 'knotwork';
import { dotnet } from 'knotwork/dialects';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { badSchema } from '../support/checks.js';
import { euros, Money } from '../support/shop.js';
import { checksOf, sample } from './dotnet-jackson-checks.js';
import { chain, Employee, Hop, office, team } from './dotnet-models.js';
import { Entry, Folder, Link, tree } from './jackson-models.js';

const serializer = office();
const { read, reads, write, spells, unreadable, unwritable } = checksOf(serializer, dotnet());

for (const name of ['dotnet-all', 'dotnet-objects']) {
  test(`${name}.json holds its graph`, () => {
    for (const mapOf of [k.map, k.dictionary])
      checksOf(office(mapOf), dotnet()).reads(sample(name), Employee, team());
  });

  test(`${name}.json is read without codecs`, () => {
    const lead = read(sample(name), k.any);
    assert.is(lead.Staff[0], lead.Deputies.summer);
    assert.is(lead.Staff[1].Boss, lead);
    assert.is(lead.Badge, 9007199254740993n);
    reads(write(lead, k.any), k.any, lead);
  });
}

test('shared objects have ids, in document order', () => {
  spells(
    team(),
    Employee,
    '{"$id":"1","Name":"Lead","Badge":9007199254740993,"Hired":"2020-01-02T03:04:05.123Z","Boss":null,' +
      '"Staff":[{"$id":"2","Name":"Member","Badge":7,"Hired":"2021-06-07T00:00:00.000Z","Boss":{"$ref":"1"},' +
      '"Staff":[],"Deputies":{}},{"$ref":"2"}],"Deputies":{"summer":{"$ref":"2"}}}',
  );
  const [list, map] = [[1], new Map([[7, 'a']])];
  const [List, Table] = [k.array(k.integer), k.map(k.integer, k.string)];
  spells(
    [list, map, map, list],
    k.tuple(List, Table, Table, List),
    '[{"$id":"1","$values":[1]},{"$id":"2","7":"a"},{"$ref":"2"},{"$ref":"1"}]',
  );
});

test('integer keys keep their order, so that no reference points forwards', () => {
  const shared = {};
  const map = new Map([
    [9, shared],
    [1, shared],
  ]);
  assert.is(write(map, k.map(k.integer, k.object({}))), '{"9":{"$id":"1"},"1":{"$ref":"1"}}');
});

test('pretty text is laid out as usual', () => {
  const value = { a: [1, [], {}], b: { c: null } };
  assert.is(write(value, k.any, { pretty: true }), JSON.stringify(value, undefined, 2));
});

test('$type is written only where the declared type does not say it', () => {
  const types = { Folder: 'Files.Dir, Files', Link: 2 };
  checksOf(serializer, dotnet({ types })).spells(
    tree(),
    Folder,
    '{"$id":"1","name":"root","parent":null,"entries":[{"$id":"2","$type":"Files.Dir, Files","name":"docs",' +
      '"parent":{"$ref":"1"},"entries":[{"$type":2,"name":"up","parent":{"$ref":"2"},"target":{"$ref":"1"}}]}]}',
  );
});

test('$type is matched without its assembly, and an unmapped class in any namespace', () => {
  const folder = (type: string) => `{"$type":"${type}","name":"a","parent":null,"entries":[]}`;
  const mapped = checksOf(serializer, dotnet({ types: { Folder: 'Files.Dir`1[[A, B]], Files' } }));
  assert.instance(
    mapped.read(folder('Files.Dir`1[[A, B, Version=1.0]], Files, Version=2.0'), Entry),
    Folder,
  );
  mapped.unreadable(folder('Other.Folder, Other'), Entry, 'unknown_type $');
  assert.instance(read(folder('Files.Tree+Folder, Files'), k.any), Folder);
  unreadable(folder('Files.Folder, Files'), Link, 'unknown_type $');
  unreadable(folder('System.Diagnostics.Process, System'), Entry, 'unknown_type $');
  unreadable(folder('System.Diagnostics.Process, System'), k.any, 'unknown_type $');
  reads('{"$type":"Shop.Point, Shop","x":1}', k.object({ x: k.integer }), { x: 1 });
  reads('{"$type":"System.Collections.Hashtable, mscorlib","x":1}', k.any, { x: 1 });
  reads('{"$type":"System.Byte[], mscorlib","$value":"AQ=="}', k.any, Uint8Array.of(1));
});

test('a value object may have an id, and be referred to', () => {
  reads('[{"$id":"1","cents":5,"currency":"EUR"},{"$ref":"1"}]', k.array(Money), [
    euros(5),
    euros(5),
  ]);
});

test('dates', () => {
  reads('"\\/Date(1577934245123)\\/"', k.date, new Date(1577934245123));
  reads('"/Date(-5-0700)/"', k.nullable(k.date), new Date(-5));
  reads('"/Date(5)/"', k.string, '/Date(5)/');
  reads('"2020-01-02T03:04:05"', k.dateAssumingUtc, new Date('2020-01-02T03:04:05Z'));
  assert.match(unreadable('"2020-01-02T03:04:05"', k.date, 'invalid_value $'), 'dateAssumingUtc');
  unreadable('["/Date(99999999999999999)/"]', k.array(k.date), 'invalid_value $[0]');
  for (const text of ['0000-12-31', '+010000-01-01'])
    unwritable([new Date(text)], k.array(k.date), 'unsupported_value $[0]');
});

test('what .NET cannot express is refused with its path', () => {
  const data = Uint8Array.of(1);
  unwritable([data, data], k.array(k.bytes), 'unsupported_value $[1]');
  unwritable({ a: { $ref: 'x' } }, k.any, 'unsupported_value $.a.$ref');
  unwritable(new Map([['$id', 1]]), k.map(k.string, k.integer), 'unsupported_value $[0][0]');
  unwritable({ a: '\ud800' }, k.any, 'unsupported_value $.a');
  spells({ $root: 1, $$id: '😀' }, k.any, '{"$root":1,"$$id":"😀"}');
});

test('nesting is bounded by maxDepth', () => {
  reads(write(chain(64), Hop), Hop, chain(64));
  assert.match(
    unwritable(chain(65), Hop, `too_deep $${'.next'.repeat(64)}`),
    'dotnet({ maxDepth })',
  );
  const deeper = checksOf(serializer, dotnet({ maxDepth: 200 }));
  reads(deeper.write(chain(200), Hop), Hop, chain(200));
});

test('definitions in unknown fields are found, one inside another', () => {
  const Item = k.object({ at: k.date, inner: k.optional(k.lazy((): k.Codec<any> => Item)) });
  const text =
    '{"old":[{"$id":"1","at":"/Date(1)/","inner":{"$id":"2","at":"/Date(2)/"}}],"a":{"$ref":"2"},"b":{"$ref":"1"}}';
  const a = { at: new Date(2) };
  const graph = { a, b: { at: new Date(1), inner: a } };
  reads(text, k.object({ a: Item, b: Item }), graph);
  reads(text, k.object({ b: Item, a: Item }), graph);
});

test('bad metadata is an issue', () => {
  unreadable('{"next":{"$ref":"9"}}', Hop, 'dangling_reference $.next');
  unreadable('{"$id":"1","next":{"$id":"1","next":null}}', Hop, 'duplicate_id $.next');
  unreadable('{"$id":"1","next":{"$ref":"1","x":1}}', Hop, 'invalid_metadata $.next');
  unreadable('{"$id":1.5,"next":null}', Hop, 'invalid_metadata $');
  unreadable('{"$values":[],"x":1}', k.array(k.any), 'invalid_metadata $');
  unreadable('{"$values":1}', k.array(k.any), 'invalid_metadata $');
  unreadable('{"$id":"1","$values":[1]}', k.object({}), 'invalid_type $');
});

test('options are checked', () => {
  badSchema(() => dotnet({ depth: 1 } as any), /no option "depth"/);
  badSchema(() => dotnet({ maxDepth: 0 }), /positive number/);
  badSchema(() => dotnet({ types: { A: 'X, One', B: 'X, Two' } }), /both A and B/);
});

test.run();
