import type { Catalog } from '../../../shapes/catalog.js';
import { isMapLike } from '../../../shapes/collections.js';
import {
  innermost,
  isScalar,
  itemAt,
  label,
  reaches,
  relationOf,
} from '../../../shapes/inspect.js';
import { isObject, isWireScalar } from '../../../shapes/keys.js';
import { isDense, isExactly, isPlain, isSubclass } from '../../../shapes/prototypes.js';
import type {
  Bag,
  ConvertShape,
  ListShape,
  Shape,
  Slot,
  StructShape,
  UnionShape,
} from '../../../shapes/shape.js';
import { isOwn, takes } from '../../links/keyed.js';
import { keyValue } from '../../links/struct/key-types.js';
import { getSlot, storer } from '../../links/struct/slots.js';
import type { Missing, Walk } from '../../walk.js';
import { alike } from '../alike.js';
import { sameCode, sameType } from './same-type.js';
import { Scratch } from './scratch.js';

/** A value, the type of a place that holds it, and the type that it was written or read as. */
type Task = [value: unknown, expected: Shape, actual: Shape | undefined];

/** The defined properties of an object that a type carries, each with its value and its type. */
type Carried = Map<unknown, [unknown, Shape]>;

/**
 * Decides whether an object that was written or read as one type may also stand where another is
 * expected. It must be what that type would have made of it: valid there, with the same properties,
 * and unchanged by its conversions, defaults and factories. Each pair is looked at once.
 */
export class Fit {
  readonly #seen = new Map<Shape, Set<unknown>>();
  readonly #inJson = new Set<unknown>();
  readonly #scratch: Scratch;
  #work: Task[] = [];
  /** Whether an object may have more properties than a place inside its own type declares. */
  narrowBackReferences = false;

  constructor(
    readonly schema: Catalog,
    readonly direction: 'write' | 'read',
    /** The shape that a shared object was written or read as. */
    readonly shapeOf: (value: unknown) => Shape | undefined,
    /** Given if the user's code may have changed objects since. It says whether one has gained nothing. */
    readonly intact?: (value: object, shape: StructShape) => boolean,
  ) {
    this.#scratch = new Scratch(schema);
  }

  test(value: unknown, expected: Shape, actual: Shape | undefined): boolean {
    this.#work = [[value, expected, actual]];
    try {
      for (let task; (task = this.#work.pop());) if (!this.#step(...task)) return false;
    } catch {
      return false;
    }
    return true;
  }

  #also(value: unknown, expected: Shape | undefined, actual?: Shape): boolean {
    return expected !== undefined && this.#work.push([value, expected, actual]) > 0;
  }

  #step(value: unknown, shape: Shape, declared: Shape | undefined): boolean {
    const actual = this.#exact(value, this.shapeOf(value) ?? declared);
    if (actual && sameType(actual, shape) && !this.intact) return true;
    if (isObject(value)) {
      const seen = this.#seen.get(shape) ?? new Set();
      if (seen.has(value)) return true;
      this.#seen.set(shape, seen.add(value));
      const subclass = this.#subclass(value, shape);
      if (subclass) return this.#also(value, subclass, actual);
    }
    switch (shape.kind) {
      case 'scalar':
        return shape.type === 'integer' ? Number.isSafeInteger(value) : typeof value === shape.type;
      case 'enum':
        return shape.written.has(value);
      case 'optional':
        return value === shape.empty || this.#also(value, shape.base, actual);
      case 'union':
        if (shape.relation) return this.#isRelated(value, shape, declared);
        return this.#also(value, shape.byValue(value), actual);
      case 'check':
        if (this.direction === 'read' || !shape.on) shape.assert(value);
        return this.#also(value, shape.base, actual);
      case 'convert':
        return this.#conversionFits(value, shape, actual);
      case 'any':
        return (
          !isObject(value) ||
          this.direction === 'read' ||
          this.#also(value, this.schema.shapeOf(value), actual)
        );
      case 'json':
        return this.#isJsonTree(value);
      case 'list':
        return this.#listFits(value, shape, actual);
      case 'struct':
        return this.#isOwn(value, shape, actual) && this.#structFits(value, shape, actual);
    }
  }

  /** A record may be a stub or a lookup's answer, so only a relation like this one can vouch for it. */
  #isRelated(value: unknown, shape: UnionShape, declared: Shape | undefined): boolean {
    const first = this.intact ? this.shapeOf(value) : declared;
    const other =
      first && (relationOf(first)?.origin ?? (this.intact && this.#exact(value, first)));
    const { origin } = shape.relation!;
    if (!other || (!this.intact && !sameType(innermost(first), shape))) return false;
    return sameType(other, origin) || this.schema.subtype(origin, other.name) === other;
  }

  /** Another instance will do if it comes back as the same kind of object from either place. */
  #isOwn(value: unknown, shape: StructShape, actual: Shape | undefined): value is object {
    if (isOwn(value, shape)) return true;
    const alikeKinds =
      actual?.kind === 'struct' &&
      actual.class === shape.class &&
      actual.dictionary === shape.dictionary;
    return alikeKinds && takes(value, shape, this.schema);
  }

