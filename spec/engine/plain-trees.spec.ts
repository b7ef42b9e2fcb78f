/* Trees take a generated shortcut, which must give what the engine gives. */
import * as k from 'knotwork';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { summary, thrown } from '../support/checks.js';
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

test('a tree of records is printed by one generated function, which reads each property once', () => {
  let reads = 0;
  class Author {
    id = 7;
    born = 1815;
    get name() {
      return `Ada ${++reads}`;
    }
  }
  class Editor extends Author {}
  const fields = { id: k.integer, born: k.integer, name: k.field(k.string, { readOnly: true }) };
  const library = k
    .createSerializer()
    .register(
      k.entity(Author, { name: 'Author', key: 'id', fields }),
      k.entity(Editor, { name: 'Editor', fields: {} }),
    );
  const book = k.object({ added: k.date, by: k.array(k.relation(Author)) });
  const call = { type: book, expand: ['by'], references: 'none' } as const;
  const [ada, added] = [new Author(), new Date(0)];

  const before = engine.generated;
  assert.is(
    library.encode({ added, by: [ada, ada, 8 as never] }, call),
    '{"added":"1970-01-01T00:00:00.000Z","by":[{"id":7,"born":1815,"name":"Ada 1"},{"id":7,"born":1815,"name":"Ada 2"},8]}',
  );
  assert.is(engine.generated - before, engine.name === 'compiled' ? 1 : 0);
  assert.match(
    library.encode({ added, by: [ada, new Editor()] }, call),
    '[{"id":7,"born":1815,"name":"Ada 3"},{"$type":"Editor","id":7,"born":1815,"name":"Ada 4"}]',
  );
});

test('a cycle is refused even where the type would end it, and so is too deep a subclass', () => {
  class Base {}
  class Derived extends Base {
    back: unknown;
    more: unknown;
  }
  const fields = { back: k.optional(k.object({})), more: k.optional(k.any) };
  const serializer = k
    .createSerializer({ limits: { maxDepth: 40 } })
    .register(
      k.entity(Base, { name: 'Base', fields: {} }),
      k.entity(Derived, { name: 'Derived', fields }),
    );
  const refuses = (value: unknown, inner: k.SomeType, issue: string) => {
    const call = { type: k.object({ inner }), references: 'none' } as const;
    const error = thrown(k.EncodeError, () => serializer.encode(value as never, call));
    assert.equal(summary(error), [issue]);
  };
  const outer: any = {};
  refuses(Object.assign(outer, { inner: outer }), k.object({}), 'cycle $.inner');
  outer.inner = Object.assign(new Derived(), { back: outer });
  refuses(outer, Base, 'cycle $.inner.back');

  const named = k.entity(Base, {
    name: 'Base',
    as: k.string,
    to: () => '',
    from: () => new Base(),
  });
  const self = new Base();
  refuses(
    { inner: Object.assign(self, { self }) },
    k.entity(Base, { name: 'Base', fields: { self: named } }),
    'cycle $.inner.self',
  );

  // A Set is one container, but two levels of the document.
  const more = Array.from({ length: 20 }).reduce((inner) => new Set([inner]), null);
  refuses({ inner: Object.assign(new Derived(), { more }) }, Base, 'too_deep $');
});

test('a relation whose key is written as null does not pass for null', () => {
  const id = k.convert(k.nullable(k.integer), { to: (n: number) => n || null, from: Number });
  const type = k.object({ row: k.nullable(k.relation(k.object({ id }, { key: 'id' }))) });
  const call = { type, references: 'none' } as const;
  const error = thrown(k.EncodeError, () => quick.encode({ row: { id: 0 } }, call));
  assert.equal(summary(error), ['invalid_value $.row']);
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
