/* Holds docs/errors.md to the library: each row's message is provoked, and its fix is tried. */
import { readFileSync } from 'node:fs';
import * as k from 'knotwork';
import { dataContract, jackson, plainJson, plainXml } from 'knotwork/dialects';
import { createHttp, HttpError } from 'knotwork/http';
import { column } from 'knotwork/sql';
import { xml } from 'knotwork/xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

/** A mistake, the same task done as the page advises, and what that gives. */
interface Case {
  readonly wrong: () => unknown;
  readonly fixed: () => unknown;
  readonly gives: unknown;
}

class Note {
  text = 'hi';
}
class Memo extends Note {}
class Wallet {
  #cents = 5;
  get cents(): number {
    return this.#cents;
  }
}
class Author {
  id = 7;
  name = 'Ada';
}

const using = (...codecs: k.Codec<any>[]): k.Serializer => k.createSerializer({ codecs });
const note = k.entity(Note, { name: 'Note', fields: { text: k.string } });
const memo = k.entity(Memo, { name: 'Memo', fields: {} });
const bare = using();
const notes = using(note);
const authors = using(
  k.entity(Author, { name: 'Author', key: 'id', fields: { id: k.integer, name: k.string } }),
);

const Named = k.object({ name: k.string });
const Rights = k.enumeration({ None: 0, Read: 1, Write: 2, Admin: 4 });
const Book = k.object({ author: k.relation(Author) });
const LookedUpBook = k.object({ author: k.relation(Author, { lookup: 'authors' }) });
const Account = k.object({ id: k.field(k.integer, { readOnly: true }), name: k.string });
const Staff = k.object({ name: k.string, boss: k.optional(k.object({ name: k.string })) });
const Link = k.convert(k.string, { to: (url: URL) => url.href, from: (text) => new URL(text) });
const Item = k.object({ name: k.string }, { name: 'item' });

const loop: Record<string, unknown> = {};
loop.self = loop;
const slowLookup = { authors: async () => [new Author()] };
const localTime = new Date(2026, 0, 31, 9, 30);
const ampersand = '<item><name>R&D</name></item>';
const deep = '['.repeat(1001) + ']'.repeat(1001);
const markup = '<item><name>a <b>b</b></name></item>';
const namespaced = '<item xmlns="urn:v2"><name>a</name></item>';
const doctype = '<!DOCTYPE item SYSTEM "item.dtd"><item><name>a</name></item>';
const contract =
  '<Staff xmlns:z="http://schemas.microsoft.com/2003/10/Serialization/" z:Id="1">' +
  '<boss z:Ref="1"/><name>Ada</name></Staff>';

const itemIn = (namespace: string | string[]): k.Codec<{ name: string }> =>
  k.object({ name: k.string }, { xml: { name: 'item', namespace } });
const http = createHttp(bare);
const post = (body: string, headers: Record<string, string> = {}): Request =>
  new Request('http://127.0.0.1/', {
    method: 'POST',
    body,
    headers: { 'content-type': 'application/json', ...headers },
  });
const xmlPost = (): Request => post('<a><name>a</name></a>', { 'content-type': 'application/xml' });
const largePost = (): Request => post('1'.padEnd(2 ** 20 + 1));
const dialect = 'postgres';

