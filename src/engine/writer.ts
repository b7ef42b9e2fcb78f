import type { Bag, Shape } from '../shapes/shape.js';
import type { Linker } from './link.js';
import type { Place } from './place.js';
import { FAILED, Walk } from './walk.js';

/** A JSON object or array under construction. */
export type Container = Bag | unknown[];

/** How to write one kind of container, in two steps, so that it can be referred to in between. */
export interface Emitter {
  readonly shape: Shape;
  /** An object's first key is `$id: undefined`, to be filled in if it is reached again. */
  blank(tag?: boolean, value?: unknown): Container;
  fill(value: never, wire: never, writer: Writer): void;
}

/** Metadata that a container could not take in place. `finish` applies it. */
export interface Patch {
  $id?: string;
  $type?: string;
  /** It stands for its `$value` unless it is shared. */
  box?: boolean;
}

/** Orders the members of a Set or a Map. */
export type Sort = (members: unknown[], keyShape: Shape, isMap: boolean) => void;

/** A place that has reached an object, which was `first` written under another type. */
export interface Conflict {
  readonly first: Shape;
  readonly place: Place;
}

interface Copy {
  readonly emitter: Emitter;
  readonly tag: boolean | undefined;
  readonly wire: unknown;
  readonly size: number;
  readonly height: number;
}

/**
 * Writes each object once and refers to it afterwards, as long as the graph stays within `ceiling`
 * levels. Beyond that it gives up.
 */
export class Writer extends Walk {
  /** The index of each object met, in the next three. A record per object would burden the collector. */
  readonly seen = new Map<unknown, number | undefined>();
  readonly wires: Container[] = [];
  readonly shapes: Shape[] = [];
  /** The one `{ $ref }` that all later places share. */
  readonly #references: (Bag | undefined)[] = [];
  readonly patches = new Map<unknown, Patch>();
  /** The wire objects of immutables that hold other objects. */
  declare rigid?: Map<unknown, { name: string; place: Place }>;
  /** The wire object of each id, less one. */
  readonly targets: Container[] = [];
  /** Objects that were reached again under another type, by that type. */
  declare conflicts?: Map<Shape, Map<unknown, Conflict>>;
  /** Wire objects with an integer key, which JavaScript lists before `$id`. */
  readonly numbered: Bag[] = [];
  /** A lower bound on the size of the text so far. */
  size = 0;
  deepest = 0;
  irregular = false;
  /** Counts the places that define an identity or refer to one. */
  #identities = 0;
  #copies: Map<unknown, Copy> | undefined;

  constructor(
    linker: Linker,
    readonly ceiling: number,
    /** If set, keys are sorted too. */
    readonly sort?: Sort,
  ) {
    super(linker);
  }

  /** Writes the whole graph. */
  root(value: unknown, shape: Shape): unknown {
    try {
      return this.linker.link(shape).write(value, this);
    } catch (error) {
      return this.caught(error);
    }
  }

  /** Writes an object that has identity. */
  visit(value: unknown, emitter: Emitter, tag?: boolean): unknown {
    const { shape } = emitter;
    const index = this.seen.get(value);
    if (index !== undefined) return this.revisit(index, value, shape, tag);
    const wire = emitter.blank(tag, value);
    this.file(value, wire, shape);
    this.#identities++;
    return this.enter(value, emitter, wire);
  }

  protected file(value: unknown, wire: Container, shape: Shape): void {
    this.seen.set(value, this.wires.push(wire) - 1);
    this.shapes.push(shape);
    this.#references.push(undefined);
  }

  /** Writes a value in place. */
  inPlace(value: unknown, emitter: Emitter, tag?: boolean): unknown {
    return this.enter(value, emitter, emitter.blank(tag));
  }

  /**
   * Writes a value of a type that can contain itself, and so can be deep, cyclic or vast. If no
   * identity was involved in an earlier occurrence, its wire data is used again. A graph that doubles
   * at each level then meets the size limit without being built.
   */
  recursive(value: unknown, emitter: Emitter, tag?: boolean, wire = emitter.blank(tag)): unknown {
    const { depth, deepest, size } = this;
    const identities = this.#identities;
    const earlier = (this.#copies ??= new Map<unknown, Copy>()).get(value);
    if (
      earlier?.emitter === emitter &&
      earlier.tag === tag &&
      depth + earlier.height <= this.ceiling
    ) {
      this.deepest = Math.max(deepest, depth + earlier.height);
      return this.grow(earlier.size) ?? earlier.wire;
    }
    this.deepest = depth;
    const result = this.enter(value, emitter, wire);
    if (!this.halted && identities === this.#identities) {
      const height = this.deepest - depth;
      this.#copies.set(value, { emitter, tag, wire: result, size: this.size - size, height });
    }
    this.deepest = Math.max(deepest, this.deepest);
    return result;
  }

  /** Fills a container one level down. */
  enter(value: unknown, emitter: Emitter, wire: Container): unknown {
    const depth = this.depth + 1;
    if (depth > this.deepest) this.deepest = depth;
    if (depth > this.ceiling) return this.exceed('maxDepth');
    if (this.grow(2)) return FAILED;
    this.depth = depth;
    emitter.fill(value as never, wire as never, this);
    this.depth = depth - 1;
    return wire;
  }

  /** Adds to the size of the text, and gives up if that passes the limit. */
  grow(size: number): typeof FAILED | undefined {
    return (this.size += size) > this.limits.maxSize ? this.exceed('maxSize') : undefined;
  }

  protected revisit(index: number, value: unknown, shape: Shape, tag?: boolean): unknown {
    if (tag || this.shapes[index] !== shape)
      this.linker.revisited?.(this, value, index, shape, tag);
    this.#identities++;
    this.size += 12;
    return (this.#references[index] ??= this.refer(this.wires[index]));
  }

  /** A reference to a container, which gets an id if it has none. */
  protected refer(wire: Container): Bag {
    const holder = Array.isArray(wire) ? this.patch(wire) : wire;
    return { $ref: (holder.$id ??= String(this.targets.push(wire))) };
  }

  patch(wire: unknown): Patch {
    let patch = this.patches.get(wire);
    if (!patch) this.patches.set(wire, (patch = {}));
    return patch;
  }
}
