import { label } from '../../shapes/inspect.js';
import { getOwn, isWireScalar } from '../../shapes/keys.js';
import { isDense, isExactly, isPlain, isSubclass } from '../../shapes/prototypes.js';
import type { Catalog } from '../../shapes/catalog.js';
import type { Bag, ListShape, Shape, Slot, StructShape } from '../../shapes/shape.js';
import { keyValue } from '../links/entry-keys.js';
import type { Walk } from '../walk.js';

type Task = [value: unknown, expected: Shape, actual?: Shape];

/**
 * Decides whether an object that was written or read as one type may also stand where another is
 * expected. It must be valid there, and both types must carry the same properties of it: else one
 * place would lose data, or gain data that its type hides. Each pair is looked at once.
 */
export class Fit {
  readonly #seen = new Map<Shape, Set<unknown>>();
  readonly #inJson = new Set<unknown>();

  constructor(
    readonly schema: Catalog,
    readonly direction: 'write' | 'read',
    /** The shape that an object was written or read as, where that is known. */
    readonly shapeOf: (value: unknown) => Shape | undefined,
  ) {}

  test(value: unknown, expected: Shape, actual?: Shape): boolean {
    const work: Task[] = [[value, expected, actual]];
    try {
      for (let task; (task = work.pop());) if (!this.#step(work, ...task)) return false;
    } catch {
      return false;
    }
    return true;
  }

  #step(work: Task[], value: unknown, shape: Shape, actual?: Shape): boolean {
    const isObject = typeof value === 'object' && value !== null;
    if (isObject) {
      const seen = this.#seen.get(shape) ?? new Set();
      if (seen.has(value)) return true;
      this.#seen.set(shape, seen.add(value));
      actual ??= this.shapeOf(value);
      if (actual && same(actual, shape)) return true;
      const own = shape.class && shape.kind !== 'enum' && this.schema.shapeOf(value);
      if (own && isSubclass(own.class, shape.class)) return next(work, value, own, actual);
    }
    switch (shape.kind) {
      case 'scalar':
        return shape.type === 'integer' ? Number.isSafeInteger(value) : typeof value === shape.type;
      case 'enum':
        return shape.written.has(value);
      case 'optional':
        return value === shape.empty || next(work, value, shape.base, actual);
      case 'union':
        return next(work, value, shape.byValue(value), actual);
      case 'check':
        shape.assert(value);
        return next(work, value, shape.base, actual);
      case 'convert':
        if (shape.lookup || (shape.class && !(value instanceof shape.class))) return false;
        return next(work, shape.to(value), shape.base);
      case 'any':
        return (
          !isObject ||
          this.direction === 'read' ||
          next(work, value, this.schema.shapeOf(value), actual)
        );
      case 'json':
        return this.#isJsonTree(value);
      case 'list':
        return listFits(work, value, shape);
      case 'struct':
        return isObject && this.#structFits(work, value, shape, actual);
    }
  }

  /** Whether a value is JSON data in which nothing is shared, as passed-through JSON always is. */
  #isJsonTree(root: unknown): boolean {
    const work = [root];
    for (const value of work) {
      if (isWireScalar(value)) continue;
      if (
        this.#inJson.has(value) ||
        !(isPlain(value) || (isExactly(value, Array.prototype) && isDense(value as unknown[])))
      )
        return false;
      this.#inJson.add(value);
      for (const child of Object.values(value)) work.push(child);
    }
    return true;
  }

  #structFits(work: Task[], value: object, shape: StructShape, actual?: Shape): boolean {
    const type = shape.dictionary ? Map : shape.class;
    if (type ? !isExactly(value, type.prototype) : !isPlain(value)) return false;
    const expected = this.#carried(value, shape);
    const carried =
      actual?.kind === 'struct' && (shape.class || this.direction === 'write')
        ? [...this.#carried(value, actual).keys()]
        : !type && Object.keys(value).filter((key) => (value as Bag)[key] !== undefined);
    if (
      carried &&
      !(carried.length === expected.size && carried.every((key) => expected.has(key)))
    ) {
      return false;
    }
    for (const slot of this.#slots(shape)) {
      if (!expected.has(slot.property) && !slot.optional) work.push([undefined, slot.shape]);
    }
    for (const [key, [item, itemShape]] of expected) {
      work.push([item, itemShape]);
      if (shape.key && !keyFits(work, key, shape)) return false;
    }
    return true;
  }

  #slots({ slots }: StructShape): Slot[] {
    const excluded = this.direction === 'write' ? 'writeOnly' : 'readOnly';
    return slots.filter(
      (slot) => !slot[excluded] && slot.role !== 'constant' && slot.role !== 'service',
    );
  }

  /** The defined properties of a value that a shape puts on the wire. */
  #carried(value: object, shape: StructShape): Map<unknown, [unknown, Shape]> {
    const carried = new Map<unknown, [unknown, Shape]>();
    for (const { property, get, shape: itemShape } of this.#slots(shape)) {
      const item = get
        ? get(value)
        : shape.class
          ? (value as Bag)[property]
          : getOwn(value, property);
      if (item !== undefined) carried.set(property, [item, itemShape]);
    }
    if (!shape.rest) return carried;
    for (const [key, item] of value instanceof Map ? value : Object.entries(value)) {
      if (item !== undefined && !shape.declared.has(key as string))
        carried.set(key, [item, shape.rest]);
    }
    return carried;
  }
}

function next(work: Task[], value: unknown, shape: Shape | undefined, actual?: Shape): boolean {
  return shape !== undefined && work.push([value, shape, actual]) > 0;
}

function keyFits(work: Task[], key: unknown, { key: shape, dictionary }: StructShape): boolean {
  return next(work, dictionary ? key : keyValue(key as string, shape!), shape);
}

function listFits(
  work: Task[],
  value: unknown,
  { collection, items, class: type }: ListShape,
): boolean {
  if (!isExactly(value, (type ?? Array).prototype)) return false;
  if (Array.isArray(value) && !isDense(value)) return false;
  const members = [...(value as Iterable<unknown>)];
  const positional = collection === 'tuple' || collection === 'entry';
  members.forEach((member, index) => work.push([member, items[positional ? index : 0]]));
  return !positional || members.length === items.length;
}

/** Whether two shapes are one type, declared twice. */
function same(one: Shape, other: Shape, depth = 8): boolean {
  if (one === other) return true;
  if (!depth) return false;
  if (one.kind === 'optional' && other.kind === 'optional') {
    return one.empty === other.empty && same(one.base, other.base, depth - 1);
  }
  return (
    one.kind === 'list' &&
    other.kind === 'list' &&
    one.collection === other.collection &&
    one.items.length === other.items.length &&
    one.items.every((item, index) => same(item, other.items[index], depth - 1))
  );
}

/** Reports a reference to an object of the wrong type. */
export function misfit(walk: Walk, expected: Shape, actual: Shape): symbol {
  const [wanted, got] = [label(expected), label(actual)];
  const reason = `Expected ${wanted}, got a reference to ${got === wanted ? 'another kind of ' : ''}${got}`;
  return walk.fail(
    'reference_mismatch',
    reason,
    'A shared object must suit every place that holds it.',
  );
}
