import * as k from 'knotwork';
import { plainXml } from 'knotwork/dialects';
import { rowMapper } from 'knotwork/sql';
import { xml } from 'knotwork/xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  badSchema,
  refusesToRead,
  refusesToWrite,
  roundTrip,
  summary,
  thrown,
} from '../support/checks.js';
import { seeded } from '../support/random.js';
import { assertSameGraph } from '../support/same-graph.js';
import { allFormats, Author, Book, library, shelf } from './library.js';

const books = library();
const stubbing = library({ missing: 'stub' });
const knotsBy = (author: unknown) => ({ id: 1, title: 'Knots', tags: [], author });

test('a relation is its key unless it is expanded', () => {
  const { knots } = shelf();
  assert.is(
    books.encode(knots, { type: Book }),
    '{"id":1,"title":"Knots","tags":["rope"],"author":7}',
  );
  assert.equal(books.toWire(knots, { type: Book, expand: ['author'] }), {
    ...{ id: 1, title: 'Knots', tags: ['rope'] },
    author: { id: 7, name: 'Ada', books: [1, 2] },
  });
  assert.is(
    books.encode(knots, { type: Book, format: xml, expand: ['author'] }),
    '<Book><id>1</id><title>Knots</title><tags><item>rope</item></tags><author><id>7</id><name>Ada</name><books><item>1</item><item>2</item></books></author></Book>',
  );
});

for (const [name, format] of Object.entries(allFormats)) {
  test(`a tree is read as the cyclic graph again, in ${name}`, () => {
    const { ada, knots } = shelf();
    const cases = [
      [knots, Book, ['author.books']],
      [knots, Book, ['author.books.author.books']],
      [ada, Author, ['books']],
      [[...ada.books], k.array(Book), ['author']],
      [[...ada.books], k.array(Book), ['author.books']],
    ] as const;
    for (const [value, type, expand] of cases) {
      for (const references of ['preserve', 'cycles', 'none'] as const) {
        const text = books.encode(value as never, { type, format, expand, references });
        assert.not.match(text, /\$id|\$ref|k:id|k:ref|z:Ref|reference=|idref=/);
        assertSameGraph(books.decode(text, { type, format }), value, text);
      }
    }
  });

  test(`a relation may be null, or not loaded, in ${name}`, () => {
    const Loan = k.object({
      book: k.nullable(k.relation(Book, { missing: 'stub' })),
      others: k.array(k.relation(Book, { missing: 'stub' })),
    });
    const stub = Object.assign(new Book(), { id: 1 });
    for (const loan of [
      { book: null, others: [] },
      { book: stub, others: [stub] },
      { book: stub },
    ]) {
      const call = { type: Loan, format, expand: ['book', 'others'] };
      const back = books.decode(books.encode(loan as never, call), call);
      assert.equal(JSON.stringify(back), JSON.stringify(loan));
      if (back.others?.length) assert.is(back.others[0], back.book);
    }
    const text = books.encode({ others: [] } as never, { type: Loan, format });
    assert.equal(books.decode(text, { type: Loan, format }), { others: [] });
  });

  test(`keys of other types, in ${name}`, () => {
    class Code {
      constructor(readonly text: string) {}
    }
    const code = k.value(Code, {
      name: 'Code',
      as: k.string,
      to: (c) => c.text,
      from: (t) => new Code(t),
    });
    const keys = [
      [k.string, '007'],
      [k.bigint, 2n ** 62n],
      [k.decimal, '1.50'],
      [k.date, new Date(5000)],
      [code, new Code('12')],
    ] as const;
    for (const [type, id] of keys) {
      const Part: k.Codec<any> = k.object(
        { id: type, self: k.relation(() => Part) },
        { key: 'id' },
      );
      const part: any = { id };
      part.self = part;
      for (const expand of [[], ['self']]) {
        const back = books.decode(books.encode(part, { type: Part, format, expand }), {
          type: Part,
          format,
        });
        assert.is(back.self, back);
        assert.equal(back.id, id);
      }
    }
  });
}

