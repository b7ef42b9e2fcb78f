import * as k from 'knotwork';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  badSchema,
  refusesToRead,
  refusesToWrite,
  roundTrip,
  writesAs,
} from '../support/checks.js';
import { allFormats, Author, Book, library, shelf } from './library.js';

const books = library({ missing: 'stub' });
const book = (fields: object) => Object.assign(new Book(), fields);

test('pick and omit take an instance or a row, and read an instance', () => {
  const { knots } = shelf();
  for (const type of [k.pick(Book, ['id', 'title']), k.omit(Book, ['tags', 'author'])]) {
    for (const value of [knots, { id: 1, title: 'Knots' }])
      assert.is(books.encode(value, { type }), '{"id":1,"title":"Knots"}');
    roundTrip(books, book({ id: 1, title: 'Knots' }), { type });
    assert.equal(
      books.fromWire({ id: 1, title: '', tags: [] }, { type }),
      book({ id: 1, title: '' }),
    );
    refusesToRead(books, '{"id":1}', { type }, 'missing_field $.title');
  }
});

test('a derived type keeps relations and views', () => {
  const { ada } = shelf();
  ada.email = 'ada@example.com';
  const type = k.pick(Author, ['email', 'books']);
  assert.is(books.encode(ada, { type }), '{"books":[1,2]}');
  assert.match(books.encode(ada, { type, view: 'admin', expand: ['books'] }), /example.com.*Bends/);
});

test('partial leaves out what is absent, in every format, and applies no default', () => {
  const Note = k.object({
    text: k.nullable(k.string),
    stars: k.field(k.integer, { default: 3 }),
    place: k.field(k.object({ x: k.integer }), { spread: true }),
  });
  const type = k.partial(Note);
  for (const [name, format] of Object.entries(allFormats)) {
    for (const value of [{ stars: 1 }, { text: null, stars: 1 }, { place: { x: 1 } }]) {
      const text = books.encode(value, { type, format });
      assert.equal(books.decode(text, { type, format }), value, `${name} ${text}`);
    }
  }
});

test('a PATCH under a derived type changes only its fields', () => {
  const { knots } = shelf();
  books.decode('{"id":9,"title":"New"}', { type: k.omit(Book, ['id']), into: knots });
  assert.equal([knots.id, knots.title, knots.tags], [1, 'New', ['rope']]);
});

test('a subclass is limited too', () => {
  class Atlas extends Book {
    secret = 1;
  }
  const atlases = library().register(
    k.entity(Atlas, { name: 'Atlas', fields: { secret: k.integer } }),
  );
  const atlas = Object.assign(new Atlas(), { id: 1, title: '' });
  assert.is(atlases.encode(atlas, { type: k.pick(Book, ['id']) }), '{"$type":"Atlas","id":1}');
});

test('a part of an immutable class is a plain object, and runs no factory or hook', () => {
  class Money {
    #cents: number;
    constructor(
      cents: number,
      readonly currency: string,
    ) {
      this.#cents = cents;
    }
    get cents() {
      return this.#cents;
    }
  }
  const money = k.value(Money, {
    name: 'Money',
    fields: { cents: k.field(k.integer, { get: (each: Money) => each.cents }), currency: k.string },
    create: () => assert.unreachable() as never,
    afterDecode: () => assert.unreachable(),
  });
  const type = k.pick(money, ['cents']);
  assert.is(k.encode(new Money(5, 'EUR'), { type }), '{"cents":5}');
  writesAs(books, { cents: 5 }, type, '{"cents":5}');
});

test('what is omitted does not come in as an undeclared key', () => {
  class Open {
    role = 'user';
  }
  const type = k.omit(k.entity(Open, { name: 'Open', fields: { role: k.string }, rest: k.any }), [
    'role',
  ]);
  assert.equal({ ...k.decode('{"role":"admin","a":1}', { type }) }, { a: 1 });
  assert.is(k.encode(Object.assign(new Open(), { a: 1 }), { type }), '{"a":1}');
});

test('only the current version is read', () => {
  const version = k.versions([
    k.migration({ euros: k.number }, ({ euros }) => ({ cents: euros * 100 })),
  ]);
  const type = k.partial(k.object({ cents: k.integer }, { version }));
  writesAs(books, { cents: 1 }, type, '{"_version":2,"cents":1}');
  refusesToRead(books, '{"euros":1}', { type }, 'missing_field $._version');
});

test('an object may stand whole in one place and in part in another', () => {
  const { knots } = shelf();
  const type = k.object({ part: k.pick(Book, ['id']), whole: Book, again: k.pick(Book, ['tags']) });
  assert.is(
    books.encode({ part: knots, whole: knots, again: knots }, { type }),
    '{"part":{"id":1},"whole":{"id":1,"title":"Knots","tags":["rope"],"author":7},"again":{"tags":["rope"]}}',
  );
});

test('set-ups that cannot work are refused', () => {
  badSchema(() => books.describe(k.pick(Book, ['titel' as never])), /"titel", which is no field/);
  badSchema(() => books.describe(k.partial(k.string)), /has fields/);
});

test(`a check with on: 'read' lets an old value out, and not in`, () => {
  const name = k.check(k.string, { minLength: 2, on: 'read' });
  const type = k.object({ name });
  assert.is(books.encode({ name: 'x' }, { type }), '{"name":"x"}');
  refusesToRead(books, '{"name":"x"}', { type }, 'constraint $.name');
  refusesToRead(
    books,
    '<a><name>x</name></a>',
    { type, into: { name: 'xx' } },
    'constraint $.name',
  );
  refusesToWrite(books, { name: 1 }, { type }, 'invalid_type $.name');
  badSchema(() => k.check(k.string, { on: 'write' as never }), /'read'/);
});

test.run();
