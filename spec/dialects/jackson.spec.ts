import * as k from 'knotwork';
import { jackson, type JacksonOptions } from 'knotwork/dialects';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { badSchema } from '../support/checks.js';
import { euros, Money } from '../support/shop.js';
import { checksOf, sample } from './dotnet-jackson-checks.js';
import {
  Author,
  Book,
  Employee,
  Entry,
  Folder,
  library,
  Link,
  serializer,
  team,
  tree,
} from './jackson-models.js';

const using = (options?: JacksonOptions) => checksOf(serializer, jackson(options));
const { read, reads, write, spells, unreadable, unwritable } = using();
const byProperty = using({ ids: 'property' });

const person = (id: unknown, more = '"boss":null') =>
  `{"@id":${id},"name":"A","role":"team lead","badge":1,"staff":[],${more}}`;

for (const [name, checks, type, graph] of [
  ['jackson-sequence', using(), Employee, team],
  ['jackson-property', byProperty, Author, library],
  ['jackson-polymorphic', using(), Entry, tree],
  ['jackson-polymorphic', using(), Folder, tree],
] as const) {
  test(`${name}.json holds its graph as ${type.name}, and is written back to the letter`, () => {
    checks.reads(sample(name), type, graph());
    assert.is(checks.write(graph(), type, { pretty: true }), sample(name).trimEnd());
  });
}

test('every entity has an id, a value has none, and a plain object has one if it is shared', () => {
  const [shared, Point] = [{ x: 1 }, k.object({ x: k.integer })];
  spells(
    [new Book(5, 'a'), euros(1), { x: 0 }, shared, shared],
    k.tuple(Book, Money, Point, Point, Point),
    '[{"@id":1,"title":"a","id":5,"authors":[]},{"cents":1,"currency":"EUR"},{"x":0},{"@id":2,"x":1},2]',
  );
  reads('[{"@id":1,"cents":5,"currency":"EUR"},1]', k.array(Money), [euros(5), euros(5)]);
});

test('a reference may point forwards', () => {
  const [first, second] = read(`[${person(1, '"boss":2')},${person(2)}]`, k.array(Employee));
  assert.is(first.boss, second);
});

test('UUIDs', () => {
  const text = using({ ids: 'uuid' }).write(team(), Employee);
  const ids = text.match(/"[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}"/g)!;
  assert.equal([ids.length, new Set(ids).size], [4, 2]);
  reads(text, Employee, team());
});

test('a long as the id stays exact', () => {
  const byBadge = using({ ids: 'property', idProperty: 'badge' });
  const [one, other] = [2n ** 53n, 2n ** 53n + 1n].map(
    (badge) => new Employee('A', undefined, badge),
  );
  const value = [one, other, other];
  const text = byBadge.write(value, k.array(Employee));
  assert.ok(text.endsWith('},9007199254740993]'));
  byBadge.reads(text, k.array(Employee), value);
});

test('each class may have its own annotations', () => {
  using({ classes: { Author: { ids: 'property' }, Book: { idProperty: 'n' } } }).spells(
    library(),
    Author,
    '{"id":1,"name":"First","books":[{"n":1,"title":"Graphs","id":1,"authors":[1,{"id":2,"name":"Second","books":[1]}]}]}',
  );
  const scoped = using({ classes: { Book: { scope: 'books' } } });
  const text = scoped.write(library(), Author);
  assert.equal(text.match(/(?<="@id":)\d/g), ['1', '1', '2']);
  scoped.reads(text, Author, library());
  const Point = k.object({}, { name: 'Point' });
  using({ classes: { Point: { ids: 'sequence' } } }).spells({}, Point, '{"@id":1}');
});

test('classes without the annotations', () => {
  const bare = using({ ids: 'none', typeProperty: false });
  bare.spells(new Folder('a', null), Folder, '{"name":"a","parent":null,"entries":[]}');
  bare.unwritable(new Folder('a', null), Entry, 'unsupported_value $');
  bare.unwritable(team(), Employee, 'unsupported_value $.staff[0].boss');
});

test('the key and the names of types can be set', () => {
  const named = using({ typeProperty: 'kind', types: { Folder: 'dir' } });
  named.spells(
    new Folder('a', null),
    Entry,
    '{"kind":"dir","@id":1,"name":"a","parent":null,"entries":[]}',
  );
  const folder = (type: string) => `{"@type":"${type}","name":"a","parent":null,"entries":[]}`;
  assert.instance(read(folder('com.example.Files$Folder'), Entry), Folder);
  unreadable(folder('java.lang.ProcessBuilder'), Entry, 'unknown_type $');
  unreadable(folder('Folder'), Link, 'unknown_type $');
  unreadable(folder('Book'), k.union(Folder, Link), 'unknown_type $');
});

test('a discriminator of our own needs no type id', () => {
  const Shape = k.union(
    k.object({ type: k.literal('a') }),
    k.object({ type: k.literal('b'), n: k.bigint }),
  );
  using({ typeProperty: 'type' }).spells({ type: 'b', n: 1n }, Shape, '{"type":"b","n":1}');
});