test('a key may be an attribute, or a list in text', () => {
  const Node: k.Codec<any> = k.object(
    {
      id: k.field(k.integer, { xml: { attribute: true } }),
      next: k.field(
        k.relation(() => Node),
        { xml: { attribute: true } },
      ),
      all: k.field(k.array(k.relation(() => Node)), { xml: { list: true } }),
    },
    { name: 'Node', key: 'id' },
  );
  const node: any = { id: 4 };
  Object.assign(node, { next: node, all: [node, node] });
  for (const format of [xml, plainXml()]) {
    const text = k.encode(node, { type: Node, format });
    assert.match(text, '<Node id="4" next="4"><all>4 4</all></Node>');
    assertSameGraph(k.decode(text, { type: Node, format }), node);
  }
  roundTrip(books, node, { type: Node, expand: ['next', 'all'] });
});

test('paths go through objects, lists, maps, unions and spread fields', () => {
  const { knots, ada } = shelf();
  const Loan = k.object({ kind: k.literal('loan'), book: k.relation(Book) });
  const Note = k.object({ kind: k.literal('note'), text: k.string });
  const Page = k.object({
    items: k.array(k.union([Loan, Note], { discriminator: 'kind' })),
    byName: k.map(k.string, k.relation(Author)),
    credit: k.field(k.object({ to: k.relation(Author) }), { spread: 'credit_' }),
  });
  const page = {
    items: [
      { kind: 'loan', book: knots },
      { kind: 'note', text: '' },
    ],
    byName: new Map([['ada', ada]]),
    credit: { to: ada },
  };
  const expand = ['items.book', 'byName.books', 'credit.to'];
  roundTrip(books, page, { type: Page, expand });
  const wire: any = books.toWire(page as never, { type: Page, expand });
  assert.equal([wire.items[0].book.author, wire.byName[0][1].books[1].title], [7, 'Bends']);
  assert.is(wire.credit_to.name, 'Ada');
});

test('a step is a property or its key on the wire', () => {
  const snake = library({}, { naming: 'snake_case' });
  const type = k.object({ firstBook: k.relation(Book) });
  for (const path of ['firstBook', 'first_book']) {
    const wire: any = snake.toWire({ firstBook: shelf().knots }, { type, expand: [path] });
    assert.is(wire.first_book.title, 'Knots');
  }
});

test('a path that names no relation lists the choices', () => {
  const { knots } = shelf();
  const encode = (expand: any, type: any = Book) => books.encode(knots, { type, expand });
  badSchema(() => encode(['title']), /"title" is no relation. The choices for Book are: "author"/);
  badSchema(() => encode(['author.boks']), /"boks" is no relation.* for "author" are: "books"/);
  badSchema(() => encode(['author.']), /is no relation/);
  badSchema(() => encode(['author'], k.object({ items: k.array(Book) })), /are: "items.author"/);
  badSchema(() => encode('author'), /array of paths/);
  badSchema(() => encode(['author'], k.any), /needs the type/);
  badSchema(() => k.encode(1, { expand: ['a'] }), /needs the type/);
  badSchema(
    () => k.createSerializer().encode(1, { type: k.number, expand: ['a'] }),
    /no k.relation/,
  );
});

