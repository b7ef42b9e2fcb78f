/* Two similar types, and data that suits one of them, both, or neither. */
import * as k from 'knotwork';
import { seeded } from './random.js';

const Email = k.convert(k.string, {
  to: String,
  from(text) {
    if (!text.includes('@')) throw new Error('No address');
    return text.toLowerCase();
  },
});
class Name {
  constructor(readonly text: string) {}
}
const TEXTS = [
  k.string,
  Email,
  k.check(k.string, { pattern: /^[a-z@]*$/ }),
  k.nullable(k.string),
  k.union(k.string, k.integer),
  k.enumeration({ A: 'a@b', B: 'c' }, { ignoreCase: true, fallback: 'B' }),
  k.value(Name, {
    name: 'Name',
    as: k.string,
    to: ({ text }) => text,
    from: (text) => new Name(text),
  }),
];

/** Types of one outline, each drawn anew, and data of that outline. */
interface Outline {
  type(): any;
  data(): unknown;
}

export function randomSharing(seed: number) {
  const random = seeded(seed);
  const pick = <T>(items: readonly T[]) => items[random(items.length)];

  function text(): Outline {
    const usual = pick(TEXTS);
    return {
      type: () => (random(2) ? usual : pick(TEXTS)),
      data: () => pick(['a@b', 'a@b', 'a@b', 'A@B', 'c', null, 1]),
    };
  }

  function list(item: Outline): Outline {
    const bounded = (type: any) => k.check(type, { maxLength: 1 });
    return {
      type: () =>
        pick([k.array, k.array, (type: any) => bounded(k.array(type)), k.tuple as any])(
          item.type(),
        ),
      data: () => Array.from({ length: pick([1, 1, 2]) }, item.data),
    };
  }

  function object(a: Outline, b: Outline): Outline {
    const second = () =>
      pick([
        { b: b.type() },
        { b: b.type() },
        { b: k.optional(b.type()) },
        { b: k.field(k.string, { default: 'a@b' }) },
        { b: k.field(b.type(), { views: ['admin'] }) },
        { b: k.field(b.type(), { readOnly: true }) },
        {},
      ]);
    const unknownKeys = () => pick([undefined, undefined, 'refuse'] as const);
    return {
      type: () =>
        random(6)
          ? k.object({ a: a.type(), ...second() } as any, { unknownKeys: unknownKeys() })
          : k.record(a.type()),
      data: () => ({ a: a.data(), ...(random(3) ? { b: b.data() } : {}) }),
    };
  }

  const part = (depth: number) => (depth && random(2) ? container(depth - 1) : text());
  const container = (depth: number): Outline =>
    random(2) ? list(part(depth)) : object(part(depth), part(depth));
  const { type, data } = container(2);
  const place = () => {
    const made = type();
    return pick([made, made, k.nullable(made), k.union(made, k.string)]);
  };
  return { first: random(8) ? place() : k.any, second: place(), data };
}