/** The cases, by the start of their message as the page spells it. */
const cases: Record<string, Case> = {
  'Note is not registered': {
    wrong: () => bare.encode(new Note(), { type: Note }),
    fixed: () => notes.encode(new Note(), { type: Note }),
    gives: '{"text":"hi"}',
  },
  'Expected a codec, got function': {
    wrong: () => k.encode(new Note(), { type: Note as unknown as k.Codec<Note> }),
    fixed: () => notes.encode(new Note(), { type: Note }),
    gives: '{"text":"hi"}',
  },
  'Expected a codec or a class for object.note, got undefined': {
    wrong: () => notes.describe(k.object({ note: undefined as never })),
    fixed: () => notes.encode({ note: new Note() }, { type: k.object({ note: () => Note }) }),
    gives: '{"note":{"text":"hi"}}',
  },
  'The type name "Note" is taken': {
    wrong: () => using(note).register(k.entity(class Note {}, { name: 'Note' })),
    fixed: () => {
      const Reloaded = class Note {};
      const serializer = using(note).replace(k.entity(Reloaded, { name: 'Note' }));
      return serializer.decode('{"$type":"Note"}') instanceof Reloaded;
    },
    gives: true,
  },
  'A union cannot tell object from object': {
    wrong: () => bare.describe(k.union(k.object({ a: k.string }), k.object({ b: k.string }))),
    fixed: () =>
      bare.decode('{"kind":"b"}', {
        type: k.union(k.object({ kind: k.literal('a') }), k.object({ kind: k.literal('b') })),
      }),
    gives: { kind: 'b' },
  },
  "This enum's values look like bits": {
    wrong: () => k.bitmask(Rights),
    fixed: () => k.encode(new Set([4] as const), { type: k.bitmask(Rights, 'value') }),
    gives: '4',
  },

  'Cannot write an instance of the unregistered class Note': {
    wrong: () => bare.encode(new Note()),
    fixed: () => notes.encode(new Note()),
    gives: '{"$type":"Note","text":"hi"}',
  },
  'Cannot write a function': {
    wrong: () => k.encode({ name: 'a', run() {} }),
    fixed: () => k.encode({ name: 'a', run() {} } as { name: string }, { type: Named }),
    gives: '{"name":"a"}',
  },
  'Cannot write all of a Wallet without "fields"': {
    wrong: () => using(k.entity(Wallet, { name: 'Wallet' })).encode(new Wallet()),
    fixed: () =>
      using(k.entity(Wallet, { name: 'Wallet', fields: { cents: k.integer } })).encode(
        new Wallet(),
      ),
    gives: '{"$type":"Wallet","cents":5}',
  },
  'Expected Note, got object': {
    wrong: () => notes.encode({ text: 'hi' }, { type: Note }),
    fixed: () => notes.encode({ text: 'hi' }, { type: k.pick(Note, ['text']) }),
    gives: '{"text":"hi"}',
  },
  'Expected string, got null': {
    wrong: () => k.encode({ name: null as never }, { type: Named }),
    fixed: () => k.encode({ name: null }, { type: k.object({ name: k.nullable(k.string) }) }),
    gives: '{"name":null}',
  },
  'Expected a tree, got a cycle': {
    wrong: () => k.encode(loop, { format: plainJson() }),
    fixed: () => k.encode(loop),
    gives: '{"$id":"1","self":{"$ref":"1"}}',
  },

  'Expected a value in JSON, got "<"': {
    wrong: () => k.decode('<a><name>a</name></a>', { type: Named }),
    fixed: () => k.decode('<a><name>a</name></a>', { type: Named, format: xml }),
    gives: { name: 'a' },
  },
  'Expected a string or bytes, got object': {
    wrong: () => k.decode({ name: 'a' } as never, { type: Named }),
    fixed: () => k.fromWire({ name: 'a' }, { type: Named }),
    gives: { name: 'a' },
  },
  'Expected string, got nothing': {
    wrong: () => k.decode('{}', { type: Named }),
    fixed: () => k.decode('{}', { type: k.object({ name: k.field(k.string, { default: 'a' }) }) }),
    gives: { name: 'a' },
  },
  'Expected a registered type, got $type "Memo"': {
    wrong: () => notes.decode('{"$type":"Memo","text":"hi"}'),
    fixed: () => using(note, memo).decode('{"$type":"Memo","text":"hi"}'),
    gives: new Memo(),
  },
  'Expected no value for a read-only field': {
    wrong: () => k.decode('{"id":1,"name":"a"}', { type: Account }),
    fixed: () => k.decode('{"name":"a"}', { type: Account }),
    gives: { name: 'a' },
  },
  'Expected at most 1000 levels of nesting': {
    wrong: () => k.decode(deep),
    fixed: () => Array.isArray(k.createSerializer({ limits: { maxDepth: 1001 } }).decode(deep)),
    gives: true,
  },

  'Nothing that can be shared has the id "#/Pet"': {
    wrong: () => k.decode('{"$ref":"#/Pet"}'),
    fixed: () => k.decode('{"$ref":"#/Pet"}', { format: plainJson() }),
    gives: { $ref: '#/Pet' },
  },
  'Expected a time with an offset': {
    wrong: () => k.decode('"2026-01-31T09:30:00"', { type: k.date }),
    fixed: () => k.decode('"2026-01-31T09:30:00"', { type: k.dateAssumingUtc }),
    gives: new Date('2026-01-31T09:30:00Z'),
  },
  'Expected integer, got 9007199254740993': {
    wrong: () => k.decode('9007199254740993', { type: k.integer }),
    fixed: () => k.decode('9007199254740993', { type: k.bigint }),
    gives: 9007199254740993n,
  },
  'Expected the @type of this Note': {
    wrong: () =>
      using(note, memo).decode('{"type":"Memo","text":"hi"}', { type: Note, format: jackson() }),
    fixed: () =>
      using(note, memo).decode('{"type":"Memo","text":"hi"}', {
        type: Note,
        format: jackson({ typeProperty: 'type' }),
      }),
    gives: new Memo(),
  },
  'Cannot tell whether 1 is data or a reference': {
    wrong: () => k.decode('{"@id":1,"count":1}', { format: jackson() }),
    fixed: () =>
      k.decode('{"@id":1,"count":1}', { type: k.object({ count: k.integer }), format: jackson() }),
    gives: { count: 1 },
  },

  "Expected a reference to a legal character or one of XML's five entities": {
    wrong: () => k.decode(ampersand, { type: Item, format: plainXml() }),
    fixed: () => k.decode(ampersand, { type: Item, format: plainXml({ lenient: true }) }),
    gives: { name: 'R&D' },
  },
  'A DOCTYPE is not allowed': {
    wrong: () => k.decode(doctype, { type: Item, format: xml }),
    fixed: () => k.decode(doctype, { type: Item, format: plainXml() }),
    gives: { name: 'a' },
  },
  'Expected <item> in the namespace "urn:v1", got it in the namespace "urn:v2"': {
    wrong: () => k.decode(namespaced, { type: itemIn('urn:v1'), format: plainXml() }),
    fixed: () => k.decode(namespaced, { type: itemIn(['urn:v1', 'urn:v2']), format: plainXml() }),
    gives: { name: 'a' },
  },
  'Expected string, got object': {
    wrong: () => k.decode(markup, { type: Item, format: plainXml() }),
    fixed: () =>
      k.decode(markup, {
        type: k.object({ name: k.field(k.string, { xml: { raw: true } }) }),
        format: plainXml(),
      }),
    gives: { name: 'a <b>b</b>' },
  },
  'Expected a value, got a reference of DataContractSerializer': {
    wrong: () => k.decode(contract, { type: Staff, format: plainXml() }),
    fixed: () => {
      const Self: k.Codec<any> = k.object({ name: k.string, boss: () => Self });
      const read = k.decode(contract, { type: Self, format: dataContract() });
      return read.boss === read;
    },
    gives: true,
  },

  'k.relation needs an entity or an object that has a "key"': {
    wrong: () => notes.describe(k.object({ note: k.relation(Note) })),
    fixed: () => authors.encode({ author: new Author() }, { type: Book }),
    gives: '{"author":7}',
  },
  'Cannot expand "writer"': {
    wrong: () => authors.encode({ author: new Author() }, { type: Book, expand: ['writer'] }),
    fixed: () => authors.encode({ author: new Author() }, { type: Book, expand: ['author'] }),
    gives: '{"author":{"id":7,"name":"Ada"}}',
  },
  'The document has no Author with the key 7': {
    wrong: () => authors.decode('{"author":7}', { type: Book }),
    fixed: () =>
      authors.decode('{"author":7}', {
        type: k.object({ author: k.relation(Author, { missing: 'stub' }) }),
      }).author.id,
    gives: 7,
  },
  'context.authors returned a promise': {
    wrong: () => authors.decode('{"author":7}', { type: LookedUpBook, context: slowLookup }),
    fixed: () => authors.decodeAsync('{"author":7}', { type: LookedUpBook, context: slowLookup }),
    gives: { author: new Author() },
  },

  'Send a Content-Type of': {
    wrong: () => http.read(xmlPost(), { type: Named }),
    fixed: () =>
      createHttp(bare, { formats: [k.jsonFormat, xml] }).read(xmlPost(), { type: Named }),
    gives: { name: 'a' },
  },
  'Expected a body of at most 1048576 bytes': {
    wrong: () => http.read(largePost()),
    fixed: () => http.read(largePost(), { bodyLimit: 2 ** 21 }),
    gives: 1,
  },
  'Invalid value at $': {
    wrong: () => http.read(post('"x"'), { type: Link }),
    fixed: () =>
      createHttp(bare, { explain: () => 'Not a link' })
        .read(post('"x"'), { type: Link })
        .catch((error: HttpError) => error.message),
    gives: 'Not a link at $',
  },
  'The body has already been read': {
    wrong: async () => {
      const request = post('1');
      await request.text();
      return http.read(request);
    },
    fixed: () => http.read(post('1')),
    gives: 1,
  },

  'A Date may have lost the microseconds': {
    wrong: () => column(bare, k.localDateTime, { dialect }).fromDriver(localTime),
    fixed: () =>
      column(bare, k.localDateTime, { dialect }).fromDriver('2026-01-31 09:30:00.123456'),
    gives: '2026-01-31T09:30:00.123456',
  },
  'Expected the digits of bigint': {
    wrong: () => column(bare, k.bigint, { dialect: 'mysql' }).fromDriver(2 ** 53),
    fixed: () => column(bare, k.bigint, { dialect: 'mysql' }).fromDriver('9007199254740993'),
    gives: 9007199254740993n,
  },
  'Cannot tell in which zone the driver made a Date': {
    wrong: () => column(bare, k.date, { dialect: 'mysql' }).fromDriver(localTime),
    fixed: () =>
      column(bare, k.date, { dialect: 'mysql', driverZone: 'local' }).fromDriver(localTime),
    gives: new Date('2026-01-31T09:30:00Z'),
  },
};