test('views and hidden fields hold along every path', () => {
  const { knots, ada } = shelf();
  ada.email = 'ada@example.com';
  const expand = ['author.books.author'];
  assert.not.match(books.encode(knots, { type: Book, expand }), 'example.com');
  assert.match(books.encode(knots, { type: Book, expand, view: 'admin' }), 'example.com');
  const copy = { id: 7, name: 'Ada' };
  const sent = [knotsBy(copy), { ...knotsBy({ ...copy, email: 'x' }), id: 2 }];
  assert.is(books.fromWire(sent, { type: k.array(Book) })[0].author.email, undefined);

  for (const hidden of [{ views: ['admin'] }, { writeOnly: true }]) {
    const type = k.object({ editor: k.field(k.relation(Author), hidden) });
    badSchema(() => books.encode({ editor: ada }, { type, expand: ['editor'] }), /are: none/);
    const Secret = k.object({ id: k.field(k.string, hidden) }, { key: 'id' });
    badSchema(() => books.describe(k.relation(Secret)), /would write object.id, which is withheld/);
  }
});

test('a subclass is expanded too, and its key finds it', () => {
  class Atlas extends Book {
    declare mapper: Author;
  }
  const atlases = library().register(
    k.entity(Atlas, { name: 'Atlas', fields: { mapper: k.relation(Author) } }),
  );
  const { ada } = shelf();
  const atlas = Object.assign(new Atlas(), {
    id: 3,
    title: 'Seas',
    tags: [],
    author: ada,
    mapper: ada,
  });
  ada.books.push(atlas);
  roundTrip(atlases, atlas as Book, { type: Book, expand: ['mapper.books'] });
  const wire: any = atlases.toWire(ada, { type: Author, expand: ['books.mapper'] });
  assert.equal(wire.books[2].mapper, { id: 7, name: 'Ada', books: [1, 2, 3] });
});

test('classes that inherit a key have keys of their own', () => {
  abstract class Row {
    id = 1;
  }
  class Cat extends Row {}
  class Dog extends Row {}
  const pets = k
    .createSerializer()
    .register(
      k.entity(Row, { name: 'Row', abstract: true, key: 'id', fields: { id: k.integer } }),
      k.entity(Cat, { name: 'Cat', fields: {} }),
      k.entity(Dog, { name: 'Dog', fields: {} }),
    );
  const [cat, dog] = [new Cat(), new Dog()];
  roundTrip(pets, [dog, cat, dog], { type: k.tuple(k.relation(Dog), Cat, Dog) });
  const type = k.tuple(k.relation(Row), Cat, Dog);
  refusesToRead(pets, '[1,{"id":1},{"id":1}]', { type }, 'duplicate_id $[0]');
  refusesToRead(pets, '[1,{"id":1}]', { type: k.tuple(k.relation(Dog), Cat) }, 'not_found $[0]');
});

test('copies that disagree are an issue, and those that say less are not', () => {
  const list = { type: k.array(Author) };
  const ada = { id: 7, name: 'Ada' };
  const text = (...copies: object[]) => JSON.stringify(copies);
  refusesToRead(books, text(ada, { id: 7, name: 'Eve' }), list, 'duplicate_id $[1].name');
  refusesToRead(books, text(ada, { id: 7 }), list, 'missing_field $[1].name');
  refusesToRead(
    books,
    text(
      { ...ada, books: [knotsBy(7)] },
      { ...ada, books: [2] },
      { id: 8, name: '', books: [{ ...knotsBy(8), id: 2 }] },
    ),
    list,
    'duplicate_id $[1].books',
  );
  refusesToRead(
    books,
    text(ada, { ...ada, books: [] }, { ...ada, books: [knotsBy(7)] }),
    list,
    'duplicate_id $[2].books',
  );
  const [first, second] = books.decode(text(ada, { ...ada, books: [knotsBy(7)] }), list);
  assert.ok(first === second && first.books[0].author === first);

  const Strict = k.object({ id: k.integer }, { key: 'id', unknownKeys: 'refuse' });
  refusesToRead(
    books,
    '[{"id":1},{"id":1,"x":1}]',
    { type: k.array(Strict) },
    'unknown_key $[1].x',
  );
  const Loose = k.object({ id: k.integer, data: k.json }, { key: 'id' });
  refusesToRead(
    books,
    '[{"id":1,"data":{"$id":1}},{"id":1,"data":{"$id":2}}]',
    { type: k.array(Loose) },
    'duplicate_id $[1].data',
  );
});

