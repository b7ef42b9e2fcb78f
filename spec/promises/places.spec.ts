/* However a value arrives, it is what its place's own type would have made of it. */
import * as k from 'knotwork';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { formats, refusesToRead, refusesToWrite, roundTrip } from '../support/checks.js';

const plain = k.createSerializer();
const Email = k.convert(k.string, {
  to: String,
  from(text) {
    if (!text.includes('@')) throw new Error('No address');
    return text.toLowerCase();
  },
});
const shared = (definition: string) => `[{"$id":"1",${definition}},{"$ref":"1"}]`;
const mismatch = (definition: string, first: k.SomeType, second: k.SomeType, options = {}) =>
  refusesToRead(
    plain,
    shared(definition),
    { type: k.tuple(first, second), ...options },
    'reference_mismatch $[1]',
  );

test('a reference does not get around a conversion, on reading or on writing', () => {
  const types = [k.array(k.string), k.array(Email)] as const;
  for (const text of ['nope', 'A@B']) {
    mismatch(`"$values":["${text}"]`, ...types);
    const list = [text];
    refusesToWrite(plain, [list, list], { type: k.tuple(...types) }, 'reference_mismatch $[1]');
  }
  const good = ['a@b'];
  roundTrip(plain, [good, good], { type: k.tuple(...types) });
});

test('nor around a default, a service, a factory, a hook or the check of a member', () => {
  const a = k.object({ a: k.integer });
  mismatch('"a":1', a, k.object({ a: k.integer, b: k.field(k.integer, { default: 2 }) }));
  mismatch('"a":1', a, k.object({ a: k.integer, log: k.service('log') }), { context: { log: 1 } });
  mismatch('"a":1,"log":2', k.any, k.object({ a: k.integer, log: k.service('log') }), {
    context: { log: 1 },
  });

  class Age {
    a = 0;
  }
  const fields = { a: k.integer };
  const loose = k.entity(Age, { name: 'Age', fields });
  const create = ({ a }: Age) =>
    (a < 0 ? assert.unreachable('Negative') : Object.assign(new Age(), { a })) as Age;
  const strict = k.entity(Age, { name: 'Age', fields, create });
  mismatch('"a":-1', loose, strict);
  mismatch('"a":1', loose, k.entity(Age, { name: 'Age', fields, afterDecode() {} }));
  const [one, other] = plain.decode(shared('"a":1'), { type: k.tuple(loose, strict) });
  assert.is(one, other);

  const member = k.union(k.check(loose, { test: ({ a }) => a > 0 }), k.string);
  refusesToRead(plain, shared('"a":0'), { type: k.tuple(loose, member) }, 'constraint $[1]');
});

test('what the first type skipped, filled in or tidied counts against a reference', () => {
  const a = k.object({ a: k.integer });
  mismatch('"a":1,"b":5', a, k.object({ a: k.integer, b: k.optional(k.integer) }));
  mismatch('"a":1,"b":5', a, k.object({ a: k.integer }, { unknownKeys: 'refuse' }));
  mismatch('"z":0', k.object({ a: k.field(k.integer, { default: 1 }) }), a);
  mismatch('"$values":["A@B"]', k.array(Email), k.array(k.string));
  const dates = k.tuple(k.array(k.date), k.array(k.dateAssumingUtc));
  assert.ok(
    plain.safeDecode(shared('"$values":["2026-01-01T01:00:00+01:00"]'), { type: dates }).ok,
  );
});

test('an object that input has made is no answer of a lookup', () => {
  class Author {
    id = 1;
  }
  const authors = k.array(k.reference(Author, { key: 'id', as: k.integer, lookup: 'authors' }));
  const made = k.array(k.entity(Author, { name: 'Author', fields: { id: k.integer } }));
  mismatch('"$values":[{"id":1}]', made, authors, { context: { authors: () => [] } });
});

