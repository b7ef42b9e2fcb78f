import { documentIssue, EncodeError } from '../../errors.js';
import type { Limits } from '../../limits.js';
import type { Catalog } from '../../shapes/catalog.js';
import { innermost, isEntity, label, reaches } from '../../shapes/inspect.js';
import { getOwn } from '../../shapes/keys.js';
import { findProperty } from '../../shapes/prototypes.js';
import type { Bag, Shape, Slot, StructShape } from '../../shapes/shape.js';
import type { Link } from '../link.js';
import { getSlot, unspread } from '../links/struct/slots.js';
import { wireSource } from '../read/source.js';
import { alike } from './alike.js';
import { TypedEngine } from './engine.js';

/** What cloning needs to know of a schema. */
export interface CloningSchema extends Catalog {
  readonly any: Shape;
  isBuiltIn(shape: Shape): boolean;
}

/** Clones by writing and reading every field. */
export class Cloner {
  readonly #engine: TypedEngine<CloningSchema>;
  /** Of the clone under way: the values that it shares with its original, and what its getters must give. */
  #shared: unknown[] = [];
  #computed: [owner: object, shape: StructShape, slot: Slot, value: unknown][] = [];

  constructor(schema: CloningSchema, limits: Limits, compile: boolean) {
    this.#engine = new TypedEngine(schema, limits, {
      compile,
      keepsCopies: true,
      override: (shape) => (this.#isShared(shape) ? this.#byIndex(shape) : undefined),
      slots: (shape) => shape.slots.flatMap((slot) => this.#slotsFor(unspread(slot), shape)),
    });
  }

  clone(value: unknown, shape: Shape, context: unknown): unknown {
    const outer = [this.#shared, this.#computed] as const;
    [this.#shared, this.#computed] = [[], []];
    try {
      const { wire } = this.#engine.encode(value, shape, {}, {});
      const clone = this.#engine.decode(wireSource(wire), shape, { context });
      for (const [owner, type, slot, expected] of this.#computed) {
        if (alike(getSlot(owner, slot, type), expected)) continue;
        const message = `Cannot clone ${label(type)}.${slot.property} at $: it has no setter, and the clone computes another value. Give the field "set", or the type "create".`;
        throw new EncodeError(documentIssue('invalid_value', message));
      }
      return clone;
    } finally {
      [this.#shared, this.#computed] = outer;
    }
  }

  /** A field that cannot be assigned is left for the clone to compute. */
  #slotsFor(slot: Slot, shape: StructShape): Slot[] {
    const { property } = slot;
    if (slot.role !== 'property' || slot.set || shape.create) return [slot];
    const inherited = shape.class && findProperty(shape.class.prototype, property);
    if (inherited?.set) return [slot];
    const set = (owner: object, value: unknown): void =>
      void this.#computed.push([owner, shape, slot, value]);
    if (inherited?.get) return [{ ...slot, set }];
    if (!slot.outputOnly) return [slot];
    // Its `get` may show a property in another form, or stand for no property at all.
    const stored = (owner: object, asShown: boolean): unknown => {
      const own = getOwn(owner, property);
      return own !== undefined && alike(own, slot.get!(owner)) === asShown ? own : undefined;
    };
    const { any } = this.#engine.schema;
    const assign = (owner: object, value: unknown): void => {
      if (value !== undefined) (owner as Bag)[property] = value;
    };
    const other = { name: `stored ${property}`, aliases: [], shape: any };
    return [
      { ...slot, set: assign, get: (owner) => stored(owner, true) },
      { ...slot, ...other, set: assign, get: (owner) => stored(owner, false) },
    ];
  }

  /** What lives outside the graph, and a user's immutable value unless it may hold an entity. */
  #isShared(shape: Shape): boolean {
    if (shape.kind === 'convert' && shape.lookup) return true;
    if (!('identity' in shape) || shape.identity || !shape.class) return false;
    if (this.#engine.schema.isBuiltIn(shape)) return false;
    if (shape.kind === 'struct' && shape.abstract) return false;
    const form = innermost(shape);
    if (form.kind === 'struct' && form.inline) return false;
    if (shape.name === 'Date' || shape.class === Set) return false;
    return !reaches(shape, (each) => each.kind === 'any' || isEntity(each));
  }

  #byIndex({ name }: Shape): Link {
    return {
      write: (value) => ({ $type: name, $value: this.#shared.push(value) - 1 }),
      read: (wire) => this.#shared[(wire as Bag).$value as number],
    };
  }
}
