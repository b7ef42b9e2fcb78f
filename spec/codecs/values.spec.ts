import * as k from 'knotwork';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { readings, refusesToRead, roundTrip } from '../support/checks.js';
import { Currency, euros, Money, shop } from '../support/shop.js';

test('an interning factory gives back the same instance', () => {
  for (const type of [Money, k.any]) {
    for (const [, back] of readings(shop, euros(1), { type }))
      assert.is(back.currency, Currency.of('EUR'));
  }
});

test('a factory runs once per occurrence', () => {
  class Tag {
    static built = 0;
    #parts: string[];
    constructor(parts: string[]) {
      this.#parts = parts;
      Tag.built++;
    }
    get parts() {
      return [...this.#parts];
    }
  }
  const codec = k.value(Tag, {
    name: 'Tag',
    fields: { parts: k.array(k.string) },
    create: ({ parts }) => new Tag(parts),
  });
  const tag = new Tag(['a']);
  const text = k.encode([tag, tag, tag], { type: k.array(codec) });
  assert.is(text, '[{"parts":["a"]},{"parts":["a"]},{"parts":["a"]}]');
  Tag.built = 0;
  assert.equal(
    k.decode(text, { type: k.array(codec) }).map((each) => each.parts),
    [['a'], ['a'], ['a']],
  );
  assert.is(Tag.built, 3);
});

test("what a factory throws is an issue at the value's own path, with its cause", () => {
  const json = '[{"cents":-1,"currency":"EUR"},{"cents":1,"currency":"euro"}]';
  const xml =
    '<v><m><cents>-1</cents><currency>EUR</currency></m><m><cents>1</cents><currency>euro</currency></m></v>';
  for (const text of [json, xml]) {
    const error = refusesToRead(
      shop,
      text,
      { type: k.array(Money) },
      'invalid_value $[0]',
      'invalid_value $[1].currency',
    );
    assert.is(error.issues[0].message, 'Money is never negative at $[0]');
    assert.instance(error.issues[1].cause, RangeError);
    assert.is(error.cause, error.issues[0].cause);
  }
});

test('a factory may throw anything, and must return an instance', () => {
  const as = (from: () => any) => ({
    type: k.value(Money, { name: 'Money', as: k.string, to: String, from }),
  });
  for (const oddity of ['text', undefined, null, Object.create(null)]) {
    const error = refusesToRead(
      shop,
      '"x"',
      as(() => {
        throw oddity;
      }),
      'invalid_value $',
    );
    assert.is(error.issues[0].cause, oddity);
  }
  refusesToRead(
    shop,
    '"x"',
    as(() => undefined),
    'invalid_type $',
  );
});

test('the issues of a nested decode are moved under the value', () => {
  const inner = k.object({ a: k.integer });
  const embedded = k.convert(k.string, {
    to: (value: k.Infer<typeof inner>) => k.encode(value, { type: inner }),
    from: (text) => k.decode(text, { type: inner }),
  });
  const error = refusesToRead(
    shop,
    '["{\\"a\\":true}"]',
    { type: k.array(embedded) },
    'invalid_type $[0].a',
  );
  assert.is(error.message, 'Expected integer, got boolean at $[0].a');
});

test('an entity is allocated without its constructor, or by allocate', () => {
  class Account {
    static made = 0;
    #balance = 0;
    note?: string = 'new';
    constructor() {
      Account.made++;
    }
    get balance() {
      return this.#balance;
    }
    set balance(value) {
      this.#balance = value;
    }
  }
  const fields = { balance: k.integer, note: k.optional(k.string) };
  Account.made = 0;
  const error = refusesToRead(
    shop,
    '{"balance":1}',
    { type: k.entity(Account, { name: 'Account', fields }) },
    'invalid_value $.balance',
  );
  assert.match(error.message, '"allocate"');
  assert.is(Account.made, 0);
  const account = Object.assign(new Account(), { balance: 5, note: undefined });
  roundTrip(shop, account, {
    type: k.entity(Account, { name: 'Account', fields, allocate: () => new Account() }),
  });
});

test('a registered subclass of Error keeps its message, stack and cause', () => {
  class HttpError extends Error {
    status = 404;
  }
  const serializer = k.createSerializer({ codecs: [k.entity(HttpError, { name: 'HttpError' })] });
  const back = roundTrip(serializer, new HttpError('gone', { cause: 1n }), { type: Error });
  assert.is(Object.prototype.toString.call(back), '[object Error]');
});

test('a value that is written as null cannot be nullable', () => {
  const type = k.nullable(
    k.convert(k.nullable(k.string), { to: (n: number) => (n ? String(n) : null), from: Number }),
  );
  assert.throws(() => k.encode(0, { type }), /would be read as null/);
});

test.run();