test('a later copy gets round no check, and a factory sees what it adds', () => {
  const Offer = k.object({ id: k.integer, off: k.optional(k.integer) }, { key: 'id' });
  const text = '[{"id":1},{"id":1,"off":99}]';
  const checked = k.check(Offer, { test: ({ off }) => !off });
  refusesToRead(books, text, { type: k.tuple(checked, Offer) }, 'constraint $[0]');
  const seen = k.convert(Offer, { to: (off: any) => ({ id: 1, off }), from: ({ off }) => off });
  assert.is(books.decode(text, { type: k.tuple(seen, Offer) })[0], 99);
});

test('an immutable record is built once, and gains nothing from a copy', () => {
  class Tag {
    constructor(
      readonly id: number,
      readonly owner?: Author,
    ) {
      Object.freeze(this);
    }
  }
  let built = 0;
  const tag = k.entity(Tag, {
    name: 'Tag',
    key: 'id',
    fields: { id: k.integer, owner: k.optional(k.relation(Author)) },
    create: (f) => (built++, new Tag(f.id, f.owner)),
  });
  const type = k.tuple(k.relation(tag), tag, tag, Author);
  const back = books.decode('[1,{"id":1,"owner":7},{"id":1},{"id":7,"name":"Ada"}]', { type });
  assert.ok(built === 1 && back[0] === back[1] && back[1] === back[2] && back[0].owner === back[3]);
  const late = '[1,{"id":1},{"id":1,"owner":7},{"id":7,"name":"Ada"}]';
  refusesToRead(books, late, { type }, 'duplicate_id $[2].owner');
});

test('what a record shares inside itself survives being copied', () => {
  const Part: k.Codec<any> = k.object({ whole: () => Whole, at: k.date });
  const Whole: k.Codec<any> = k.object(
    { id: k.integer, parts: k.array(Part), same: k.array(Part), twin: k.relation(() => Whole) },
    { key: 'id' },
  );
  const whole: any = { id: 1, parts: [] };
  whole.parts.push({ whole, at: new Date(0) });
  Object.assign(whole, { same: whole.parts, twin: whole });
  roundTrip(books, whole, { type: Whole, expand: ['twin.twin'] });
  roundTrip(books, whole, { type: Whole, expand: ['twin.twin.twin.twin.twin'], maxNesting: 8 });
});

test('a bare key is the record, else the lookup, else a stub, else not found', async () => {
  const { ada } = shelf();
  const asked: unknown[] = [];
  const context = { authors: (ids: number[]) => (asked.push(ids), [ada]) };
  const sent = [7, 8, 9, 7, { id: 9, name: 'Eve' }].map((author, id) => ({
    ...knotsBy(author),
    id,
  }));
  const type = k.array(Book);

  const both = library({ lookup: 'authors', missing: 'stub' });
  const [a, b, c, d, e] = both.fromWire(sent, { type, context }).map(({ author }) => author);
  assert.equal(asked, [[7, 8]]);
  assert.ok(a === ada && d === ada && c === e && c.name === 'Eve' && b instanceof Author);
  assert.equal({ ...b }, { id: 8 });
  assert.equal({ ...both.fromWire(sent, { type })[0].author }, { id: 7 });

  const looking = library({ lookup: 'authors' });
  refusesToRead(looking, JSON.stringify(sent), { type, context }, 'not_found $[1].author');
  refusesToRead(
    books,
    JSON.stringify(sent),
    { type },
    'not_found $[0].author',
    'not_found $[1].author',
  );
  badSchema(() => looking.fromWire(sent, { type }), /context.authors/);
  badSchema(
    () => looking.fromWire(sent, { type, context: { authors: () => [{ id: 7 }] } }),
    /wrong thing/,
  );
  const later = { authors: async () => [ada] };
  assert.is((await looking.fromWireAsync(sent[0], { type: Book, context: later })).author, ada);
  for (const bad of ['"7"', 'null', '[7]', '1.5'])
    assert.is(
      thrown(k.DecodeError, () => books.fromWire(knotsBy(JSON.parse(bad)), { type: Book }))
        .issues[0].path,
      '$.author',
    );
});

