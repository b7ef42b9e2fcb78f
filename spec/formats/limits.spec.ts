import { execFileSync } from 'node:child_process';
import * as k from 'knotwork';
import { xml } from 'knotwork/xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  formats,
  refusesToRead,
  refusesToWrite,
  roundTrip,
  summary,
  thrown,
} from '../support/checks.js';
import { assertSameGraph } from '../support/same-graph.js';
import { ada, Customer } from '../support/shop.js';

const refusals = {
  'large input': 'too_large',
  'deep JSON': 'too_deep',
  'deep XML': 'too_deep',
  'long bigint': 'too_large',
  'long bigint in XML': 'too_large',
  'many issues': 'invalid_type',
  'declared lengths': 'dangling_reference',
  'doubling arrays': 'too_large',
  'doubling arrays in XML': 'too_large',
  'doubling values': 'too_large',
  'doubling JSON': 'too_large',
  'doubling on a cycle': 'too_large',
  'long namespace, many attributes': 'missing_field',
  'long namespace, many children': 'missing_field',
  'truncated JSON': 'syntax',
  'one string many times': 'too_large',
};
for (const [name, code] of Object.entries(refusals)) {
  test(`${name}: refused within a heap of 128 MiB`, () => {
    const args = [
      '--max-old-space-size=128',
      '--import',
      'tsx',
      '--import',
      './spec/support/engine.ts',
      'spec/support/refusal.ts',
      name,
    ];
    assert.is(
      execFileSync(process.execPath, args, { encoding: 'utf8', stdio: 'pipe' }).trim(),
      code,
    );
  });
}

const nested = (levels: number): any => (levels ? [nested(levels - 1)] : 1);
const code = (call: () => unknown, type: any = k.DecodeError) =>
  thrown<k.DecodeError>(type, call).issues[0].code;

test('1,000 levels are read, and 1,001 are not', () => {
  type Nest = number | Nest[];
  const nest: k.Codec<Nest> = k.union(
    k.integer,
    k.check(k.array(k.lazy(() => nest)), { maxLength: 1 }),
  );
  const inXml = (levels: number) =>
    `<v xmlns:k="urn:knotwork">${'<i k:type="array">'.repeat(levels - 1)}<i k:type="number">1</i>${'</i>'.repeat(levels - 1)}</v>`.replace(
      '<v',
      '<v k:type="array"',
    );
  for (const type of [k.any, k.json, nest]) {
    assertSameGraph(k.decode(JSON.stringify(nested(1000)), { type }), nested(1000));
    assertSameGraph(k.decode(inXml(1000), { type, format: xml }), nested(1000));
    assert.is(
      code(() => k.decode(JSON.stringify(nested(1001)), { type })),
      'too_deep',
    );
    assert.is(
      code(() => k.decode(inXml(1001), { type, format: xml })),
      'too_deep',
    );
  }
});

test('without references, nothing deeper than maxDepth is written', () => {
  const shallow = k.createSerializer({ limits: { maxDepth: 500 } });
  for (const type of [k.any, k.json]) {
    roundTrip(shallow, nested(500), { type, references: 'none' });
    assert.is(
      code(() => shallow.encode(nested(501), { type, references: 'none' }), k.EncodeError),
      'too_deep',
    );
  }
});

test('reading needs no deep stack, even through factories and keys', () => {
  class Link {
    constructor(
      readonly next: Link | string | null | undefined,
      readonly by: Customer,
    ) {}
  }
  const next = k.optional(k.nullable(k.union(k.check(Link, {}), k.string)));
  const by = k.reference(Customer, {
    key: 'name',
    as: k.string,
    lookup: 'customers',
    form: 'object',
  });
  const codec = k.entity(Link, {
    name: 'Link',
    fields: { next, by },
    create: (f) => new Link(f.next, f.by),
  });
  const links = k.createSerializer({ codecs: [codec], limits: { maxDepth: Infinity } });
  const customer = ada();
  let chain = new Link('end', customer);
  for (let i = 1; i < 20_000; i++) chain = new Link(chain, customer);
  const text = `${'{"$type":"Link","by":{"name":"Ada"},"next":'.repeat(20_000)}"end"${'}'.repeat(20_000)}`;
  assertSameGraph(links.decode(text, { context: { customers: () => [customer] } }), chain);
});

test('where raised limits do outrun the stack, the error is still ours', () => {
  const unbounded = k.createSerializer({ limits: { maxDepth: Infinity } });
  const text = `${'{"a":'.repeat(50_000)}1${'}'.repeat(50_000)}`;
  const chain: any = k.object({ a: k.lazy(() => chain) });
  for (const type of [k.any, chain]) {
    assert.is(
      code(() => unbounded.encode(JSON.parse(text), { type, references: 'none' }), k.EncodeError),
      'too_deep',
    );
  }
  assert.is(
    code(() => unbounded.decode(text, { type: k.json })),
    'too_deep',
  );
  const elements = `${'<a>'.repeat(50_001)}1${'</a>'.repeat(50_001)}`;
  assertSameGraph(
    unbounded.decode(elements, { format: xml }),
    JSON.parse(text.replace('1', '"1"')),
  );
});

test('what is written is exactly what can be read, in bytes of UTF-8', () => {
  for (const format of formats) {
    const text = k.encode('é€😀', { format });
    const size = Buffer.byteLength(text);
    const [enough, short] = [size, size - 1].map((maxSize) =>
      k.createSerializer({ limits: { maxSize } }),
    );
    assert.is(enough.decode(enough.encode('é€😀', { format }), { format }), 'é€😀');
    assert.equal(summary(thrown(k.EncodeError, () => short.encode('é€😀', { format }))), [
      'too_large $',
    ]);
    for (const input of [text, Buffer.from(text)])
      assert.match(
        thrown(k.DecodeError, () => short.decode(input, { format })).message,
        'limits.maxSize',
      );
  }
});

test('the digits of a bigint are limited both ways', () => {
  const small = k.createSerializer({ limits: { maxBigintDigits: 20 } });
  roundTrip(small, [10n ** 20n - 1n, 1n - 10n ** 20n]);
  refusesToWrite(small, 10n ** 20n, {}, 'too_large $');
  for (const text of [`${10n ** 20n}`, `"${10n ** 20n}"`, `<v>${10n ** 20n}</v>`])
    refusesToRead(small, text, { type: k.bigint }, 'too_large $');
  assert.is(small.decode(`${10n ** 21n}`), 1e21);
});

test.run();