const rows = readFileSync('docs/errors.md', 'utf8')
  .split('\n')
  .filter((line) => line.startsWith('|') && !/^\| (Message|-+) /.test(line))
  .map((line) =>
    line
      .split('|')
      .slice(1, -1)
      .map((cell) => cell.trim()),
  );

async function failureOf(work: () => unknown): Promise<Error | undefined> {
  try {
    await work();
  } catch (error) {
    return error as Error;
  }
}

test('each row has a case, and each case has a row', () => {
  assert.equal(
    rows.map(([message]) => message),
    Object.keys(cases).map((message) => `\`${message}\``),
  );
});

test('each row links to more, and gives the status that its error has', async () => {
  for (const [message, cause, fix] of rows) {
    assert.match(fix, /\]\(.+\.md/, message);
    const error = await failureOf(cases[message.slice(1, -1)].wrong);
    const status = error instanceof HttpError ? String(error.status) : undefined;
    assert.is(/The status is (\d+)/.exec(cause)?.[1], status, message);
  }
});

for (const [start, { wrong, fixed, gives }] of Object.entries(cases)) {
  test(`${start}: the library says so, and the fix works`, async () => {
    const error = await failureOf(wrong);
    assert.is(error?.message.slice(0, start.length), start);
    assert.match(error!.name, /^(Schema|Encode|Decode|Http)Error$/);
    assert.equal(await fixed(), gives);
  });
}

test.run();