test('input never changes what a lookup returned', () => {
  const { ada } = shelf();
  Object.freeze(ada);
  const context = { authors: () => [ada] };
  const sent = [knotsBy(7), { ...knotsBy({ id: 7, name: 'Eve', books: [] }), id: 2 }];
  const [first, second] = library({ lookup: 'authors' }).fromWire(sent, {
    type: k.array(Book),
    context,
  });
  assert.ok(first.author === second.author && first.author !== ada && ada.name === 'Ada');

  const strict = library({ lookup: 'authors', keyOnly: ['input'], required: ['input'] });
  const call = { type: k.array(Book), context, view: 'input' };
  refusesToRead(strict, JSON.stringify(sent), call, 'invalid_type $[1].author');
  refusesToRead(strict, JSON.stringify([knotsBy(undefined)]), call, 'missing_field $[0].author');
  assert.is(strict.fromWire(sent, { ...call, view: undefined })[0].author.name, 'Eve');
});

test('a PATCH gives a relation as its key, in every format, wholly or not at all', () => {
  const looking = library({ lookup: 'authors' });
  const eve = Object.assign(new Author(), { id: 8, name: 'Eve' });
  const context = { authors: () => [eve] };
  const type = k.partial(Book);
  for (const [name, format] of Object.entries(allFormats)) {
    const { knots, ada } = shelf();
    const patch = (author: Author) =>
      looking.decode(looking.encode({ title: 'New', author }, { type, format }), {
        type: Book,
        format,
        context,
        into: knots,
      });
    assert.equal(summary(thrown(k.DecodeError, () => patch(ada))), ['not_found $.author'], name);
    assert.ok(knots.title === 'Knots' && knots.author === ada, name);
    patch(eve);
    assert.ok(knots.title === 'New' && knots.author === eve && knots.tags.length === 1, name);
  }
});

test('what is not loaded is left out, or is its key', () => {
  const write = (author: unknown, more = {}) =>
    (
      library({ foreignKey: 'authorId' }).toWire(Object.assign(new Book(), knotsBy(author), more), {
        type: Book,
        expand: ['author'],
      }) as any
    ).author;
  assert.is(write(undefined), undefined);
  assert.is(write(new Promise(() => {})), undefined);
  assert.is(write(undefined, { authorId: 7 }), 7);
  assert.is(write(7), 7);
  assert.is(write({ id: 7 }), 7);
  assert.is(write(Object.assign(new Author(), { id: 7 })), 7);
  const book = (author: unknown) => Object.assign(new Book(), knotsBy(author));
  refusesToWrite(books, book(new Author()), { type: Book }, 'missing_field $.author');
  refusesToWrite(books, book(book(7)), { type: Book }, 'invalid_type $.author');
  refusesToWrite(books, book(null), { type: Book }, 'invalid_type $.author');
  refusesToWrite(
    library({ required: true }),
    book(undefined),
    { type: Book },
    'invalid_type $.author',
  );
});

test('plain rows, as Prisma and Drizzle give them', () => {
  const AuthorRow: k.Codec<any> = k.object(
    { id: k.integer, name: k.string, books: k.array(k.relation(() => BookRow)) },
    { key: 'id' },
  );
  const BookRow: k.Codec<any> = k.object(
    { id: k.integer, author: k.relation(AuthorRow, { foreignKey: 'authorId' }) },
    { key: 'id' },
  );
  const included = () => ({ id: 7, name: 'Ada', books: [1, 2].map((id) => ({ id, authorId: 7 })) });
  const rows = [1, 2].map((id) => ({ id, authorId: 7, author: included() }));
  const type = k.array(BookRow);
  assert.is(k.encode(rows, { type }), '[{"id":1,"author":7},{"id":2,"author":7}]');
  const [one, two] = k.decode(k.encode(rows, { type, expand: ['author.books'] }), { type });
  assert.ok(
    one.author === two.author && one.author.books[0] === one && one.author.books[1] === two,
  );
});