test('judging a reference leaves the graph as it is', () => {
  class Player {
    team?: Team;
  }
  class Team {
    constructor(readonly players: Player[]) {
      for (const player of players) player.team = this;
    }
  }
  const player = k.entity(Player, { name: 'Player', fields: {} });
  const team = () =>
    k.entity(Team, {
      name: 'Team',
      fields: { players: k.array(player) },
      create: (f) => new Team(f.players),
    });
  const type = k.tuple(team(), team());
  const value = new Team([new Player()]);
  const [back] = plain.decode(plain.encode([value, value], { type }), { type });
  for (const each of [value, back]) assert.is(each.players[0].team, each);
});

class Address {
  verified = false;
  declare country: string;
  declare log: unknown;
  constructor(public city: string) {}
}
const address = k.entity(Address, {
  name: 'Address',
  fields: {
    city: k.check(k.string, { minLength: 1 }),
    verified: k.field(k.boolean, { views: ['admin'] }),
    country: k.field(k.string, { default: 'NO' }),
    log: k.service('log'),
  },
});
const migrated = (fields: any, old: any, up: (old: any) => object) =>
  k.object(fields, { version: k.versions([k.migration(old, up)]) }) as k.Codec<any>;
const context = { log: 'the log' };

test("a migration's result is made again by the type of its place", () => {
  const type = migrated(
    { home: address, mail: k.array(Email) },
    { city: k.string, verified: k.boolean, mail: k.string },
    (old) => ({
      home: Object.assign(new Address(old.city), { verified: old.verified, country: 'SE' }),
      mail: [old.mail],
    }),
  );
  const back = plain.decode('{"city":"Oslo","verified":true,"mail":"A@B"}', { type, context });
  assert.equal(
    [{ ...back.home }, back.mail],
    [{ city: 'Oslo', country: 'SE', log: 'the log' }, ['a@b']],
  );
  const { message } = refusesToRead(
    plain,
    '{"city":"","verified":true,"mail":"x"}',
    { type, context },
    'invalid_value $.home',
    'invalid_value $.mail',
  );
  assert.match(message, /valid Address from the migration at \$\.home.*at least 1.*\$\.home\.city/);
});

test('a migration gets defaults for what it leaves out, at any depth', () => {
  const size = k.object({ width: k.integer, unit: k.field(k.string, { default: 'mm' }) });
  const type = migrated({ size }, { width: k.integer }, ({ width }) => ({ size: { width } }));
  assert.equal(plain.decode('{"width":3}', { type }), { size: { width: 3, unit: 'mm' } });
});

test('what a migration hands on stays shared', () => {
  const type = migrated(
    { all: k.array(address), first: address },
    { book: k.object({ list: k.array(address) }) },
    ({ book }) => ({
      all: [...book.list],
      first: book.list[0],
    }),
  );
  const text = '[{"book":{"list":[{"$id":"1","city":"Oslo"},{"city":"Bergen"}]}},{"$ref":"1"}]';
  const [back, outside] = plain.decode(text, { type: k.tuple(type, address), context });
  assert.ok(back.first === back.all[0] && back.first === outside && back.all[1].log === 'the log');
});

test('a migrated field may hold references by key, but none that the migration makes up', () => {
  class Author {
    constructor(readonly id: number) {}
  }
  const author = () => k.reference(Author, { key: 'id', as: k.integer, lookup: 'authors' });
  const ada = new Author(1);
  const options = { context: { authors: () => [ada] } };
  const type = migrated({ authors: k.array(author()) }, { writer: author() }, ({ writer }) => ({
    authors: [writer],
  }));
  ['{"writer":1}', '<v><writer>1</writer></v>'].forEach((text, i) =>
    assert.is(plain.decode(text, { type, format: formats[i], ...options }).authors[0], ada),
  );
  const invented = migrated({ author: author() }, { id: k.integer }, ({ id }) => ({
    author: new Author(id),
  }));
  assert.match(
    refusesToRead(plain, '{"id":1}', { type: invented, ...options }, 'invalid_value $.author')
      .message,
    /k\.reference/,
  );
});

