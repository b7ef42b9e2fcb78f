/* Values and callers that do not hold still, or are not what they seem. */
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import * as k from 'knotwork';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { refusesToWrite, roundTrip, summary, thrown } from '../support/checks.js';

const serializer = k.createSerializer();
const both = [serializer, k as unknown as k.Serializer];

test('what a getter or a proxy throws is an issue, at the root and in a list', () => {
  const get = () => assert.unreachable('boom');
  const revocable = Proxy.revocable({}, {});
  revocable.revoke();
  for (const api of both) {
    refusesToWrite(api, new Proxy(new Map(), {}), {}, 'invalid_value $');
    refusesToWrite(api, [1, new Proxy(new Set(), {})], {}, 'invalid_value $[1]');
    refusesToWrite(api, { a: [revocable.proxy] }, {}, 'invalid_value $.a[0]');
    const array = Object.defineProperty([1], 0, { get });
    refusesToWrite(api, array, { type: k.array(k.integer) }, 'invalid_value $[0]');
  }
});

test('an array that is shortened while it is written gains no items', () => {
  for (const api of both) {
    const array: unknown[] = [0, 2, 3];
    array[0] = {
      get x() {
        return (array.length = 1);
      },
    };
    assert.is(api.encode(array), '[{"x":1}]');
  }
});

test('a shared array is looked at once, however often it is referred to', () => {
  let looks = 0;
  const look = () => (looks++, true);
  const shared = new Proxy(['a'], {
    has: look,
    get: (array, key) => look() && Reflect.get(array, key),
  });
  const count = (references: number) => {
    looks = 0;
    serializer.encode(Array(references).fill(shared), { type: k.array(k.array(k.string)) });
    return looks;
  };
  // A reference reads the length, and no item.
  assert.is(count(101) - count(1), 100);
  refusesToWrite(
    serializer,
    [Array(2).fill('a', 0, 1)],
    { type: k.array(k.array(k.string)) },
    'invalid_value $[0][1]',
  );
});

test("an error with one of Node's codes is written as a standard error", () => {
  const error = thrown(TypeError, () => join(1 as never));
  for (const api of both) {
    const back = api.decode(api.encode(error)) as TypeError & { code: string };
    assert.is(Object.getPrototypeOf(back), TypeError.prototype);
    assert.equal([back.code, back.message], ['ERR_INVALID_ARG_TYPE', error.message]);
    refusesToWrite(api, Object.create(Object.create(Error.prototype)), {}, 'unsupported_value $');
  }
});

test('fromWire never rounds a bigint', () => {
  const long = 2n ** 53n + 1n;
  for (const api of both) {
    for (const type of [undefined, k.json, k.array(k.number), k.array(k.integer)]) {
      const error = thrown(k.DecodeError, () => api.fromWire([long], { type }));
      assert.equal(
        error.issues.map(({ path }) => path),
        ['$[0]'],
      );
    }
    assert.is(api.fromWire(long, { type: k.bigint }), long);
  }
});

test('a flat object is handed out as it was parsed only where that changes nothing', () => {
  const held = { a: 1 };
  const format = { ...k.jsonFormat, read: () => held };
  for (const api of both) {
    assert.is.not(api.fromWire(held), held);
    assert.is.not(api.decode('', { format }), held);
    assert.equal(api.decode('[{"$$id":1},{"n":12345678901234568}]'), [
      { $id: 1 },
      { n: 12345678901234568 },
    ]);
  }
  const shallow = k.createSerializer({ limits: { maxDepth: 1 } });
  assert.equal(summary(thrown(k.DecodeError, () => shallow.decode('[{"a":1}]'))), [
    'too_deep $[0]',
  ]);
});

test('cyclic data from a format is refused', () => {
  const cyclic: unknown[] = [];
  cyclic.push(cyclic, cyclic);
  const format = { ...k.jsonFormat, read: () => cyclic };
  for (const api of both) {
    assert.is(thrown(k.DecodeError, () => api.decode('', { format })).issues[0].code, 'too_deep');
  }
});

test('exact parsing needs no deep stack', () => {
  const deep = k.createSerializer({ limits: { maxDepth: 1e5 } });
  const open = '['.repeat(30_000);
  const back = deep.decode(`${open}1234567890123456${']'.repeat(30_000)}`);
  let [depth, inner] = [0, back];
  for (; Array.isArray(inner); depth++) inner = inner[0];
  assert.equal([depth, inner], [30_000, 1234567890123456]);
  assert.equal(summary(thrown(k.DecodeError, () => deep.decode(open))), ['syntax $']);
});

test('what a factory adds to an array that a cycle left empty stays in it', () => {
  class Group {
    constructor(public items: unknown[]) {
      items.push('added');
    }
  }
  const create = ({ items }: { items: unknown[] }) => new Group(items);
  const groups = k.createSerializer({
    codecs: [k.entity(Group, { name: 'Group', fields: { items: k.array(k.any) }, create })],
  });
  const group = groups.decode('{"$id":"1","items":[{"$ref":"1"},"x"]}', { type: Group });
  assert.equal(
    group.items.map((item) => (item === group ? 'itself' : item)),
    ['added', 'itself', 'x'],
  );
});

test('a clone shares no mutable built-in, whatever its codec', () => {
  const to = (bytes: Uint8Array) => bytes.join();
  const from = (text: string) => Uint8Array.from(text.split(','), Number);
  const type = k.object({ data: k.value(Uint8Array, { name: 'Listed', as: k.string, to, from }) });
  const value = roundTrip(serializer, { data: Uint8Array.of(1, 2) }, { type });
  const clone = serializer.clone(value, { type });
  assert.equal(clone, value);
  assert.is.not(clone.data, value.data);
});

test('types that are made for one call are not kept', async () => {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const classes = Array.from({ length: 100 }, () => {
    const Once = class {
      a = 1;
    };
    const type = k.entity(Once, { name: 'Once', fields: { a: k.integer } });
    assert.is(serializer.decode('{"a":2}', { type }).a, 2);
    return new WeakRef(Once);
  });
  await setTimeout();
  collect();
  // The host's own caches may hold the last few.
  assert.ok(classes.filter((type) => type.deref()).length < 10);
});

test.run();
