/* Random types that do not contain themselves, as REST responses have, with values that are often awkward. */
import * as k from 'knotwork';
import { seeded } from './random.js';

interface Model {
  type: any;
  make(): unknown;
  /** The paths of its relations. */
  paths: string[];
}

const KEYS = ['a', 'b', 'c', '$id', 'toJSON', 'constructor', '7', 'say "hi"', '${x}\u2028'];
const WRONG = [undefined, null, -0, NaN, 1.5, 'x', {}, [], new Array(2), new Date(NaN), () => {}];

export function randomTree(seed: number) {
  const random = seeded(seed);
  const pick = <T>(items: readonly T[]) => items[random(items.length)];
  const plainOnly = !random(4);
  const faulty = !random(3);
  const codecs: any[] = [];
  const made: any[] = [];

  const leaf = (type: unknown, ...samples: unknown[]): Model => ({
    type,
    make: () => pick(samples),
    paths: [],
  });
  const plainLeaves = [
    leaf(k.string, '', 'é€😀', 'a"\\\n\0', '\ud800', 'x'.repeat(5000)),
    leaf(k.integer, 0, -7, 2 ** 53 - 1),
    leaf(k.number, 0.1, 1e21, -5e-7),
    leaf(k.boolean, true, false),
  ];
  const linkedLeaves = [
    leaf(k.number, NaN, -Infinity, -0),
    leaf(k.date, new Date(0), new Date(-1e14)),
    leaf(k.decimal, '19.90', '1e3'),
    leaf(k.bigint, 1n, 10n ** 30n),
    leaf(k.bytes, new Uint8Array([1, 2])),
    leaf(k.literal('on', 2, null), 'on', 2, null),
    leaf(k.check(k.string, { maxLength: faulty ? 1 : 9 }), '"', 'long'),
    leaf(k.check(k.string, { maxLength: 1, on: 'read' }), 'long'),
    leaf(
      k.convert(k.nullable(k.string), { to: (n: any) => (n ? `${n}` : null), from: Number }),
      0,
      1,
    ),
  ];

  /** Now and then a value is wrong, or is one that stands elsewhere too. */
  function sample(model: Model): unknown {
    if (faulty && !random(25)) return pick([...WRONG, ...made]);
    return model.make();
  }

  function list(item: Model): Model {
    const make = () => {
      const items = Array.from({ length: random(4) }, () => sample(item));
      return random(4) ? items : [...items, ...items];
    };
    return { type: k.array(item.type), make, paths: item.paths };
  }

  function struct(level: number, keyed = false): Model {
    const fields: Record<string, any> = keyed ? { id: k.integer } : {};
    const parts = new Map<string, Model & { optional: boolean }>();
    for (let count = random(5); count--;) {
      const key = random(4) ? pick(KEYS.slice(0, 3)) : pick(KEYS);
      const part = { ...model(level + 1), optional: !random(4) };
      const type = part.optional ? k.optional(part.type) : part.type;
      const special = [
        { name: `${key}!` },
        { get: (owner: any) => owner[key], readOnly: true },
        { writeOnly: true },
      ];
      const options: any = plainOnly || random(5) ? undefined : pick(special);
      fields[key] = options ? k.field(type, options) : type;
      parts.set(key, options?.writeOnly ? { ...part, paths: [] } : part);
    }
    const paths = [...parts].flatMap(([key, part]) =>
      /^[abc]$/.test(key) ? part.paths.map((path) => (path ? `${key}.${path}` : key)) : [],
    );
    function fill(target: any) {
      made.push(target);
      if (keyed) target.id = random(3);
      for (const [key, part] of parts) if (!part.optional || random(2)) target[key] = sample(part);
      if (faulty && !random(20)) target.undeclared = 1;
      return target;
    }
    if (!keyed && (plainOnly || random(2)))
      return { type: k.object(fields), make: () => fill({}), paths };

    class Base {}
    class Derived extends Base {
      extra = random(3) ? new Set([1n]) : pick(made);
    }
    const name = `Type${codecs.length}`;
    const options = { key: keyed ? 'id' : undefined, omit: random(2) ? [] : undefined };
    codecs.push(
      k.entity(Base, { name, fields, ...options } as any),
      k.entity(Derived, { name: `Derived${name}`, fields: { extra: k.any } }),
    );
    return { type: Base, make: () => fill(random(6) ? new Base() : new Derived()), paths };
  }

  function relation(level: number): Model {
    const target = struct(level, true);
    const make = () => (random(3) ? target.make() : pick([5, { id: 6 }]));
    return { type: k.relation(target.type), make, paths: ['', ...target.paths] };
  }

  function model(level: number): Model {
    const kind = level > 3 ? 0 : random(plainOnly ? 6 : 8);
    if (kind < 3) return pick(plainOnly || random(2) ? plainLeaves : linkedLeaves);
    if (kind === 3) return list(model(level + 1));
    if (kind === 4) return struct(level);
    if (kind > 5) return relation(level);
    const base = model(level + 1);
    return { ...base, type: k.nullable(base.type), make: () => (random(3) ? base.make() : null) };
  }

  const root = random(2) ? struct(0) : list(struct(0));
  const limits = { maxSize: pick([2 ** 27, 2 ** 27, 12_000]) };
  return {
    serializer: k.createSerializer({ codecs, limits }),
    value: root.make(),
    options: { type: root.type, expand: root.paths.filter(() => random(3)) },
  };
}
