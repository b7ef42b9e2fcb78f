import * as k from 'knotwork';
import { createHttp, HttpError, queryString as format } from 'knotwork/http';
import { xml } from 'knotwork/xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Author, Book, library, shelf } from '../relations/library.js';
import { badSchema, refusesToRead, summary, thrown } from '../support/checks.js';
import { assertSameGraph } from '../support/same-graph.js';

const books = library({ missing: 'stub' });
const Search = k.object({
  q: k.optional(k.string),
  page: k.field(k.integer, { default: 1 }),
  tag: k.array(k.string),
  ids: k.optional(k.set(k.bigint)),
  new: k.optional(k.boolean),
  since: k.optional(k.nullable(k.dateOnly)),
  price: k.optional(k.object({ max: k.decimal })),
  sort: k.optional(k.array(k.object({ by: k.literal('title', 'price') }))),
});
const read = (text: string, type: k.SomeType = Search): any => books.decode(text, { type, format });

test('the type says what each text means', () => {
  const cases = {
    'page=1': { page: 1, tag: [] },
    'q=007&page=2&tag=a': { q: '007', page: 2, tag: ['a'] },
    'q=a+%26+%C3%A9&page=1&tag=a&tag=&tag=a%2Cb': { q: 'a & é', page: 1, tag: ['a', '', 'a,b'] },
    'page=1&ids=9007199254740993&new=false&since=': {
      page: 1,
      tag: [],
      ids: new Set([2n ** 53n + 1n]),
      new: false,
      since: null,
    },
    'page=1&price%5Bmax%5D=1.50&sort%5B0%5D%5Bby%5D=price': {
      page: 1,
      tag: [],
      price: { max: '1.50' },
      sort: [{ by: 'price' }],
    },
    'page=1&ids=': { page: 1, tag: [], ids: new Set() },
  };
  for (const [text, value] of Object.entries(cases)) {
    assert.equal(read(text), value);
    assert.is(books.encode(value as never, { type: Search, format }), text);
  }
});

test('what browsers and other libraries send is read too', () => {
  assert.equal(read('?tag[]=a&tag[]=b&&new=on&page=&q=&other[x=1'), {
    q: '',
    page: 1,
    tag: ['a', 'b'],
    new: true,
  });
  assert.equal(read('tag[0]=a&tag[1]=b=c&q').tag, ['a', 'b=c']);
  assert.equal(
    read('page[size]=5', k.object({ size: k.field(k.integer, { name: 'page[size]' }) })),
    { size: 5 },
  );
  assert.equal(read('a=1&a=2&b[c]=3&$ref=x', k.any), { a: ['1', '2'], b: { c: '3' }, $ref: 'x' });
  const shape = k.union([
    k.object({ kind: k.literal('a'), n: k.integer }),
    k.object({ kind: k.literal('b'), n: k.string }),
  ]);
  assert.equal([read('n=1&kind=a', shape).n, read('n=1&kind=b', shape).n], [1, '1']);
  const { author } = read('id=1&title=&author=7', Book);
  assert.ok(author instanceof Author && author.id === 7);
});

test('what does not fit is an issue at its path', () => {
  const refused = {
    'page=x&new=maybe': ['invalid_type $.page', 'invalid_type $.new'],
    'page=1&page=2': ['invalid_type $.page'],
    'q[a]=1': ['invalid_type $.q'],
    'price=5': ['invalid_type $.price'],
    'ids=1&ids=': ['invalid_value $.ids[1]'],
    'tag[5]=a': ['invalid_value $.tag'],
    'price[max]x]=1': ['syntax $.price'],
    'q=%FF': ['syntax $'],
    'q=100%': ['syntax $'],
  };
  for (const [text, issues] of Object.entries(refused))
    refusesToRead(books, text, { type: Search, format }, ...issues);
  assert.is(
    thrown(k.DecodeError, () => read(`a${'[a]'.repeat(5000)}=1`, k.any)).issues[0].code,
    'too_deep',
  );
  assert.equal(Object.keys(read('__proto__[x]=1&constructor[prototype][x]=1', k.json)), [
    '__proto__',
    'constructor',
  ]);
  assert.is(({} as any).x, undefined);
});

test('a PATCH changes what is sent, and a blank input is no way to keep a value', () => {
  const type = k.object({ tag: k.array(k.string), size: k.optional(k.integer), page: k.integer });
  const into = { tag: ['a'], size: 1, page: 1 };
  assert.equal(books.decode('size=', { type, format, into }), {
    tag: ['a'],
    size: undefined,
    page: 1,
  });
  refusesToRead(books, 'page=', { type, format, into }, 'invalid_type $.page');
});

