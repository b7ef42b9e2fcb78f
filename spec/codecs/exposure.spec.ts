import * as k from 'knotwork';
import { xml } from 'knotwork/xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  badSchema,
  formats,
  readings,
  refusesToRead,
  refusesToWrite,
  summary,
} from '../support/checks.js';
import { Currency, shopCodecs } from '../support/shop.js';

class User {
  id = 1;
  name = 'Ada';
  salary = 5;
  password = 'secret';
  get orders(): string[] {
    throw new Error('The relation was loaded');
  }
  get undeclared(): string {
    throw new Error('The relation was loaded');
  }
}
const fields = {
  id: k.field(k.integer, { readOnly: ['create'] }),
  name: k.string,
  salary: k.field(k.integer, { views: ['hr', 'admin'] }),
  password: k.field(k.optional(k.string) as any, { writeOnly: true }),
  orders: k.field(k.array(k.string), { views: ['detail'] }),
};
const users = k.createSerializer({ codecs: [k.entity(User, { name: 'User', fields } as any)] });

test('a field with views is written and read only under one of them', () => {
  for (const type of [User, k.any]) {
    for (const [, back] of readings(users, new User(), { type }))
      assert.equal({ ...back }, { id: 1, name: 'Ada' });
    for (const view of ['hr', ['other', 'admin']]) {
      for (const [, back] of readings(users, new User(), { type, view })) assert.is(back.salary, 5);
    }
  }
  assert.is(users.decode('{"id":1,"name":"A","salary":9}', { type: User }).salary, undefined);
  refusesToWrite(users, new User(), { type: User, view: 'detail' }, 'invalid_value $.orders');
});

test('a hidden field comes in neither as an open property nor by reference', () => {
  const open = k.entity(User, { name: 'User', fields: { salary: fields.salary }, rest: k.any });
  assert.is(k.encode(new User(), { type: open }), '{"id":1,"name":"Ada","password":"secret"}');
  assert.equal({ ...k.decode('{"salary":9,"a":1}', { type: open }) }, { a: 1 });
  assert.equal({ ...k.decode('<v><salary>9</salary></v>', { type: open, format: xml }) }, {});
  const account = k.object({ name: k.string, salary: fields.salary });
  const smuggled = '[{"$id":"1","name":"A","salary":9},{"$ref":"1"}]';
  refusesToRead(users, smuggled, { type: k.tuple(k.any, account) }, 'reference_mismatch $[1]');
  const inList = '[{"$id":"1","$values":[{"name":"A","salary":9}]},{"$ref":"1"}]';
  refusesToRead(
    users,
    inList,
    { type: k.tuple(k.any, k.array(account)) },
    'reference_mismatch $[1]',
  );
  const { user } = users.decode(
    '{"user":{"$ref":"1"},"x":{"$id":"1","id":1,"name":"A","salary":9}}',
    { type: k.object({ user: User }) },
  );
  assert.is(user.salary, undefined);
});

test('read-only and write-only fields', () => {
  const create = { type: User, view: 'create' };
  for (const text of [
    '{"id":1,"name":"A"}',
    '<v><id>1</id><name>A</name></v>',
    '<v id="x"><name>A</name></v>',
  ]) {
    refusesToRead(users, text, create, 'read_only $.id');
  }
  assert.equal(
    { ...users.decode('{"name":"A","password":"p"}', create) },
    { name: 'A', password: 'p' },
  );
  for (const format of formats) assert.not.match(users.encode(new User(), { format }), 'secret');
});

class Author {
  constructor(readonly id: number) {}
}
const authors = [new Author(1), new Author(2)];
const author = (form?: 'object') =>
  k.reference(Author, { key: 'id', as: k.integer, lookup: 'authors', form });
