/* Plain bodies take a generated shortcut, which must give what the engine gives. */
import * as k from 'knotwork';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { engine } from '../support/engine.js';
import { mutate, scramble } from '../support/mutation.js';
import { seeded } from '../support/random.js';
import { assertSameGraph } from '../support/same-graph.js';

const [quick, slow] = [true, false].map((compile) =>
  k.createSerializer({ compile, limits: { maxSize: 2000 } }),
);
const point = k.object({ x: k.number, label: k.optional(k.string), $id: k.nullable(k.boolean) });
const type = k.object({
  id: k.field(k.integer, { name: 'key' }),
  tags: k.array(k.string),
  points: k.array(k.nullable(point)),
});
const sample = () => ({
  id: 1,
  tags: ['a'],
  points: [{ x: 1.5, $id: null }, null, { x: 2, label: 'b', $id: true }],
});

function agree(call: (serializer: k.Serializer) => unknown) {
  const [one, other] = [quick, slow].map((serializer) => {
    try {
      return call(serializer);
    } catch (error) {
      return (error as Error).message;
    }
  });
  assertSameGraph(one, other);
  assert.is(JSON.stringify(one), JSON.stringify(other));
}

test('a plain body needs one generated function each way', () => {
  const before = engine.generated;
  assert.equal(quick.decode(quick.encode(sample(), { type }), { type }), sample());
  assert.is(engine.generated - before, engine.name === 'compiled' ? 2 : 0);
});

test('writing agrees on values that are shared, odd or wrong', () => {
  const changes: ((value: any) => unknown)[] = [
    (value) => value.points.push(value.points[0]),
    (value) => (value.points[0].x = -0),
    (value) => (value.points[0].x = NaN),
    (value) => (value.id = 1.5),
    (value) => (value.tags.length = 3),
    (value) => (value.tags = new (class extends Array {})()),
    (value) => value.tags.push('x'.repeat(3000)),
    (value) => Object.setPrototypeOf(value, null),
    (value) => Object.assign(value, { secret: 1, toJSON: () => 'other' }),
    (value) => Object.defineProperty(value, 'id', { get: () => assert.unreachable('boom') }),
  ];
  for (const change of changes) {
    const value = sample();
    change(value);
    agree((serializer) => serializer.encode(value, { type }));
  }
});

test('reading agrees on mutated documents', () => {
  const random = seeded(1);
  for (let i = 0; i < 2000; i++) {
    const text =
      i % 2
        ? mutate(k.encode(sample(), { type }), random)
        : JSON.stringify(scramble(k.toWire(sample(), { type }), random));
    agree((serializer) => serializer.decode(text, { type }));
  }
});

test.run();
