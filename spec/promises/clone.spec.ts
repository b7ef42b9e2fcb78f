/* Whatever encodes also clones and compares. */
import * as k from 'knotwork';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { thrown } from '../support/checks.js';

class Code {
  constructor(readonly text: string) {}
}
const serializer = k.createSerializer({
  codecs: [
    k.value(Code, {
      name: 'Code',
      as: k.string,
      to: (code) => code.text,
      from: (text) => new Code(text),
    }),
  ],
});

function cloned<T>(value: T, type: k.SomeType): T {
  serializer.encode(value, { type });
  const clone = serializer.clone(value, { type });
  assert.ok(clone !== value && serializer.equals(clone, value, { type }));
  return clone;
}

test('value objects as keys', () => {
  const euro = new Code('EUR');
  assert.is(cloned(new Map([[euro, 1]]), k.dictionary(Code, k.number)).get(euro), 1);
  assert.equal(cloned({ EUR: 1 }, k.record(Code, k.number)), { EUR: 1 });
});

test('a spread reference', () => {
  const code = k.reference(Code, { key: 'text', as: k.string, lookup: 'codes', form: 'object' });
  const value = { code: new Code('a') };
  const type = k.object({ code: k.field(code, { spread: 'code_' }) });
  assert.is(cloned(value, type).code, value.code);
  assert.not.ok(serializer.equals(value, { code: new Code('b') }, { type }));
});

test('computed read-only fields', () => {
  class Basket {
    prices = [1, 2];
    since = new Date(0);
    id = 7;
    get total() {
      return this.prices.reduce((sum, price) => sum + price);
    }
  }
  const computed = (type: k.SomeType, get: (basket: Basket) => unknown) =>
    k.field(type, { readOnly: true, get });
  const type = k.entity(Basket, {
    name: 'Basket',
    fields: {
      total: k.field(k.integer, { readOnly: true }),
      count: computed(k.integer, ({ prices }) => prices.length),
      since: computed(k.string, ({ since }) => since.toISOString()),
      id: computed(k.integer, ({ id }) => id),
      prices: k.array(k.integer),
    },
  });
  assert.equal({ ...cloned(new Basket(), type) }, { ...new Basket() });
});

test('a getter whose private state cannot be carried over is an error, not another value', () => {
  let count = 0;
  class Ticket {
    #number = ++count;
    get number() {
      return this.#number;
    }
  }
  const fields = { number: k.field(k.integer, { readOnly: true }) };
  const type = k.entity(Ticket, { name: 'Ticket', allocate: () => new Ticket(), fields });
  assert.match(
    thrown(k.EncodeError, () => serializer.clone(new Ticket(), { type })).message,
    /Ticket\.number.*"set"/,
  );
});

test.run();
