/* Cost follows the size of the input. These count calls and look at verdicts; none is timed. */
import * as k from 'knotwork';
import { dotnet, jackson, jaxb } from 'knotwork/dialects';
import { xml } from 'knotwork/xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { refusesToRead, refusesToWrite, roundTrip, summary, thrown } from '../support/checks.js';

let calls = 0;
class Box {
  constructor(readonly content: unknown) {}
}
class Row {
  constructor(readonly cells: number[]) {}
}
const row = k.value(Row, {
  name: 'Row',
  as: k.array(k.integer),
  to: ({ cells }) => (calls++, [...cells]),
  from: (cells) => (calls++, new Row([...cells])),
});
const boxes = k.createSerializer({
  codecs: [
    row,
    k.value(Box, { name: 'Box', fields: { content: k.any }, create: (f) => new Box(f.content) }),
  ],
});
const doubled = (pair: (half: unknown) => unknown, core: unknown, levels = 45): unknown =>
  levels ? pair(doubled(pair, core, levels - 1)) : core;

test('equals and canonical do not expand what is shared', () => {
  const graph = (core: number) => new Set([new Box(doubled((half) => [half, half], core)), 1]);
  assert.equal([boxes.equals(graph(0), graph(0)), boxes.equals(graph(0), graph(1))], [true, false]);
  assert.ok(boxes.encode(graph(0), { canonical: true }).length < 5000);
  const values = (core: number) => doubled((half) => new Box(new Set([new Box(half), half])), core);
  assert.equal(
    [boxes.equals(values(0), values(0)), boxes.equals(values(0), values(1))],
    [true, false],
  );
});

test('a value that is referred to a thousand times is converted a few times', () => {
  const type = k.array(row);
  calls = 0;
  const rows = boxes.decode(`[{"$id":"1","$values":[1,2]}${',{"$ref":"1"}'.repeat(1000)}]`, {
    type,
  });
  assert.ok(boxes.equals(rows, rows, { type }) && calls < 10, `${calls} calls`);
});

test('long members are still put in one order', () => {
  const members = ['a', 'b', 'c'].map((end) => new Box(['x'.repeat(2000) + end]));
  const [one, other] = [members, [...members].reverse()].map((each) =>
    boxes.encode(new Set(each), { canonical: true }),
  );
  assert.is(one, other);
});

test('regular expressions have a budget, both ways', () => {
  const tagged = (source: string) => JSON.stringify({ $type: 'RegExp', $value: source });
  const many = (count: number, make: (i: number) => string) =>
    `[${Array.from({ length: count }, (_, i) => tagged(make(i)))}]`;
  const refused = (text: string) => thrown(k.DecodeError, () => k.decode(text)).issues[0];
  assert.match(refused(tagged(`/${'\\p{RGI_Emoji}'.repeat(666)}/v`)).message, /maxRegExpCost/);
  assert.is(refused(many(20, (i) => `/${i}\\p{RGI_Emoji}/iv`)).code, 'too_large');
  assert.is(refused(tagged(`/${'.'.repeat(500_000)}/`)).code, 'too_large');
  assert.ok(
    k.safeDecode(many(5000, () => '/\\p{L}+/u')).ok &&
      k.safeDecode(many(5000, (i) => `/a${i}/i`)).ok,
  );
  const strict = k.createSerializer({ limits: { maxRegExpCost: 150 } });
  roundTrip(strict, /\p{L}/u);
  refusesToWrite(strict, [/\p{L}/u, /\p{N}/u], {}, 'too_large $[1]');
});

test('maxObjects bounds containers and elements, in every format and both ways', () => {
  const small = k.createSerializer({ limits: { maxObjects: 4 } });
  const type = k.array(k.object({}));
  for (const format of [k.jsonFormat, dotnet(), jackson(), xml, jaxb({ wrapped: [] })]) {
    const options = { type: k.object({ all: type }), format };
    const [few, many] = [{ all: [{}, {}] }, { all: [{}, {}, {}] }];
    assert.equal(small.decode(small.encode(few, options), options), few);
    assert.equal(summary(thrown(k.EncodeError, () => small.encode(many, options))), [
      'too_large $',
    ]);
    assert.match(
      refusesToRead(small, k.encode(many, options), options, 'too_large $').message,
      'limits.maxObjects',
    );
  }
  assert.equal(
    small.decode(`["${'[{'.repeat(9)}",${'1,'.repeat(99)}1]`, { type: k.array(k.any) }).length,
    101,
  );
  assert.is(
    thrown(k.EncodeError, () => small.toWire([{}, {}, {}, {}])).issues[0].code,
    'too_large',
  );
});

test('parsed data that doubles at each level meets maxObjects', () => {
  const small = k.createSerializer({ limits: { maxObjects: 1000 } });
  for (const type of [k.any, k.json]) {
    const error = thrown(k.DecodeError, () =>
      small.fromWire(
        doubled((half) => [half, half], 0),
        { type },
      ),
    );
    assert.is(error.issues[0].code, 'too_large');
  }
});

test.run();
