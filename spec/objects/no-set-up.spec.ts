/* Values that cross with no codec of their own. */
import * as k from 'knotwork';
import { dotnet } from 'knotwork/dialects';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { formats, readings, roundTrip } from '../support/checks.js';

const plain = k.createSerializer();
const both = [plain, k as unknown as k.Serializer];

test('URLSearchParams, boxed primitives and DOMException', () => {
  const values = [
    new URLSearchParams('a=1&a=%20'),
    Object(NaN),
    Object(-0),
    Object(' a '),
    Object(false),
    Object(1n),
  ];
  for (const api of both) {
    for (const value of values) {
      for (const [, [one, other]] of readings(api, [value, value])) {
        assert.ok(one === other && one.constructor === value.constructor);
        assert.ok(Object.is(one.valueOf(), value.valueOf()) || String(one) === 'a=1&a=+');
      }
    }
    for (const [, back] of readings(api, new DOMException('Late', 'TimeoutError')))
      assert.equal(
        [back.constructor, back.name, back.message, back.code],
        [DOMException, 'TimeoutError', 'Late', 23],
      );
  }
  assert.is(plain.encode(new URLSearchParams('a=1'), { type: URLSearchParams }), '"a=1"');
  assert.not.ok(k.safeDecode('{"$type":"DOMException","name":1,"message":""}').ok);
});

test("the symbols of a registered enumeration, and Node's inspect symbol", () => {
  const Open = Symbol('open');
  const states = k.createSerializer({ codecs: [k.enumeration({ Open }, { name: 'State' })] });
  assert.is(states.encode([Open]), '[{"$type":"State","$value":"Open"}]');
  assert.is(states.clone(roundTrip(states, { state: Open })).state, Open);
  const row = { sku: 'A', [Symbol.for('nodejs.util.inspect.custom')]: () => 'row' };
  for (const type of [k.any, k.record(k.string)]) assert.is(k.encode(row, { type }), '{"sku":"A"}');
});

class Known extends Error {
  details = { field: 'a' };
}
class Unknown extends Known {
  override name = 'Unknown';
  status = 400;
  request = { token: 'SECRET' };
  retry = () => {};
}

test('an error of an unregistered class crosses as its nearest registered base', () => {
  const error = new Unknown('Bad', { cause: new (class extends TypeError {})('Inner') });
  for (const [type, api] of [
    [k.any, k],
    [Error, plain],
    [k.union(Error, k.string), plain],
  ] as any) {
    for (const [, back] of readings(api, error, { type })) {
      assert.equal(
        [back.constructor, back.message, back.stack, { ...back }],
        [Error, 'Bad', error.stack, { name: 'Unknown', status: 400 }],
      );
      assert.equal([back.cause.constructor, back.cause.message], [TypeError, 'Inner']);
    }
  }
  const known = k.createSerializer({
    codecs: [
      k.entity(Known, {
        name: 'Known',
        fields: { details: k.object({ field: k.string }) },
        rest: k.any,
      }),
    ],
  });
  const [one, other] = known.decode(known.encode([error, error])) as Unknown[];
  assert.equal(
    [one === other, one.constructor, one.details, one.request],
    [true, Known, { field: 'a' }, undefined],
  );
});

test('stacks: false leaves stacks out of documents, and not out of clones', () => {
  const quiet = k.createSerializer({ stacks: false, codecs: [k.entity(Known, { name: 'Known' })] });
  const error = new AggregateError([new Known('a'), new Unknown('b'), new TypeError('c')], 'All');
  for (const format of formats) assert.not.match(quiet.encode(error, { format }), /stack|\.spec/);
  assert.is(quiet.clone(error).errors[0].stack, error.errors[0].stack);
});

test('numeric ids', () => {
  for (const format of [k.jsonFormat, dotnet()]) {
    const type = k.object({ a: k.any, b: k.any });
    const { a, b } = k.decode('{"a":{"$ref":1},"skipped":{"$id":1,"n":2},"b":{"$ref":"1"}}', {
      type,
      format,
    });
    assert.equal([a === b, a], [true, { n: 2 }]);
  }
  assert.equal(k.decode('{"$root":[{"$ref":7}],"$defs":[{"$id":7}]}'), [{}]);
});

test.run();
