import * as k from 'knotwork';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { depthOf, formats, refusesToWrite, roundTrip } from '../support/checks.js';
import { seeded } from '../support/random.js';
import { assertSameGraph, values } from '../support/same-graph.js';
import { euros, Money, shopCodecs } from '../support/shop.js';

class Vertex {
  next: Vertex | null = null;
  edges: Vertex[] = [];
  constructor(public id: number) {}
}
class Hop {
  next!: Hop;
}
class Cons {
  constructor(readonly tail: Cons | null) {}
}
class Box {
  constructor(readonly content: unknown) {}
}
values.add(Cons).add(Box);

const serializer = k.createSerializer({
  codecs: [
    ...shopCodecs,
    k.entity(Vertex, {
      name: 'Vertex',
      fields: { id: k.integer, next: k.nullable(Vertex), edges: k.array(Vertex) },
    }),
    k.entity(Hop, { name: 'Hop', fields: { next: Hop } }),
    k.value(Cons, {
      name: 'Cons',
      fields: { tail: k.nullable(Cons) },
      create: ({ tail }) => new Cons(tail),
    }),
    k.value(Box, {
      name: 'Box',
      as: k.any,
      to: (box) => box.content,
      from: (content) => new Box(content),
    }),
  ],
});

function nest(levels: number, wrap: (inner: any) => unknown, core: unknown = null): any {
  for (let i = 0; i < levels; i++) core = wrap(core);
  return core;
}

test('60 levels are what JSON.stringify writes, and 61 are not', () => {
  for (const wrap of [(a: unknown) => ({ a }), (a: unknown) => [a]]) {
    assert.is(k.encode(nest(60, wrap)), JSON.stringify(nest(60, wrap)));
    assert.equal(Object.keys(k.toWire(nest(61, wrap)) as object), ['$root', '$defs']);
  }
});

const wrappers: Record<string, (inner: unknown) => unknown> = {
  objects: (a) => ({ a, at: new Date(0), price: euros(1) }),
  arrays: (a) => [a],
  'shared arrays': (a) => [a, a],
  Sets: (a) => new Set([a]),
  'Map keys': (a) => new Map([[a, euros(1)]]),
  'shared Maps': (a) => new Map([[a, a]]),
  causes: (cause) => new Error('x', { cause }),
  'values with fields': (a) => new Cons(a as Cons),
  'one-value classes': (a) => new Box(a),
};
for (const [name, wrap] of Object.entries(wrappers)) {
  test(`nested ${name} stay within maxNesting`, () => {
    for (const levels of [19, 20, 21, 29, 30, 31, 58, 59, 60, 61, 500]) {
      const value = nest(levels, wrap);
      assert.ok(depthOf(serializer.toWire(value)) <= 60, `${levels} levels`);
      roundTrip(serializer, value);
    }
  });
}

test('maxNesting can be lowered', () => {
  const shallow = k.createSerializer({ limits: { maxNesting: 10 } });
  const value = nest(50, (a) => new Map([[1, [a]]]));
  assert.ok(depthOf(shallow.toWire(value)) <= 10);
  roundTrip(shallow, value);
  assert.ok(depthOf(k.toWire(value, { maxNesting: 20 })) <= 20);
});

test('a format with no place for $defs gets none', () => {
  const format = { ...k.jsonFormat, inline: true };
  const value = nest(200, (a) => ({ a }));
  assert.is(k.encode(value, { format }), JSON.stringify(value));
  assert.throws(
    () => k.createSerializer({ limits: { maxDepth: 100 } }).encode(value, { format }),
    /100 levels/,
  );
});

test('values stay in place in a deep graph', () => {
  const type: any = k.object({ price: Money, next: k.nullable(k.lazy(() => type)) });
  const { $defs } = serializer.toWire(
    nest(500, (next) => ({ price: euros(1), next })),
    { type },
  ) as any;
  assert.ok($defs.length > 5 && $defs.every((def: any) => def.price.cents === 1));
});

test('a deep list that is shared between a declared type and any', () => {
  const dates = [new Date(0)];
  for (const sides of [
    [k.array(k.date), k.any],
    [k.any, k.array(k.date)],
  ]) {
    const chain: any = k.object({
      next: k.nullable(k.lazy(() => chain)),
      a: k.optional(sides[0]),
      b: k.optional(sides[1]),
    });
    for (let levels = 50; levels < 60; levels++) {
      const value = {
        x: nest(levels, (next) => ({ next }), { next: null, a: dates, b: dates }),
        y: nest(70, (next) => ({ next })),
      };
      roundTrip(serializer, value, { type: k.record(chain) });
    }
  }
});

test('an issue deep in a graph has its whole path', () => {
  refusesToWrite(
    serializer,
    nest(200, (a) => ({ a }), Symbol()),
    {},
    `unsupported_value $${'.a'.repeat(200)}`,
  );
});

test('without references there is no $defs', () => {
  const value = nest(200, (a) => ({ a }));
  for (const references of ['none', 'cycles'] as const)
    assert.is(k.encode(value, { references }), JSON.stringify(value));
});

for (const format of formats) {
  test(`a ring of a million nodes, as ${format.mediaType}`, () => {
    const first = new Hop();
    first.next = nest(999_999, (next) => Object.assign(new Hop(), { next }), first);
    const back = serializer.decode(serializer.encode(first, { type: Hop, format }), {
      type: Hop,
      format,
    });
    let count = 1;
    for (let at = back.next; at !== back && at instanceof Hop && count <= 1e6; at = at.next)
      count++;
    assert.is(count, 1e6);
  });

  test(`a dense random graph of 100,000 nodes, as ${format.mediaType}`, () => {
    const random = seeded(1);
    const nodes = Array.from({ length: 100_000 }, (_, id) => new Vertex(id));
    for (const node of nodes) {
      node.next = nodes[(node.id + 1) % nodes.length];
      for (let i = 0; i < 4; i++) node.edges.push(nodes[random(nodes.length)]);
    }
    const options = { type: Vertex, format };
    assertSameGraph(serializer.decode(serializer.encode(nodes[0], options), options), nodes[0]);
  });
}

test('a self-describing ring of a million plain objects', () => {
  const first: any = {};
  first.next = nest(999_999, (next) => ({ next }), first);
  const back: any = k.decode(k.encode(first));
  let count = 1;
  for (let at = back.next; at !== back && count <= 1e6; at = at.next) count++;
  assert.is(count, 1e6);
});

test.run();