class Book {
  readonly credit: number;
  constructor(
    readonly author: Author,
    readonly editors: Set<Author>,
  ) {
    this.credit = author.id + editors.size;
  }
}
const books = k.createSerializer({
  codecs: [
    ...shopCodecs,
    k.entity(Book, {
      name: 'Book',
      fields: { author: author(), editors: k.set(author('object')) },
      create: (f) => new Book(f.author, f.editors),
    }),
  ],
});
const shelf = [new Book(authors[0], new Set(authors)), new Book(authors[1], new Set())];
const type = k.array(Book);

test('references by key are resolved through the context, in one batch', async () => {
  assert.is(
    books.encode(shelf, { type }),
    '[{"author":1,"editors":[{"id":1},{"id":2}]},{"author":2,"editors":[]}]',
  );
  for (const format of formats) {
    const text = books.encode(shelf, { type, format });
    const calls: number[][] = [];
    const find = (ids: number[]) => (calls.push(ids), [...authors].reverse());
    const now = books.decode(text, { type, format, context: { authors: find } });
    const later = await books.decodeAsync(text, {
      type,
      format,
      context: { authors: async (ids: number[]) => find(ids) },
    });
    for (const back of [now, later])
      assert.ok(
        back[1].author === authors[1] && back[0].editors.has(authors[0]) && back[0].credit === 3,
      );
    assert.equal(calls, [
      [1, 2],
      [1, 2],
    ]);
  }
});

test('a key may be a value object', async () => {
  class Rate {
    constructor(readonly currency: Currency) {}
  }
  const rate = new Rate(Currency.of('EUR'));
  const reference = k.reference(Rate, { key: 'currency', as: Currency, lookup: 'rates' });
  assert.is(
    await books.fromWireAsync('EUR', { type: reference, context: { rates: () => [rate] } }),
    rate,
  );
});

test('an unknown key is an issue, and a failing lookup is not the fault of the input', async () => {
  const text = '[{"author":9,"editors":[{"id":9}]}]';
  const error = refusesToRead(
    books,
    text,
    { type, context: { authors: () => authors } },
    'not_found $[0].author',
    'not_found $[0].editors[0]',
  );
  assert.match(error.message, 'key 9');
  const down = new Error('The database is down');
  assert.is(
    await books
      .decodeAsync(text, { type, context: { authors: () => Promise.reject(down) } })
      .catch((e) => e),
    down,
  );
  assert.equal(
    summary(await books.decodeAsync('[{"author":"x","editors":[]}]', { type }).catch((e) => e)),
    ['invalid_type $[0].author'],
  );
  badSchema(
    () => books.decode(text, { type, context: { authors: () => [{ id: 9 }] } }),
    /authors returned the wrong thing/,
  );
  for (const authors of [() => k.decode('{'), async () => k.decode('{')]) {
    const failure = await books.decodeAsync(text, { type, context: { authors } }).catch((e) => e);
    assert.ok(!(failure instanceof k.DecodeError) && failure.cause instanceof k.DecodeError);
  }
  badSchema(() => books.decode(text, { type }), /context\.authors/);
  badSchema(
    () => books.decode(text, { type, context: { authors: () => Promise.reject(down) } }),
    /decodeAsync/,
  );
});

test('a service is not written, and is injected again', () => {
  class Session {
    constructor(
      readonly user: string,
      readonly log: () => void,
    ) {}
  }
  const sessionFields = { user: k.string, log: k.service('logger') };
  const logger = () => {};
  for (const create of [undefined, (f: Session) => new Session(f.user, f.log)]) {
    const session = k.entity(Session, { name: 'Session', fields: sessionFields, create });
    assert.is(k.encode(new Session('Ada', console.log), { type: session }), '{"user":"Ada"}');
    for (const [, back] of readings(users, new Session('Ada', console.log), {
      type: session,
      context: { logger },
    }))
      assert.is(back.log, logger);
    assert.is(
      k.decode('{"user":"A","log":1,"logger":1}', { type: session, context: { logger } }).log,
      logger,
    );
    badSchema(() => k.decode('{"user":"A"}', { type: session }), /context\.logger/);
  }
});

test.run();
