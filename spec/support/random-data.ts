import { seeded } from './random.js';

const KEYS = ['a', 'b', '0', '7', '$id', '$$ref', '__proto__', 'é', 'length_'];

/** A cyclic graph of built-in types only. Some are deep enough for `$defs`. */
export function randomData(seed: number): unknown {
  const random = seeded(seed);
  const pick = <T>(choices: T[]) => choices[random(choices.length)];
  const leaves = [
    ...[null, undefined, true, '', 'text', 1, -0, 0.5, NaN, -Infinity, 2n ** 70n],
    ...[new Date(random(2e9) * 999), /a\/b/gu, new URL('https://example.com/a')],
    ...[new Uint8Array([1, 2]), new Float64Array([0.5]), new ArrayBuffer(3)],
  ];
  const blanks: (() => any)[] = [
    () => ({}),
    () => ({}),
    () => [],
    () => [],
    () => new Array(3),
    () => new Set(),
    () => new Map(),
    () => Object.create(null),
    () => new TypeError('wrong'),
    () => new AggregateError([], 'several', { cause: pick(leaves) ?? null }),
  ];
  const nodes = Array.from({ length: pick([1, 3, 8, 8, 20, 150]) }, () => pick(blanks)());
  const anything = () => pick(random(3) ? nodes : leaves);

  function add(node: any, item: unknown, key = pick(KEYS)) {
    if (node instanceof Set) node.add(item);
    else if (node instanceof Map) node.set(...(random(2) ? [key, item] : [item, anything()]));
    else if (Array.isArray(node)) node.push(item);
    else if (!(node instanceof Error && key === '__proto__')) {
      const property = { value: item, enumerable: true, writable: true, configurable: true };
      Object.defineProperty(node, key, property);
    }
  }
  nodes.forEach((node, i) => {
    if (i + 1 < nodes.length) add(node, nodes[i + 1], 'next');
    for (let more = random(3); more--;) add(node, anything());
  });
  return nodes[0];
}