test('clone and equals follow relations, and keep stubs, keys and twins', () => {
  const { knots, ada, bends } = shelf();
  const twin = Object.assign(new Author(), { id: 7, name: 'Another' });
  ada.books.push(
    Object.assign(new Book(), { id: 3 }),
    Object.assign(new Book(), knotsBy(7), { id: 4 }),
  );
  bends.author = twin;
  const clone = books.clone(knots);
  assertSameGraph(clone, knots);
  assert.ok(clone.author !== ada && books.equals(clone, knots));
  clone.author.books[1].author.name = 'Changed';
  assert.not.ok(books.equals(clone, knots));
});

test('a migration hands relations on, and cannot make up a key', () => {
  const loan = (up: (old: any) => object) =>
    k.object(
      { borrowed: k.relation(Book, { missing: 'stub' }) },
      { version: k.versions([k.migration({ book: k.relation(Book, { missing: 'stub' }) }, up)]) },
    );
  const type = loan(({ book }) => ({ borrowed: book }));
  assert.equal({ ...stubbing.fromWire({ book: 1 }, { type }).borrowed }, { id: 1 });
  const [first, book] = stubbing.fromWire([{ book: 1 }, knotsBy(7)], { type: k.tuple(type, Book) });
  assert.is(first.borrowed, book);
  refusesToRead(
    books,
    '{"book":1}',
    { type: loan(() => ({ borrowed: 1 })) },
    'invalid_value $.borrowed',
  );
  refusesToRead(
    books,
    '{"book":1}',
    { type: loan(() => ({ borrowed: new Author() })) },
    'invalid_value $.borrowed',
  );
});

test('maxSize bounds an expansion before it is built', () => {
  const { ada } = shelf();
  const expand = [Array(40).fill('books.author').join('.')];
  const error = thrown(k.EncodeError, () =>
    books.encode(ada, { type: Author, expand, maxSize: 100_000 }),
  );
  assert.match(error.message, 'at most 100000 bytes');
});

test('random graphs come back whole under random paths, in every format', () => {
  const Node: k.Codec<any> = k.object(
    {
      id: k.integer,
      one: k.nullable(k.relation(() => Node)),
      many: k.set(k.relation(() => Node)),
      boxed: k.convert(k.array(k.relation(() => Node)), {
        to: (box: any) => box.items,
        from: (items) => ({ items }),
      }),
    },
    { key: 'id' },
  );
  const type = k.array(Node);
  for (let seed = 1; seed <= 150; seed++) {
    const next = seeded(seed);
    const some = <T>(all: T[]) => all[next(all.length)];
    const few = <T>(all: T[]) => all.filter(() => next(5) < 2);
    const nodes = Array.from({ length: 1 + (seed % 5) }, (_, id): any => ({ id }));
    for (const node of nodes) {
      const [one, many] = [some([...nodes, null]), new Set(few(nodes))];
      Object.assign(node, { one, many, boxed: { items: few(nodes) } });
    }
    const steps = ['one', 'many', 'boxed'];
    const expand = few([1, 2, 3, 3]).map((length) =>
      Array.from({ length }, () => some(steps)).join('.'),
    );
    const format = some(Object.values(allFormats));
    const text = books.encode(nodes, { type, format, expand });
    assertSameGraph(books.decode(text, { type, format }), nodes, `seed ${seed}`);
  }
});