test('where plain objects may stand, @id and an unknown @type are data', () => {
  const data = { '@id': 1, '@type': 'Thing', $ref: 'x' };
  spells(data, k.any, JSON.stringify(data));
  spells({ '@type': 'Book' }, k.record(k.string), '{"@type":"Book"}');
  unwritable([{ '@type': 'Book' }], k.any, 'unsupported_value $[0]');
  spells(new Book(1, 'a'), k.any, '{"@type":"Book","@id":1,"title":"a","id":1,"authors":[]}');
});

test('dates are milliseconds or ISO text', () => {
  spells(new Date(-5), k.date, '-5');
  spells(new Date(0), k.dateOnly, '"1970-01-01"');
  spells(new Date(1000), k.epochSeconds, '1');
  using({ dates: 'iso' }).spells(new Date(0), k.date, '"1970-01-01T00:00:00.000Z"');
  reads('"1970-01-01T01:00:00.000+0100"', k.date, new Date(0));
  unreadable('[1577934245.123]', k.array(k.date), 'invalid_value $[0]');
});

test('an absent field is null, unless null is one of its values', () => {
  const type = k.object({ a: k.optional(k.string), b: k.optional(k.nullable(k.string)) });
  spells({}, type, '{"a":null}');
  spells({ b: null }, type, '{"a":null,"b":null}');
});

test('what has no identity cannot be shared', () => {
  const lead = team();
  lead.staff[0].staff = lead.staff;
  assert.match(unwritable(lead, Employee, 'unsupported_value $.staff[0].staff'), 'its own copy');
  const map = new Map();
  unwritable([map, map], k.array(k.map(k.string, k.string)), 'unsupported_value $[1]');
  const record = {};
  unwritable([record, record], k.array(k.record(k.string)), 'unsupported_value $[1]');
});

test('a reference is refused where it would be read as data', () => {
  const book = new Book(1, 'a');
  unwritable([book, book], k.tuple(Book, k.any), 'unsupported_value $[1]');
  unwritable([book, book], k.array(k.union(Book, k.integer)), 'unsupported_value $[1]');
  const type = k.array(k.union(Book, k.string));
  reads(write([book, book, '1'], type), type, [book, book, '1']);
});

test('an id that means two objects is refused both ways', () => {
  byProperty.unwritable([new Book(1, 'a'), new Book(1, 'b')], k.array(Book), 'duplicate_id $[1]');
  const [author, book] = [new Author(1, 'a'), new Book(1, 'b')];
  const type = k.tuple(Book, k.union(Author, Book), Author);
  byProperty.unwritable([book, book, author], type, 'duplicate_id $[1]');
  byProperty.unreadable(
    '[{"id":1,"title":"b","authors":[]},1,{"id":1,"name":"a","books":[]}]',
    type,
    'duplicate_id $[1]',
  );
  byProperty.spells(
    [{ id: 1 }, { id: 1 }],
    k.array(k.object({ id: k.integer })),
    '[{"id":1},{"id":1}]',
  );
});

test('bad ids are issues', () => {
  const People = k.array(Employee);
  assert.match(
    unreadable(
      `[${person(1)},7,"#1"]`,
      People,
      'dangling_reference $[1]',
      'dangling_reference $[2]',
    ),
    '"7"',
  );
  unreadable(`[${person(1)},${person(1)}]`, People, 'duplicate_id $[1]');
  unreadable(`[${person('{}')}]`, People, 'invalid_metadata $[0]');
  unreadable(`[${person(1)},1]`, k.tuple(Employee, Book), 'reference_mismatch $[1]');
  byProperty.unreadable('{"id":1,"name":"a","books":[1]}', Author, 'dangling_reference $.books[0]');
});

test('definitions in unknown fields are found, one inside another', () => {
  const old = person(1, `"boss":${person(2)}`);
  for (const references of ['"a":1,"b":2', '"b":2,"a":1']) {
    const { a, b } = read(`{"old":[${old}],${references}}`, k.object({ a: Employee, b: Employee }));
    assert.is(a.boss, b);
  }
  const text = '{"old":{"id":1,"name":"a","books":[{"id":1,"title":"b","authors":[1]}]},"book":1}';
  byProperty.unreadable(text, k.object({ book: Book }), 'dangling_reference $.book');
  const { book } = byProperty.read(text, k.object({ old: Author, book: Book }));
  assert.is(book.authors[0].books[0], book);
});

test('a long chain of references through unknown fields needs no stack', () => {
  const people = Array.from({ length: 20_000 }, (_, i) => person(i, `"boss":${(i + 1) % 20_000}`));
  const { head } = read(`{"old":[${people}],"head":0}`, k.object({ head: Employee }));
  let length = 1;
  for (let at = head.boss; at !== head; at = at.boss) length++;
  assert.is(length, 20_000);
});

test('options are checked', () => {
  badSchema(() => jackson({ ids: 'int' } as any), /"sequence" or "uuid"/);
  badSchema(
    () => jackson({ classes: { Book: { id: 'x' } } } as any),
    /classes.Book has no option "id"/,
  );
  badSchema(() => using({ idProperty: 'id' }).write(library(), Author), /ids: 'property'/);
  badSchema(
    () => using({ classes: { Employee: { ids: 'property' } } }).write(team(), Employee),
    /no field "id"/,
  );
});

test.run();
