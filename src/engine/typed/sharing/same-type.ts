import { isNative } from '../../../shapes/prototypes.js';
import type { Relation, Shape, Slot, StructShape } from '../../../shapes/shape.js';

const verdicts = new WeakMap<Shape, WeakMap<Shape, boolean>>();

/** Whether two shapes make the same values, as one type that is declared twice does. */
export function sameType(one: Shape, other: Shape): boolean {
  if (one === other) return true;
  const known = verdicts.get(one) ?? new WeakMap<Shape, boolean>();
  if (!known.has(other)) verdicts.set(one, known.set(other, compare(one, other)));
  return known.get(other)!;
}

/** Whether two functions are one, or come from one expression, as in a helper that makes codecs. */
export function sameCode(one: unknown, other: unknown): boolean {
  return (
    one === other ||
    (typeof other === 'function' && !isNative(other) && String(one) === String(other))
  );
}

function compare(one: Shape, other: Shape): boolean {
  const met = new Map<Shape, Set<Shape>>();
  const work = [[one, other]];
  for (const [a, b] of work) {
    if (a === b || met.get(a)?.has(b)) continue;
    met.set(a, (met.get(a) ?? new Set<Shape>()).add(b));
    const [left, right] = [a, b].map(traitsOf);
    if (left.length !== right.length) return false;
    for (const [index, trait] of left.entries()) {
      if (isShape(trait) && isShape(right[index])) work.push([trait, right[index]]);
      else if (trait !== right[index]) return false;
    }
  }
  return true;
}

function isShape(trait: unknown): trait is Shape {
  return typeof trait === 'object' && trait !== null && 'kind' in trait;
}

/** All that decides which values a shape makes. How they are spelt is no part of it. */
function traitsOf(shape: Shape): unknown[] {
  const { kind } = shape;
  switch (kind) {
    case 'scalar':
      return [kind, shape.type];
    case 'enum':
      return [kind, shape.written];
    case 'optional':
      return [kind, shape.empty, shape.base];
    case 'check':
      return [kind, shape.assert, shape.base];
    case 'convert':
      return [kind, shape.class, shape.to, shape.from, shape.lookup, shape.base];
    case 'list':
      return [kind, shape.collection, ...shape.items];
    case 'union':
      return [kind, ...(shape.relation ? relationTraits(shape.relation) : shape.members)];
    case 'struct':
      return [kind, ...structTraits(shape), ...shape.slots.flatMap(slotTraits)];
    default:
      return [kind];
  }
}

/** Whether it is expanded is a matter of spelling. */
function relationTraits({ origin, keyOnly, lookup, missing }: Relation): unknown[] {
  return [origin, keyOnly, lookup, missing];
}

function structTraits(shape: StructShape): unknown[] {
  const { identity, dictionary, create, afterDecode, key, rest, unknownKeys } = shape;
  const withheld = rest && [...shape.declared].join();
  return [
    shape.class,
    identity,
    dictionary,
    create,
    afterDecode,
    key,
    rest,
    withheld,
    unknownKeys,
    shape.primaryKey,
    shape.versions?.shapes.size,
  ];
}

function slotTraits(slot: Slot): unknown[] {
  const { role, property, readOnly, writeOnly, get, set } = slot;
  if (role === 'constant') return [];
  if (role === 'service') return [role, property, slot.name];
  // The getter of a relation is made anew for each declaration of it.
  return [
    role,
    property,
    readOnly,
    writeOnly,
    slot.managed ? undefined : get,
    set,
    slot.default,
    slot.shape,
  ];
}
