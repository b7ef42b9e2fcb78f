import * as k from 'knotwork';
import { jackson, type JacksonOptions } from 'knotwork/dialects';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { badSchema } from '../support/checks.js';
import { checksOf } from './dotnet-jackson-checks.js';
import { fleet, Jar, pantry, PANTRY, Shelf } from './jackson-fleet.js';

class Goat {
  declare id: number;
  declare name: string;
  declare friend?: Goat | null;
}
const serializer = k.createSerializer().register(
  k.entity(Goat, {
    name: 'Goat',
    fields: { id: k.integer, name: k.string, friend: k.optional(k.nullable(Goat)) },
  }),
);
const using = (options?: JacksonOptions) => checksOf(serializer, jackson(options));
const byId = using({ ids: 'property' });
const Goats = k.array(Goat);

test('a back reference is left out, and set to the owner', () => {
  const { spells, unwritable, reads } = checksOf(fleet, jackson(PANTRY));
  spells(pantry(), Shelf, '{"label":"A","jars":[{"spice":"cumin"}]}');
  spells(new Jar(), Jar, '{"spice":"cumin"}');
  reads('{"jar":{"spice":"cumin"}}', k.object({ jar: Jar }), { jar: new Jar() });
  unwritable(pantry().jars[0], Jar, 'unsupported_value $.shelf');
  const moved = pantry();
  for (moved.jars[0].shelf of [new Shelf(), null])
    unwritable(moved, Shelf, 'unsupported_value $.jars[0].shelf');
});

test('JSOG, with a type and without', () => {
  const { spells, read, unreadable, unwritable } = using({ ids: 'jsog' });
  const text = '{"@id":"1","id":5,"name":"Pip","friend":{"@ref":"1"}}';
  for (const type of [Goat, k.any]) {
    const pip = read(text, type);
    assert.is(pip.friend, pip);
    assert.equal(Object.keys(pip), ['id', 'name', 'friend']);
    spells(pip, type, text);
    assert.match(using().unreadable(text, type, 'invalid_metadata $.friend'), `ids: 'jsog'`);
    unreadable(text.replace('"@ref":"1"', '"@ref":"2"'), type, 'dangling_reference $.friend');
  }
  assert.is(read(`{"goat":{"@ref":"1"},"old":${text}}`, k.object({ goat: Goat })).goat.name, 'Pip');
  unwritable({ '@ref': '1' }, k.any, 'unsupported_value $["@ref"]');
});

test('copies with one id are one object, if they agree', () => {
  const ines = (more = '') => `{"id":9,"name":"Ines"${more}}`;
  const [a, b] = byId.read(
    `[{"id":1,"name":"a","friend":${ines()}},{"id":2,"name":"b","friend":${ines(',"friend":1')}}]`,
    Goats,
  );
  assert.is(a.friend, b.friend);
  assert.is(a.friend.friend, a);
  const tam = ',"friend":{"id":3,"name":"Tam"}';
  for (const [first, second] of [
    [tam, tam],
    [tam, ',"friend":3'],
    [',"friend":3', tam],
  ]) {
    const [one, other, third] = byId.read(`[${ines(first)},${ines(second)},3]`, Goats);
    assert.ok(one === other && one.friend === third && third.name === 'Tam');
  }
  assert.match(
    byId.unreadable(`[${ines()},{"id":9,"name":"Eva"}]`, Goats, 'duplicate_id $[1]'),
    '"name"',
  );
  byId.unreadable(`[${ines(tam)},${ines(',"friend":9')}]`, Goats, 'duplicate_id $[1]');
});

