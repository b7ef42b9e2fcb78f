/* A PATCH is all or nothing, and keeps its target to itself. */
import * as k from 'knotwork';
import { dotnet, jackson, javaBeans, jaxb } from 'knotwork/dialects';
import { xml } from 'knotwork/xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { badSchema, refusesToRead, summary, thrown } from '../support/checks.js';

const plain = k.createSerializer();

class Account {
  name = 'Ada';
  age = 1;
  hash = 'H(old)';
}
const password = k.field(k.string, {
  writeOnly: true,
  private: true,
  set: (account: { hash: string }, text) => void (account.hash = `H(${text.trim()})`),
});
const account = k.entity(Account, {
  name: 'Account',
  fields: { name: k.string, password, age: k.integer },
});

test('a check on the whole object sees a set-only field, and refuses before anything is changed', () => {
  const type = k.check(account, { test: ({ age, hash }) => age > 0 && hash !== 'H()' });
  const writes: unknown[] = [];
  const into = new Proxy(new Account(), {
    defineProperty: (target, key, property) => (
      writes.push(key),
      Reflect.defineProperty(target, key, property)
    ),
  });
  for (const text of [
    '{"name":"Z","password":"new","age":-1}',
    '{"name":"Z","password":" "}',
    '{"age":0}',
  ])
    refusesToRead(plain, text, { type, into }, 'constraint $');
  assert.equal(writes, []);
  assert.equal(
    { ...plain.decode('{"password":"new","age":2}', { type, into }) },
    { name: 'Ada', age: 2, hash: 'H(new)' },
  );
});

class Vault {
  #hash = 'old';
  name = 'a';
  set secret(text: string) {
    if (!text) throw new TypeError('Too short');
    this.#hash = text;
  }
  reveal() {
    return this.#hash;
  }
}
const vault = k.entity(Vault, {
  name: 'Vault',
  allocate: () => new Vault(),
  fields: { secret: k.field(k.string, { writeOnly: true }), name: k.string },
});

test('a set-only field with private state goes last, and is a mistake if something could refuse after it', () => {
  const into = new Vault();
  refusesToRead(plain, '{"secret":"","name":"b"}', { type: vault, into }, 'invalid_value $.secret');
  const checked = k.check(vault, { test: ({ name }) => name !== 'b' });
  badSchema(
    () => plain.decode('{"secret":"new","name":"b"}', { type: checked, into }),
    /Vault\.secret could not be undone/,
  );
  assert.equal([into.name, into.reveal()], ['a', 'old']);
  assert.is(plain.decode('{"secret":"new"}', { type: vault, into }).reveal(), 'new');
});

test('trying a set-only field on a copy leaves the objects inside the target alone', () => {
  class Credentials {
    used = ['old'];
    key = Uint8Array.of(1);
    set(text: string) {
      if (this.used.includes(text)) throw new Error('Used before');
      this.used = [...this.used, text];
      this.key[0]++;
    }
  }
  class Login {
    name = 'a';
    credentials = new Credentials();
  }
  const set = (login: Login, text: string) => login.credentials.set(text);
  const type = k.entity(Login, {
    name: 'Login',
    fields: {
      name: k.string,
      password: k.field(k.string, { writeOnly: true, private: true, set }),
    },
    afterDecode: ({ name }) => assert.ok(name),
  });
  const into = new Login();
  refusesToRead(plain, '{"name":"","password":"new"}', { type, into }, 'invalid_value $');
  assert.equal(into, new Login());
  assert.equal(plain.decode('{"password":"new"}', { type, into }).credentials.used, ['old', 'new']);
});

test('a set-only field that changes nothing visible is a mistake beside a hook', () => {
  const secrets = new WeakMap();
  const password = k.field(k.string, {
    writeOnly: true,
    private: true,
    set: (owner: object, text) => void secrets.set(owner, text),
  });
  const type = k.entity(Account, { name: 'Account', fields: { password }, afterDecode() {} });
  const into = new Account();
  badSchema(() => plain.decode('{"password":"new"}', { type, into }), /could not be undone/);
  assert.not.ok(secrets.has(into));
});

