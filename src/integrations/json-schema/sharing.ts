import type { Description, EncodeOptions, Shape } from '../../index.js';

/**
 * The kinds of object that a document may have twice, and so give an id. An object's kind is its class,
 * since one object may stand under two types. Each expanded relation is a document of its own in this.
 */
export function sharedKinds(
  types: Description,
  references: EncodeOptions['references'] = 'preserve',
): Set<unknown> {
  const shared = new Set<unknown>();
  const copies = new Set(references === 'none' ? [] : [types.shape]);
  const below = (shapes: readonly Shape[]): Set<Shape> => {
    const found = new Set(shapes);
    for (const shape of found) for (const part of partsOf(shape, types)) found.add(part);
    return found;
  };
  for (const root of copies) {
    const reached = [...below([root])];
    const places = [root, ...reached.flatMap((shape) => partsOf(shape, types))];
    for (const shape of reached) {
      const kind = kindOf(shape);
      const isKin = (other: Shape): boolean => !!kind && kindOf(other) === kind;
      const inside = (): Shape[] => [...below(partsOf(shape, types))];
      if (shape.kind === 'any') shared.add(ALL);
      if (shape.kind === 'union' && shape.relation?.expanded) copies.add(shape.relation.target);
      if (references === 'cycles') {
        if (inside().some((each) => each === shape || (shape.class && isKin(each))))
          shared.add(kind);
        continue;
      }
      const twice = places.filter((each) => each === shape || isKin(each)).length > 1;
      if (twice) shared.add(kind);
      const repeats = twice || shape.kind === 'list' || (shape.kind === 'struct' && shape.rest);
      if (repeats) for (const each of inside()) shared.add(kindOf(each));
    }
  }
  return shared;
}

/** The places directly in a shape, those of its subclasses included, up to its relations. */
function partsOf(shape: Shape, types: Description): readonly Shape[] {
  if ('base' in shape) return [shape.base];
  if (shape.kind === 'list') return shape.items;
  if (shape.kind === 'union') return shape.relation ? [] : shape.members;
  if (shape.kind !== 'struct') return [];
  const subclasses = shape.class ? types.registered() : [];
  const fields = subclasses
    .map(({ name }) => types.subtype(shape, name!))
    .flatMap((each) => (each?.kind === 'struct' ? each.fields : []))
    .filter(({ name }) => !shape.fields.some((own) => own.name === name));
  const written = [...shape.fields, ...fields].filter(({ writeOnly }) => !writeOnly);
  return written.map((field) => field.shape).concat(shape.rest ?? []);
}

/** Self-describing data may hold any of the other objects again. */
const ALL = Symbol('all');

/** Whether the objects of a shape are among those. */
export function isShared(shape: Shape, kinds: ReadonlySet<unknown>): boolean {
  const kind = kindOf(shape);
  return !!kind && (kinds.has(ALL) || kinds.has(kind));
}

function kindOf(shape: Shape): unknown {
  if (shape.kind === 'list') return shape.collection !== 'entry' && (shape.class ?? Array);
  if (!('identity' in shape) || !shape.identity) return undefined;
  if (!shape.class) return shape.kind === 'struct' && (shape.dictionary ? Map : Object);
  let type: unknown = shape.class;
  while ((Object.getPrototypeOf(type) as { prototype?: unknown }).prototype)
    type = Object.getPrototypeOf(type);
  return type;
}