  /** The shape that made a value, where `shape` was declared. */
  #exact(value: unknown, shape: Shape | undefined): Shape | undefined {
    if (shape?.kind === 'optional' && value === shape.empty) return shape;
    if (shape?.kind === 'optional' || shape?.kind === 'check')
      return this.#exact(value, shape.base);
    if (shape?.kind === 'union')
      return shape.relation ? shape : this.#exact(value, shape.byValue(value));
    if (!shape || !isObject(value)) return shape;
    return shape.kind === 'any'
      ? this.schema.shapeOf(value)
      : (this.#subclass(value, shape) ?? shape);
  }

  #subclass(value: object, shape: Shape): Shape | undefined {
    const own = shape.class && shape.kind !== 'enum' ? this.schema.shapeOf(value) : undefined;
    return isSubclass(own?.class, shape.class) ? this.schema.subclassIn(shape, own!) : undefined;
  }

  #conversionFits(value: unknown, shape: ConvertShape, actual: Shape | undefined): boolean {
    const first = actual?.kind === 'convert' ? actual : undefined;
    // Only the context can vouch for an object that lives outside the document.
    const finder = this.intact ? (this.shapeOf(value) as ConvertShape | undefined) : first;
    if (shape.lookup) return finder?.lookup === shape.lookup && (shape.to(value), true);
    if (shape.class && !(value instanceof shape.class || shape.is?.(value))) return false;
    const base = shape.to(value);
    if (first && sameCode(shape.from, first.from) && this.intact)
      return this.#also(base, shape.base, first.base);
    const again = shape.from(isScalar(shape) ? base : this.#scratch.copy(base));
    const same =
      alike(again, value, this.#scratch.originalOf) &&
      (!isScalar(shape) || alike(shape.to(again), base));
    return same && this.#also(base, shape.base);
  }

  /** Whether a value is JSON data in which nothing is shared, as passed-through JSON always is. */
  #isJsonTree(root: unknown): boolean {
    const work = [root];
    for (const value of work) {
      if (isWireScalar(value)) continue;
      if (this.#inJson.has(value) || !(isPlain(value) || isPlainArray(value))) return false;
      this.#inJson.add(value);
      for (const child of Object.values(value)) work.push(child);
    }
    return true;
  }

  #listFits(value: unknown, shape: ListShape, actual: Shape | undefined): boolean {
    const own = shape.class ? isExactly(value, shape.class.prototype) : isPlainArray(value);
    // A library's collection comes back as what its first place declares.
    const asFirst =
      actual?.kind === 'list' && !actual.builtIn && !shape.builtIn && actual.class === shape.class;
    if (!own && !asFirst) return false;
    const members = [...(value as Iterable<unknown>)];
    const positional = shape.collection === 'tuple' || shape.collection === 'entry';
    if (positional && members.length !== shape.items.length) return false;
    members.forEach((member, index) => {
      const first = actual?.kind === 'list' ? itemAt(actual, index) : entryOf(actual);
      this.#also(member, itemAt(shape, index), first);
    });
    return true;
  }

  #structFits(value: object, shape: StructShape, actual: Shape | undefined): boolean {
    const first = actual?.kind === 'struct' ? actual : undefined;
    if (this.intact && !this.intact(value, shape)) return false;
    const expected = this.#carried(value, shape);
    const carried = first ? this.#carried(value, first) : visible(value, actual);
    const same = carried.size === expected.size && servicesOf(shape) === servicesOf(first);
    if (!same && !this.#isBackReference(shape, first, carried, expected)) return false;
    if (shape.afterDecode && !sameCode(shape.afterDecode, first?.afterDecode)) return false;
    // The place would have taken the other type's data for its own first version.
    if (shape.versions && first && !first.builtIn && !first.versions) return false;
    for (const { property, optional, default: initial, shape: type } of this.#slots(shape)) {
      if (expected.has(property)) continue;
      if (initial && !first?.slots.some((slot) => slot.property === property && slot.default))
        return false;
      if (!optional) this.#also(undefined, type);
    }
    for (const [key, [item, type]] of expected) {
      if (!carried.has(key)) return false;
      if (item !== undefined || !this.intact) this.#also(item, type, carried.get(key)![1]);
      if (!shape.key) continue;
      const firstKey =
        actual?.kind === 'list' ? (actual.items[0] as ListShape).items[0] : first?.key;
      this.#also(shape.dictionary ? key : keyValue(key as string, shape.key), shape.key, firstKey);
    }
    return sameBuilder(shape, first) || this.#rebuilds(value, shape, expected);
  }

  /** Such a place would only have ignored the other properties, so it may hold the whole object. */
  #isBackReference(
    shape: StructShape,
    first: StructShape | undefined,
    carried: Carried,
    expected: Carried,
  ): boolean {
    if (!this.narrowBackReferences || !first || shape.unknownKeys === 'refuse') return false;
    const withholds = (property: string): boolean =>
      carried.has(property) && !expected.has(property);
    if ([...shape.declared].some(withholds)) return false;
    return servicesOf(shape) === '[]' && reaches(first, (each) => each === shape);
  }

  /** Whether a type's own factory and setters take an object's properties, and leave them as they are. */
  #rebuilds(value: object, shape: StructShape, properties: Carried): boolean {
    const { create, allocate } = shape;
    const target = create
      ? {}
      : (allocate?.() ?? (Object.create(Reflect.getPrototypeOf(value)) as object));
    const slots = this.#slots(shape).filter(({ property }) => properties.has(property));
    for (const slot of slots) {
      const [item] = properties.get(slot.property)!;
      const given = slot.role === 'combined' ? { ...value } : item;
      storer(slot, shape, !!create)(target, this.#scratch.copy(given));
    }
    const built = (create ? create(target as Bag) : target) as object;
    return slots.every((slot) => {
      // A discriminator has one value, whatever its setter does with it.
      const fixed = slot.shape.kind === 'enum' && slot.shape.written.size === 1;
      if (fixed || slot.role === 'combined') return true;
      return alike(
        getSlot(built, slot, shape),
        getSlot(value, slot, shape),
        this.#scratch.originalOf,
      );
    });
  }

  #slots({ slots }: StructShape): Slot[] {
    const excluded = this.direction === 'write' ? 'writeOnly' : 'readOnly';
    return slots.filter(
      (slot) => !slot[excluded] && slot.role !== 'constant' && slot.role !== 'service',
    );
  }

  #carried(value: object, shape: StructShape): Carried {
    const carried: Carried = new Map();
    for (const slot of this.#slots(shape)) {
      const item = getSlot(value, slot, shape);
      // What only a setter has taken cannot be seen, but it is there.
      const unseen = this.direction === 'read' && slot.set && !slot.get && slot.writeOnly;
      if (item !== undefined || unseen) carried.set(slot.property, [item, slot.shape]);
    }
    if (!shape.rest) return carried;
    for (const [key, item] of entriesOf(value)) {
      if (item !== undefined && !shape.declared.has(key as string))
        carried.set(key, [item, shape.rest]);
    }
    return carried;
  }
}