test('a setter that refills a collection in place is undone', () => {
  class Post {
    #tags = new Set(['a', 'b']);
    #count = 2;
    get tags() {
      return this.#tags;
    }
    set tags(tags) {
      this.#tags.clear();
      for (const tag of tags) this.#tags.add(tag);
      this.#count = tags.size;
    }
    get count() {
      return this.#count;
    }
  }
  const post = k.entity(Post, { name: 'Post', fields: { tags: k.set(k.string) } });
  const type = k.check(post, { test: ({ count }) => count > 1 });
  const into = new Post();
  const { tags } = into;
  refusesToRead(plain, '{"tags":["x"]}', { type, into }, 'constraint $');
  assert.equal([into.tags === tags, [...tags], into.count], [true, ['a', 'b'], 2]);
});

test('what a failing hook has changed in place is undone', () => {
  class Basket {
    name = 'a';
    history = [{ name: 'first' }];
  }
  const afterDecode = ({ history, name }: Basket) => {
    history[0].name = 'changed';
    history.push({ name });
    throw new Error('No');
  };
  const into = new Basket();
  refusesToRead(
    plain,
    '{"name":"b"}',
    { type: k.entity(Basket, { name: 'Basket', fields: { name: k.string }, afterDecode }), into },
    'invalid_value $',
  );
  assert.equal(into, new Basket());
});

test('a check that goes by identity is asked about the real object', () => {
  const node: any = k.object({ n: k.integer, self: k.lazy(() => node) });
  const type = k.check(node, { test: (each: any) => each.self === each && each.n > 0 });
  const into: any = { n: 1 };
  into.self = into;
  refusesToRead(plain, '{"n":0}', { type, into }, 'constraint $');
  assert.is(into.n, 1);
  assert.is((plain.decode('{"n":2}', { type, into } as any) as any).n, 2);
});

test('a reference to the target goes to no user code, and to no place of another type', () => {
  const given: unknown[] = [];
  const user: any = k.object({
    password: k.field(k.string, { views: ['admin'] }),
    tags: k.optional(
      k.convert(k.record(k.string), {
        to: (tags: any) => tags,
        from: (tags) => (given.push(tags), tags),
      }),
    ),
    wrapped: k.optional(
      k.convert(k.array(k.lazy(() => user)), {
        to: (list: any) => list,
        from: (list) => (given.push(list), list),
      }),
    ),
    checked: k.optional(
      k.check(k.lazy(() => user) as any, { test: (each) => given.push(each) > 0 }),
    ),
    record: k.optional(k.record(k.string)),
    extra: k.optional(k.any),
    friends: k.optional(k.array(k.lazy(() => user))),
  });
  const into = { password: 'SECRET' };
  for (const [keys, path] of [
    ['"tags":{"$ref":"1"}', 'tags'],
    ['"wrapped":[{"$ref":"1"}]', 'wrapped'],
    ['"checked":{"$ref":"1"}', 'checked'],
    ['"record":{"$ref":"1"}', 'record'],
    ['"extra":[{"$ref":"1"}]', 'extra[0]'],
    ['"friends":{"$id":"2","$values":[{"$ref":"1"}]},"extra":{"$ref":"2"}', 'extra'],
  ]) {
    const error = thrown(k.DecodeError, () =>
      plain.decode(`{"$id":"1",${keys}}`, { type: user, into }),
    );
    assert.is(summary(error)[0], `reference_mismatch $.${path}`);
  }
  assert.equal([given, into], [[], { password: 'SECRET' }]);
  const back: any = plain.decode('{"$id":"1","friends":[{"$ref":"1"}]}', { type: user, into });
  assert.is(back.friends[0], into);
});

test('null means the same in every format', () => {
  const type = k.object({ name: k.string, nick: k.optional(k.string), note: k.nullable(k.string) });
  const nil = (key: string) =>
    `<v xmlns:i="http://www.w3.org/2001/XMLSchema-instance"><${key} i:nil="true"/></v>`;
  const json = (key: string) => `{"${key}":null}`;
  const bean = (key: string) =>
    `<java><object class="java.util.HashMap"><void method="put"><string>${key}</string><null/></void></object></java>`;
  for (const [format, spell] of [
    [k.jsonFormat, json],
    [dotnet(), json],
    [jackson(), json],
    [xml, nil],
    [jaxb({ wrapped: [] }), nil],
    [javaBeans(), bean],
  ] as const) {
    const into = { name: 'a', nick: 'b', note: 'c' };
    for (const key of ['name', 'nick'])
      refusesToRead(plain, spell(key), { type, into, format }, `invalid_type $.${key}`);
    assert.equal(plain.decode(spell('note'), { type, into, format }), {
      name: 'a',
      nick: 'b',
      note: null,
    });
  }
});

test.run();
