import { linkList } from '../engine/links/list.js';
import { type Codec, codec, type Infer, type SomeType } from './codec.js';
import { innermost } from '../shapes/inspect.js';
import type { ListShape, Named } from '../shapes/shape.js';

function list<T>(
  collection: ListShape['collection'],
  items: readonly SomeType[],
  named?: Named,
): Codec<T> {
  return codec({
    kind: 'list',
    ...named,
    resolve(schema) {
      const shape: ListShape = { kind: 'list', collection, items: [], ...named, link: linkList };
      return schema.later(shape, () => {
        shape.items = items.map((item) => schema.shape(item));
        const first = innermost(shape.items[0] ?? shape);
        shape.merges = first.kind === 'enum' && first.fallback !== undefined;
      });
    },
  });
}

/** An array without holes. */
export function array<I extends SomeType>(item: I): Codec<Infer<I>[]> {
  return list('array', [item]);
}

/** A Set, written as an array in its own order. */
export function set<I extends SomeType>(item: I): Codec<Set<Infer<I>>> {
  return list('set', [item], { name: 'Set', class: Set });
}

/** A Map with keys of any type, written as an array of `[key, value]` in its own order. */
export function map<K extends SomeType, V extends SomeType>(
  key: K,
  value: V,
): Codec<Map<Infer<K>, Infer<V>>> {
  return list('map', [list('entry', [key, value])], { name: 'Map', class: Map });
}

type Tuple<I> = { -readonly [N in keyof I]: Infer<I[N]> };

/** An array of fixed length with a type for each position. */
export function tuple<const I extends readonly SomeType[]>(items: I): Codec<Tuple<I>>;
export function tuple<const I extends readonly SomeType[]>(...items: I): Codec<Tuple<I>>;
export function tuple(...items: (SomeType | readonly SomeType[])[]): unknown {
  return list('tuple', items.flat());
}