/** The properties of an object that no struct has made. */
function visible(value: object, actual: Shape | undefined): Carried {
  const pair = actual?.kind === 'list' ? (actual.items[0] as ListShape) : undefined;
  const defined = entriesOf(value).filter(([, item]) => item !== undefined);
  return new Map(defined.map(([key, item]) => [key, [item, pair?.items[1] as Shape]]));
}

function entriesOf(value: object): [unknown, unknown][] {
  return isMapLike(value) ? [...value] : Object.entries(value as Bag);
}

/** The shape of a dictionary's entry, as a Map has it. */
function entryOf(shape: Shape | undefined): Shape | undefined {
  if (shape?.kind !== 'struct' || !shape.dictionary) return undefined;
  return { kind: 'list', collection: 'entry', items: [shape.key!, shape.rest!] };
}

function isPlainArray(value: unknown): value is unknown[] {
  return isExactly(value, Array.prototype) && isDense(value as unknown[]);
}

function servicesOf(shape: StructShape | undefined): string {
  const services = shape?.slots.filter(({ role }) => role === 'service') ?? [];
  return JSON.stringify(services.map(({ property, name }) => [property, name]).sort());
}

/** Whether a type would run none of the user's code that the first has not run. */
function sameBuilder({ create, slots }: StructShape, first: StructShape | undefined): boolean {
  if (create) return create === first?.create;
  return slots.every(({ set }) => !set || first?.slots.some((slot) => slot.set === set));
}

/** Reports a reference to an object of the wrong type. */
export function misfit(walk: Walk, expected: Shape, actual: Shape): Missing {
  const [wanted, got] = [label(expected), label(actual)];
  const reason = `Expected ${wanted}, got a reference to ${got === wanted ? 'another kind of ' : ''}${got}`;
  const fix = 'A shared object must suit every place that holds it.';
  return walk.fail('reference_mismatch', reason, fix);
}
