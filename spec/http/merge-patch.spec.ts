import fc from 'fast-check';
import * as k from 'knotwork';
import { plainJson } from 'knotwork/dialects';
import { createHttp } from 'knotwork/http';
import { xml } from 'knotwork/xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Author, library } from '../relations/library.js';
import { badSchema, refusesToRead } from '../support/checks.js';
import { jsonFormats } from '../support/every-format.js';

const serializer = library();
const merge = (into: any, type: k.SomeType, patch: unknown, more = {}): any =>
  serializer.decode(JSON.stringify(patch), { type, into, merge: true, ...more });

test('the media type merges, and plain JSON still replaces', async () => {
  const type = k.object({ nick: k.optional(k.string), labels: k.record(k.string) });
  const patch = (mediaType: string, body: string) =>
    createHttp(serializer).read(
      new Request('http://localhost/', {
        method: 'PATCH',
        body,
        headers: { 'content-type': mediaType },
      }),
      { type, into: { nick: 'a', labels: { a: '1', b: '2' } } },
    );
  const body = '{"nick":null,"labels":{"b":null,"c":"3"}}';
  assert.equal(await patch('application/merge-patch+json', body), { labels: { a: '1', c: '3' } });
  assert.equal(await patch('application/json', '{"labels":{"c":"3"}}'), {
    nick: 'a',
    labels: { c: '3' },
  });
});

test('on plain data, the result is that of RFC 7396', () => {
  const isObject = (value: any) =>
    typeof value === 'object' && value !== null && !Array.isArray(value);
  function expected(target: any, patch: any): any {
    if (!isObject(patch)) return patch;
    const result = isObject(target) ? { ...target } : {};
    for (const key of Object.keys(patch)) {
      if (patch[key] === null) delete result[key];
      else result[key] = expected(result[key], patch[key]);
    }
    return result;
  }
  const { object } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(null, 1, 'x'),
      tie('object'),
      fc.array(tie('value'), { maxLength: 1 }),
    ),
    object: fc.dictionary(fc.constantFrom('a', 'b', 'c'), tie('value'), { noNullPrototype: true }),
  }));
  const types = [k.record(k.json), k.record(k.any)];
  fc.assert(
    fc.property(object, object, fc.constantFrom(...types), (target, patch, type) => {
      const inner = JSON.stringify(target);
      assert.equal(merge({ ...target }, type, patch), expected(target, patch));
      assert.is(JSON.stringify(target), inner);
    }),
    { numRuns: 1000, seed: 1 },
  );
});

for (const [name, format] of Object.entries(jsonFormats)) {
  test(`null removes, resets or is null, at any depth, in ${name}`, () => {
    const Inner = k.object({
      gone: k.optional(k.string),
      empty: k.nullable(k.string),
      reset: k.field(k.integer, { default: 5 }),
      kept: k.decimal,
      list: k.array(k.integer),
    });
    const type = k.object({
      inner: Inner,
      fresh: k.optional(Inner),
      byName: k.dictionary(k.string, Inner),
    });
    const inner = () => ({ gone: 'a', empty: 'b', reset: 1, kept: '1.50', list: [1, 2] });
    const into = {
      inner: inner(),
      byName: new Map([
        ['a', inner()],
        ['b', inner()],
      ]),
    };
    const nulls = { gone: null, empty: null, reset: null, list: [3] };
    const patch = {
      inner: nulls,
      fresh: { ...nulls, kept: '1.50' },
      byName: { a: nulls, b: null },
    };
    const result = { empty: null, reset: 5, kept: '1.50', list: [3] };
    assert.equal(merge(into, type, patch, { format }), {
      inner: result,
      fresh: result,
      byName: new Map([['a', result]]),
    });
    refusesToRead(
      serializer,
      '{"inner":{"kept":null}}',
      { type, into, format, merge: true },
      'invalid_type $.inner.kept',
    );
  });
}

