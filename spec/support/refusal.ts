/* Runs one oversized case and prints its first issue's code. limits.spec.ts runs it under a capped heap. */
import * as k from 'knotwork';
import { xml } from 'knotwork/xml';

class Pair {
  constructor(
    readonly left: unknown,
    readonly right: unknown,
  ) {}
}
const pairs = k.createSerializer({
  codecs: [
    k.value(Pair, {
      name: 'Pair',
      fields: { left: k.any, right: k.any },
      create: (f) => new Pair(f.left, f.right),
    }),
  ],
});

function doubled(pair: (half: any) => unknown, levels = 40): any {
  return levels ? pair(doubled(pair, levels - 1)) : 1;
}
const MiB = 1024 * 1024;

const cases: Record<string, () => unknown> = {
  'large input': () => k.decode(Buffer.alloc(128 * MiB + 1, 32)),
  'deep JSON': () => k.decode('['.repeat(10 * MiB) + ']'.repeat(10 * MiB)),
  'deep XML': () => k.decode('<a>'.repeat(3 * MiB) + '</a>'.repeat(3 * MiB), { format: xml }),
  'long bigint': () => k.decode('9'.repeat(20 * MiB), { type: k.bigint }),
  'long bigint in XML': () =>
    k.decode(`<v>${'9'.repeat(20 * MiB)}</v>`, { type: k.bigint, format: xml }),
  'many issues': () => k.decode(`[${'0,'.repeat(3 * MiB)}0]`, { type: k.array(k.string) }),
  'declared lengths': () =>
    k.decode(`[${'{"$type":"SparseArray","length":30000000},'.repeat(1000)}{"$ref":"1"}]`),
  'doubling arrays': () =>
    k.encode(
      doubled((v) => [v, v]),
      { references: 'none' },
    ),
  'doubling arrays in XML': () =>
    k.encode(
      doubled((v) => [v, v]),
      { references: 'cycles', format: xml },
    ),
  'doubling values': () => pairs.encode(doubled((v) => new Pair(v, v))),
  'doubling JSON': () =>
    k.toWire(
      doubled((v) => [v, v]),
      { type: k.json },
    ),
  'doubling on a cycle': () => {
    const root: unknown[] = [];
    root.push(doubled((v) => [v, v, root]));
    // Copies that hold a reference are all built, so here the heap must suit the limit.
    return k
      .createSerializer({ limits: { maxSize: 2 * MiB } })
      .encode(root, { references: 'cycles' });
  },
  'long namespace, many attributes': () => {
    const attributes = Array.from({ length: 10_000 }, (_, i) => `p:a${i}=""`).join(' ');
    const text = `<a xmlns:p="${'u'.repeat(100_000)}" ${attributes}/>`;
    return k.decode(text, { format: xml, type: k.object({ b: k.string }) });
  },
  'long namespace, many children': () => {
    const children = Array.from({ length: 10_000 }, (_, i) => `<p:a${i}/>`).join('');
    const type = k.object({ b: k.string }, { xml: { namespace: 'urn:a' } });
    return k.decode(`<a xmlns:p="${'u'.repeat(100_000)}">${children}</a>`, { format: xml, type });
  },
  'truncated JSON': () => k.decode(`[${'"a",'.repeat(4 * MiB)}`),
  'one string many times': () => k.encode(Array(10_000).fill('x'.repeat(MiB))),
};

try {
  cases[process.argv[2]]();
} catch (error) {
  if (!(error instanceof k.DecodeError || error instanceof k.EncodeError)) throw error;
  console.log(error.issues[0].code);
}