test('what a migration changes in place is checked too', () => {
  const profile = k.object({
    n: k.check(k.integer, { min: 0 }),
    admin: k.field(k.boolean, { views: ['admin'] }),
  });
  const changing = (change: (old: any) => unknown) => {
    const fields = { profile, list: k.array(k.integer) };
    return migrated(fields, fields, (old) => (change(old), old));
  };
  const text = '{"profile":{"n":1},"list":[1]}';
  refusesToRead(
    plain,
    text,
    { type: changing((old) => old.list.push('a')) },
    'invalid_value $.list',
  );
  for (const change of [{ n: -1 }, { n: undefined }, { admin: true }])
    refusesToRead(
      plain,
      text,
      { type: changing((old) => Object.assign(old.profile, change)) },
      'invalid_value $.profile',
    );
  assert.equal(plain.decode(text, { type: changing((old) => old.list.push(2)) }).list, [1, 2]);
});

test('a value that a migration hands on is not converted twice', () => {
  const hashed = () => k.convert(k.string, { to: String, from: (text) => `#${text}` });
  const type = migrated(
    { one: hashed(), all: k.array(hashed()) },
    { a: hashed(), b: k.array(hashed()) },
    ({ a, b }) => ({ one: a, all: [...b] }),
  );
  assert.equal(plain.decode('{"a":"x","b":["y"]}', { type }), { one: '#x', all: ['#y'] });
});

test('a migration that copies a list which a cycle has left empty is an issue', () => {
  class Parent {
    constructor(readonly kids: unknown[]) {}
  }
  const parents = (up: (old: any) => object) => {
    const kids: any = k.array(k.lazy(() => type));
    const type = k.entity(Parent, {
      name: 'Parent',
      fields: { kids },
      create: (f: any) => new Parent(f.kids),
      version: k.versions([k.migration({ children: kids }, up)]),
    });
    return type;
  };
  const text = '{"$id":"1","children":[{"$ref":"1"}]}';
  refusesToRead(plain, text, { type: parents((old) => ({ kids: [...old.children] })) }, 'cycle $');
  const back = plain.decode(text, { type: parents((old) => ({ kids: old.children })) });
  assert.is(back.kids[0], back);
});

test('two codecs from one helper can share an object', () => {
  class Page {}
  const page = () => k.entity(Page, { name: 'Page', fields: {}, afterDecode() {} });
  const value = new Page();
  roundTrip(plain, [value, value], { type: k.tuple(page(), page()) });
});

test('a long chain that a migration retypes needs no deep stack', () => {
  const chain = (more: object): any => {
    const type: any = k.object({ next: k.nullable(k.lazy(() => type)), ...more });
    return type;
  };
  const [before, after] = [chain({}), chain({ n: k.field(k.integer, { default: 1 }) })];
  let first = null;
  for (let i = 0; i < 20_000; i++) first = { next: first };
  const text = plain.encode({ first }, { type: k.object({ first: before }) });
  let total = 0;
  const type = migrated({ first: after }, { first: before }, (old) => old);
  for (let at = plain.decode(text, { type }).first; at; at = at.next) total += at.n;
  assert.is(total, 20_000);
});

test('XML does not trim a discriminator that it wrote untrimmed', () => {
  for (const xml of [{}, { attribute: true }, { text: true }]) {
    const member = (word: string, fields: object) =>
      k.object({ t: k.field(k.literal(word), { xml }), ...fields });
    const type = k.union(
      member(' a', { n: k.integer }),
      member('a', { s: k.string }),
      member('a\0', { b: k.boolean }),
    );
    for (const value of [
      { t: ' a', n: 1 },
      { t: 'a', s: '1' },
      { t: 'a\0', b: true },
    ])
      roundTrip(plain, value, { type });
  }
  const type = k.union(
    k.object({ t: k.literal('a'), n: k.integer }),
    k.object({ t: k.literal('b') }),
  );
  assert.equal(plain.decode('<v><t>\n a\n</t><n>1</n></v>', { type, format: formats[1] }), {
    t: 'a',
    n: 1,
  });
});

test.run();