test('a relation is the column of its key', () => {
  const { ada, knots } = shelf();
  const row = rowMapper(library({ missing: 'stub' }), k.pick(Book, ['id', 'author']), {
    dialect: 'postgres',
  });
  assert.equal(
    row.columns.map(({ name, sqlType }) => `${name} ${sqlType}`),
    ['id bigint', 'author bigint'],
  );
  assert.is(row.fromRow(row.toRow(knots)).author.id, ada.id);
});

test('under keyOnly, no record elsewhere in the input stands in for the lookup', () => {
  const type = k.object({
    by: k.relation(Author, { lookup: 'authors', keyOnly: true }),
    cc: k.relation(Author),
  });
  const { ada } = shelf();
  const call = { type, context: { authors: () => [ada] } };
  refusesToRead(books, '{"by":9,"cc":{"id":9,"name":"fake"}}', call, 'not_found $.by');
  assert.is(books.decode('{"cc":{"id":7,"name":"fake"},"by":7}', call).by, ada);
  badSchema(
    () => books.decode('{"by":7}', { type, context: { authors: () => null } }),
    /return a list, got null/,
  );
});

test('one model refuses an unknown key on the server, and makes a stub of it in a client', () => {
  const options = { lookup: 'authors', keyOnly: ['edit'], required: true };
  const shared = library({ ...options, missing: 'stub' });
  const sent = '{"id":1,"title":"Knots","tags":[],"author":9}';
  const edit = { type: Book, view: 'edit', context: { authors: () => [] } };
  assert.equal({ ...shared.decode(sent, { type: Book }).author }, { id: 9 });
  refusesToRead(shared, sent, edit, 'not_found $.author');
  badSchema(() => shared.decode(sent, { ...edit, context: {} }), /context.authors$/);
  badSchema(() => library(options).decode(sent, { type: Book }), /missing: 'stub'/);
  const absent = refusesToRead(
    shared,
    '{"id":1,"title":"","tags":[]}',
    edit,
    'missing_field $.author',
  );
  assert.match(absent.message, 'Expected integer, got nothing');
});

test('a foreign key is cloned, compared, and kept in step by a PATCH', () => {
  const type: any = k.object({
    author: k.nullable(k.relation(Author, { foreignKey: 'authorId', missing: 'stub' })),
  });
  assert.equal(books.clone({ authorId: 7 }, { type }), { authorId: 7 });
  assert.not.ok(books.equals({ authorId: 7 }, { authorId: 8 }, { type }));
  const into = { authorId: 7 };
  for (const author of [8, null])
    assert.is((books.fromWire({ author }, { type, into } as any) as any).authorId, author);
});

test('the stub of an immutable class is cloned', () => {
  class Link {
    constructor(
      readonly id: number,
      readonly text: string,
      readonly next?: Link,
    ) {}
  }
  const fields = {
    id: k.integer,
    text: k.string,
    next: k.optional(k.relation(Link, { missing: 'stub' })),
  };
  const links = k.createSerializer().register(
    k.entity(Link, {
      name: 'Link',
      key: 'id',
      fields,
      create: (f) => new Link(f.id, f.text, f.next),
    }),
  );
  const first = links.decode('{"id":1,"text":"a","next":2}', { type: Link });
  assertSameGraph(links.clone(first), first);
});

test('set-ups that cannot work are refused', () => {
  const describe = (type: k.SomeType) => () => books.describe(type);
  badSchema(describe(k.relation(k.object({ id: k.integer }))), /has a "key"/);
  badSchema(describe(k.relation(k.string)), /has a "key"/);
  badSchema(describe(k.object({ id: k.array(k.integer) }, { key: 'id' })), /string or a number/);
  badSchema(describe(k.object({ id: k.integer }, { key: 'no' as never })), /one of its fields/);
  badSchema(describe(k.union(k.relation(Book), k.string)), /cannot hold a k.relation/);
  badSchema(() => k.relation(Book, { missing: 'null' as never }), /'stub'/);
});

test.run();