test('it is all or nothing, and nothing that exists is changed but the target', () => {
  const Range = k.check(k.object({ min: k.integer, max: k.integer }), {
    test: ({ min, max }) => min <= max,
  });
  const type = k.object({ name: k.string, range: Range });
  const range = Object.freeze({ min: 1, max: 5 });
  const into = { name: 'a', range };
  refusesToRead(
    serializer,
    '{"name":"b","range":{"min":9}}',
    { type, into, merge: true },
    'constraint $.range',
  );
  const never = k.check(type, { test: () => false });
  refusesToRead(
    serializer,
    '{"range":{"min":2}}',
    { type: never, into, merge: true },
    'constraint $',
  );
  assert.ok(into.name === 'a' && into.range === range);
  const labels = { a: '1' };
  refusesToRead(
    serializer,
    '{"a":null}',
    { type: k.check(k.record(k.string), { minLength: 1 }), into: labels, merge: true },
    'constraint $',
  );
  assert.equal(labels, { a: '1' });
});

test('what a view withholds is neither set nor lost, in an entity or a value', () => {
  class Login {
    constructor(
      readonly name: string,
      readonly hash: string,
      readonly id: number,
    ) {}
  }
  const fields = {
    name: k.string,
    hash: k.field(k.string, { views: ['admin'] }),
    id: k.field(k.integer, { readOnly: true }),
  };
  const create = (f: any) => Object.freeze(new Login(f.name, f.hash, f.id));
  for (const login of [
    k.entity(Login, { name: 'Login', fields }),
    k.value(Login, { name: 'Login', fields, create }),
  ]) {
    const type = k.object({ login });
    const into = { login: new Login('a', 'secret', 1) };
    assert.equal(
      merge(into, type, { login: { name: 'b', hash: 'x' } }).login,
      new Login('b', 'secret', 1),
    );
    refusesToRead(
      serializer,
      '{"login":{"id":2}}',
      { type, into, merge: true },
      'read_only $.login.id',
    );
  }
});

test('conversions, spread fields, unions, Maps and relations', () => {
  const Name = k.convert(k.object({ first: k.string, last: k.string }), {
    to: (name: string) => ({ first: name.split(' ')[0], last: name.split(' ')[1] }),
    from: ({ first, last }) => `${first} ${last}`,
  });
  const note = k.optional(k.string);
  const Pay = k.union(
    k.object({ kind: k.literal('card'), last4: k.string, note }),
    k.object({ kind: k.literal('cash'), note }),
  );
  const author = k.relation(Author, { lookup: 'authors' });
  const type = k.object({
    name: Name,
    at: k.field(k.object({ x: k.integer, y: k.integer }), { spread: 'at_' }),
    pay: Pay,
    days: k.map(k.dateOnly, k.integer),
    credit: k.object({ author, role: k.string }),
  });
  const ada = Object.assign(new Author(), { id: 7 });
  const into = {
    name: 'Ada Byron',
    at: { x: 1, y: 2 },
    pay: { kind: 'card', last4: '1', note: 'n' },
    days: new Map([
      [new Date(0), 1],
      [new Date('2026-01-01'), 2],
    ]),
    credit: { role: 'r' },
  };
  const call = { format: plainJson(), context: { authors: () => [ada] } };
  const patch = {
    name: { last: 'Lovelace' },
    at_y: 3,
    pay: { last4: '2' },
    days: { '1970-01-01': null },
    credit: { author: 7 },
  };
  assert.equal(merge(into, type, patch, call), {
    name: 'Ada Lovelace',
    at: { x: 1, y: 3 },
    pay: { kind: 'card', last4: '2', note: 'n' },
    days: new Map([[new Date('2026-01-01'), 2]]),
    credit: { role: 'r', author: ada },
  });
  assert.equal(merge(into, type, { pay: { kind: 'cash', last4: null } }).pay, {
    kind: 'cash',
    note: 'n',
  });
});

test('what cannot be merged is refused', () => {
  class Vault {
    #pin = 1;
    name = '';
    opens = (pin: number) => pin === this.#pin;
  }
  const type = k.object({ vault: k.entity(Vault, { name: 'Vault', fields: { name: k.string } }) });
  refusesToRead(
    serializer,
    '{"vault":{"name":"a"}}',
    { type, into: { vault: new Vault() }, merge: true },
    'invalid_value $.vault',
  );
  badSchema(
    () => serializer.decode('<a/>', { type, into: {} as never, merge: true, format: xml }),
    /JSON format/,
  );
  badSchema(() => serializer.decode('{}', { type, merge: true }), /"into"/);
});

test.run();