test('what would be read as another value is refused', () => {
  const refused = [
    [k.object({ a: k.nullable(k.string) }), { a: null }, '$.a'],
    [k.object({ a: k.optional(k.array(k.string)) }), { a: [] }, '$.a[0]'],
    [k.object({ a: k.union(k.string, k.integer) }), { a: 1 }, '$.a'],
    [k.object({ a: k.string }), { a: '\ud800' }, '$.a'],
    [k.any, { a: 1 }, '$.a'],
    [k.integer, 1, '$'],
  ] as const;
  for (const [type, value, path] of refused)
    assert.equal(summary(thrown(k.EncodeError, () => k.encode(value as never, { type, format }))), [
      `unsupported_value ${path}`,
    ]);
});

test('a list of relations that is required has to be sent', () => {
  const type = k.object({ books: k.array(k.relation(Book, { required: true })) });
  refusesToRead(books, 'a=1', { type, format }, 'missing_field $.books');
  assert.equal(read(books.encode({ books: [] }, { type, format }), type), { books: [] });
});

test('an expanded graph comes back', () => {
  const { knots } = shelf();
  assertSameGraph(
    read(books.encode(knots, { type: Book, format, expand: ['author.books'] }), Book),
    knots,
  );
});

const request = (query: string, init?: RequestInit) =>
  new Request(`http://localhost/?${query}`, init);
const detail = (call: Promise<unknown>) =>
  call.then(
    () => 'no error',
    (error) => `${error.status} ${error.problem.detail}`,
  );

test('a query and a form give the usual 400s', async () => {
  const http = createHttp(books, { formats: [k.jsonFormat, format] });
  assert.equal(await http.query(request('tag=a#page=2'), { type: Search }), {
    page: 1,
    tag: ['a'],
  });
  assert.is(
    await detail(http.query(request('page=x'), { type: Search })),
    '400 Expected integer, got string at $.page',
  );
  const form = (page: string) =>
    request('', { method: 'POST', body: new URLSearchParams({ page }) });
  assert.equal(await http.read(form('2'), { type: Search }), { page: 2, tag: [] });
  assert.match(await detail(http.read(form('x'), { type: Search })), '400 Expected integer');
  assert.is(http.respond(request('', { headers: { accept: format.mediaType } }), {}).status, 406);
  const strict = k.object({}, { unknownKeys: 'refuse' });
  assert.equal(await http.query(request('expand=a&expand=b'), { type: strict }), {});
});

test('a request expands what is allowed, as deep and as large as is allowed', async () => {
  const http = createHttp(books, { expandLimit: 300 });
  const type = k.object({ items: k.array(Book) });
  const rules = { type, allow: ['items.author.books.author'], maxDepth: 3 };
  assert.equal(http.expand(request(''), rules), []);
  const asked = request('expand=items.author.books,items.author&expand=items.author');
  const expand = http.expand(asked, rules);
  assert.equal(expand, ['items.author', 'items.author.books']);
  for (const path of ['items', 'items.title', 'items.author.books.author', '__proto__']) {
    const { status, message } = thrown(HttpError, () =>
      http.expand(request(`expand=${path}`), rules),
    );
    assert.equal(
      [status, message],
      [400, `Expected one of "items.author", "items.author.books", got "${path}" at $.expand`],
    );
  }
  badSchema(() => http.expand(asked, { type, allow: ['items.auther'] }), /choices/);

  const page = { items: shelf().ada.books };
  assert.is(http.respond(asked, page, { type, expand }).status, 400);
  assert.is(http.respond(request(''), page, { type, expand }).status, 200);
});

test('advice for the programmer does not reach a client', async () => {
  const small = k.createSerializer({ unknownKeys: 'refuse', limits: { maxDepth: 3 } });
  const http = createHttp(small, { formats: [k.jsonFormat, xml] });
  const type = k.object({
    id: k.field(k.optional(k.integer), { readOnly: true }),
    a: k.optional(k.any),
    text: k.optional(k.string),
  });
  const details = {
    '{"x. y":1}': 'Unknown key at $["x. y"]',
    '{"a":{"$type":"Nope"}}': 'Expected a registered type, got $type "Nope" at $.a',
    '{"id":1}': 'Expected no value for a read-only field at $.id. Leave it out.',
    '<a><text><b/></text></a>': 'Expected string, got object at $.text',
  };
  for (const [body, expected] of Object.entries(details)) {
    const headers = { 'content-type': body[0] === '<' ? 'text/xml' : 'application/json' };
    assert.is(
      await detail(http.read(request('', { method: 'POST', headers, body }), { type })),
      `400 ${expected}`,
    );
  }
  for (const body of ['{"a":[[[[1]]]]}', '<a><a><a><a><a><a/></a></a></a></a></a>']) {
    const headers = { 'content-type': body[0] === '<' ? 'text/xml' : 'application/json' };
    assert.match(
      await detail(http.read(request('', { method: 'POST', headers, body }), { type })),
      /^400 Expected at most 3 levels (?!.*limits)/,
    );
  }
});

test.run();
