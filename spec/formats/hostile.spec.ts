import * as k from 'knotwork';
import { xml } from 'knotwork/xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { refusesToRead, refusesToWrite, roundTrip } from '../support/checks.js';
import { saxesAccepts } from '../support/verdicts.js';

class Account {
  close() {}
  get balance() {
    return 0;
  }
}
const serializer = k.createSerializer({ codecs: [k.entity(Account, { name: 'Account' })] });

test('keys named like members of Object.prototype are own data', () => {
  const json =
    '{"__proto__":{"polluted":"1"},"constructor":{"prototype":{"polluted":"1"}},"toString":"x"}';
  const asXml =
    '<v><__proto__><polluted>1</polluted></__proto__><constructor><prototype polluted="1"/></constructor><toString>x</toString></v>';
  const late =
    '{"__proto__":{"$ref":"1"},"constructor":{"prototype":{"polluted":"1"}},"toString":"x","z":{"$id":"1","polluted":"1"}}';
  for (const type of [
    k.any,
    k.record(k.any),
    k.record(k.string, k.any),
    k.json,
    k.object({ ['__proto__']: k.any, constructor: k.any, toString: k.any }),
  ]) {
    const results: any[] = [k.decode(json, { type }), k.decode(asXml, { type, format: xml })];
    if (type !== k.json) results.push(k.decode(late, { type }));
    for (const back of results) {
      delete back.z;
      assert.is(JSON.stringify(back), json);
      assert.is(Object.getPrototypeOf(back), Object.prototype);
    }
  }
  const into = {};
  k.decode(json, { type: k.any, into });
  assert.is(JSON.stringify(into), json);
  assert.is(({} as any).polluted, undefined);
});

test('no key replaces a method or an accessor of an instance', () => {
  for (const key of ['close', 'balance', 'toString', 'constructor', '__proto__']) {
    refusesToRead(serializer, `{"${key}":{}}`, { type: Account }, `forbidden_key $.${key}`);
    refusesToRead(serializer, `<v><${key}/></v>`, { type: Account }, `forbidden_key $.${key}`);
    refusesToRead(
      serializer,
      `{"${key}":{}}`,
      { type: Account, into: new Account() },
      `forbidden_key $.${key}`,
    );
    const own = Object.defineProperty(new Account(), key, { value: 1, enumerable: true });
    refusesToWrite(serializer, own, {}, `forbidden_key $.${key}`);
  }
  refusesToRead(
    serializer,
    '{"$type":"SparseArray","length":0,"map":1}',
    {},
    'forbidden_key $.map',
  );
  class Bound {
    handler = () => {};
  }
  const type = k.entity(Bound, { name: 'Bound', allocate: () => new Bound() });
  for (const into of [undefined, new Bound()])
    refusesToRead(serializer, '{"handler":1}', { type, into }, 'forbidden_key $.handler');
});

test('hostile names stay text, in generated code and in XML', () => {
  const names = [
    '"];globalThis.hacked=1;//',
    "'+(globalThis.hacked=1)+'",
    '${globalThis.hacked=1}',
    '*/\n\u2028\\',
    '"/><x y="',
    ']]>&',
    'xmlns',
    'k:id',
    '\0',
    '\ud800',
    '$&',
    '0',
    'toJSON',
  ];
  for (const name of names) {
    class Hostile {}
    const fields = {
      [name]: k.integer,
      a: k.field(k.string, { name: `${name}${name}`, xml: { attribute: true } }),
      b: k.enumeration({ [name]: name }),
    };
    const hostile = k.createSerializer({
      codecs: [k.entity(Hostile, { name, fields, xml: { namespace: 'urn:"<&' } } as any)],
    });
    const value = Object.assign(new Hostile(), { [name]: 1, a: name, b: name });
    for (const type of [k.array(Hostile), k.any]) {
      roundTrip(hostile, [value, value], { type });
      assert.ok(saxesAccepts(hostile.encode([value], { type, format: xml })), name);
    }
  }
  assert.is((globalThis as any).hacked, undefined);
});

test('fromWire refuses data that is not JSON, even if it is cyclic', () => {
  const loop: any = { ref: { $ref: '1' } };
  loop.a = loop.b = loop;
  for (const type of [k.any, k.json, k.object({ ref: k.any })])
    assert.throws(
      () => k.fromWire(loop, { type }),
      (e: unknown) => e instanceof k.DecodeError,
    );
  for (const type of [k.any, k.json]) {
    for (const data of [undefined, [() => {}], { at: new Date() }, new Map([[1, 2]])]) {
      assert.throws(
        () => k.fromWire(data, { type }),
        (e: unknown) => e instanceof k.DecodeError,
      );
    }
  }
});

test.run();