test('an id whose object is absent is an issue, a stub or null', () => {
  const text = '[{"id":1,"name":"Ines","friend":2},1,2]';
  byId.unreadable(text, Goats, 'dangling_reference $[0].friend', 'dangling_reference $[2]');
  const stubs = using({ ids: 'property', missing: 'stub' });
  const [ines, , stub] = stubs.read(text, Goats);
  assert.ok(stub instanceof Goat && stub === ines.friend);
  assert.equal({ ...stub }, { id: 2 });
  stubs.unreadable('["x"]', Goats, 'invalid_type $[0].id');
  stubs.unreadable('[{"id":1}]', Goats, 'missing_field $[0].name');
  const nulls = using({ ids: 'property', missing: 'null' });
  const read = nulls.read(text, k.array(k.nullable(Goat)));
  assert.equal([read[0].friend, read[2]], [null, null]);
  assert.equal(
    nulls.read('{"a":1,"b":[1]}', k.object({ a: k.optional(Goat), b: k.array(k.optional(Goat)) })),
    { b: [undefined] },
  );
  nulls.unreadable(text, Goats, 'dangling_reference $[2]');
  badSchema(() => jackson({ missing: 'stub' }), /needs ids: 'property'/);
});

test('a stub is written back as its id, and null is not merged with a value', () => {
  const Unit: k.Codec<any> = k.object(
    { id: k.integer, name: k.optional(k.string), boss: k.optional(() => Unit) },
    { name: 'Unit' },
  );
  const options = (missing?: 'stub' | 'null') =>
    using({ classes: { Unit: { ids: 'property', missing } } });
  options('stub').spells(
    { id: 1, name: 'a', boss: { id: 7 } },
    Unit,
    '{"id":1,"name":"a","boss":7}',
  );
  options().unreadable(
    '[{"id":1,"name":null},{"id":1,"name":"r"}]',
    k.array(Unit),
    'duplicate_id $[1]',
  );
  const into = Object.assign(new Goat(), { id: 1, name: 'a', friend: new Goat() });
  serializer.decode('{"friend":9}', {
    type: Goat,
    into,
    format: jackson({ ids: 'property', missing: 'null' }),
  });
  assert.is(into.friend, null);
  badSchema(
    () => using({ classes: { Goat: { fields: { frend: {} } } } }).read('{}', Goat),
    /"frend"/,
  );
});

test('an id never resolves to a lookalike in an undeclared field', () => {
  const type = k.object({ assignee: Goat });
  const project = '"project":{"id":2,"name":"Barn roof"}';
  for (const text of [`{"assignee":2,${project}}`, `{${project},"assignee":2}`])
    assert.match(
      byId.unreadable(text, type, 'dangling_reference $.assignee'),
      '$.project is meant, declare',
    );
  assert.is(
    byId.read('{"assignee":2,"old":{"@type":"Goat","id":2,"name":"Tam"}}', type).assignee.name,
    'Tam',
  );
  const scoped = using({ classes: { Goat: { scope: 'goats' } } });
  scoped.unreadable(
    '{"assignee":1,"project":{"@id":1,"id":2,"name":"Barn roof"}}',
    type,
    'dangling_reference $.assignee',
  );
  const partial =
    '[{"id":1,"name":"Pip","keeper":{"id":2,"name":"Ines","goats":[1,{"id":2,"name":"Tam"}]}},2]';
  assert.match(byId.unreadable(partial, Goats, 'dangling_reference $[1]'), 'declare');
});

test('without a type, what may be a reference is refused', () => {
  const text = '{"content":[{"@id":1,"name":"Pip","friend":{"@id":2,"name":"Tam","friend":1}},2]}';
  assert.match(
    using().unreadable(text, k.any, 'invalid_metadata $.content[0].friend.friend'),
    'Declare the type',
  );
  using().unreadable(
    text,
    k.object({ content: k.any }),
    'invalid_metadata $.content[0].friend.friend',
  );
  byId.unreadable(text.replaceAll('@', ''), k.any, 'invalid_metadata $.content[0].friend.friend');
  using({ ids: 'none' }).reads(text, k.any, JSON.parse(text));
  for (const data of [
    { '@id': 1, n: 2 },
    { '@id': 'urn:a', knows: 'urn:a' },
  ])
    using().reads(JSON.stringify(data), k.any, data);
});

test.run();
