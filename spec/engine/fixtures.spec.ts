import { xml } from 'knotwork/xml';
import { SaxesParser } from 'saxes';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { roundTrip } from '../support/checks.js';
import { fixtures } from '../support/fixtures.js';
import { assertSameGraph } from '../support/same-graph.js';
import { shop } from '../support/shop.js';

for (const { name, value, type, json, tagged } of fixtures) {
  for (const [way, options, text] of [
    ['typed', { type }, json],
    ['self-describing', {}, tagged],
  ] as const) {
    test(`${name}, ${way}`, () => {
      if (text !== undefined) assert.is(shop.encode(value, options), text);
      roundTrip(shop, value, options);
      assertSameGraph(shop.toWire(value, options), JSON.parse(shop.encode(value, options)));
      new SaxesParser({ xmlns: true })
        .write(shop.encode(value, { ...options, format: xml }))
        .close();
    });
  }
}

test('the graph comparison sees sharing, classes and hidden state', () => {
  const shared = {};
  assert.throws(() => assertSameGraph([shared, shared], [{}, {}]), /shared/);
  assert.throws(() => assertSameGraph([{}, {}], [shared, shared]), /shared/);
  assert.throws(() => assertSameGraph(Object.create(null), {}), /differ/);
  assert.throws(() => assertSameGraph(new Set([1, 2]), new Set([2, 1])), /differ/);
  assert.throws(() => assertSameGraph([0], [-0]), /differ/);
});

test.run();
