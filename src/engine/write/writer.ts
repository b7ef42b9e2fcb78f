import type { Limits } from '../../limits.js';
import type { Bag, Shape } from '../../shapes/shape.js';
import type { Place } from '../place.js';
import { FAILED, type Missing, Walk } from '../walk.js';
import { type Container, Identities, type Identity } from './identities.js';

/** Makes wire data of a value. `tag` asks for `$type`, as the declared type does not determine it. */
export type Write = (value: unknown, writer: Writer, tag?: boolean) => unknown;

/** How to write one kind of container, in two steps, so that it can be referred to in between. */
export interface Emitter {
  readonly shape: Shape;
  /** An object's first key is `$id: undefined`, to be filled in if it is reached again. */
  blank(tag?: boolean, value?: unknown): Container;
  fill(value: never, wire: never, writer: Writer): void;
}

/** Metadata that a container could not take in place. `finish` adds it. */
export interface Amendment {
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

/** Up to this size of text, writing a value again costs less than remembering every value. */
const SMALL = 2 ** 14;

/**
 * Writes each object once and refers to it afterwards, as long as the graph stays within `ceiling`
 * levels. Beyond that it gives up.
 */
export class Writer extends Walk {
  seen = new Identities();
  /** The wire object of each id, less one. */
  readonly targets: Container[] = [];
  amendments: Map<unknown, Amendment> | undefined = undefined;
  /** Objects that were reached again under another type, by that type. */
  conflicts: Map<Shape, Map<unknown, Conflict>> | undefined = undefined;
  /** The wire objects of immutables that may lie on a cycle which nothing can build. */
  immutables: Map<unknown, { shape: Shape; place: Place }> | undefined = undefined;
  /** Wire objects with an integer key, which JavaScript lists before `$id`. */
  numbered: Bag[] | undefined = undefined;
  /** Whether there is a -0, which `JSON.stringify` would misspell. */
  negativeZero = false;
  /** A lower bound on the size of the text so far. */
  size = 0;
  /** The nesting of the document here, and the most that it has been. */
  level = 0;
  deepest = 0;
  /** Counts the places that define an identity or refer to one. */
  #identities = 0;
  #copies: Map<unknown, Copy> | undefined = undefined;

  constructor(
    limits: Limits,
    readonly ceiling: number,
    /** If set, keys are sorted too. */
    readonly sort?: Sort,
  ) {
    super(limits);
  }

  /** Only containers are counted. Tags and references add levels, so the data may have to be measured. */
  get isNearCeiling(): boolean {
    return this.deepest * 2 + 2 > this.ceiling;
  }

  /** Writes the whole graph. */
  root(value: unknown, write: Write, tag?: boolean): unknown {
    try {
      return write(value, this, tag);
    } catch (error) {
      return this.caught(error);
    }
  }

  /** Writes an object that has identity. */
  visit(value: unknown, emitter: Emitter, tag?: boolean): unknown {
    const known = this.seen.find(value);
    if (known !== undefined) return this.revisit(known, emitter.shape, tag);
    const wire = emitter.blank(tag, value);
    this.seen.add(value, wire, emitter.shape);
    this.#identities++;
    return this.enter(value, emitter, wire);
  }

  /** Writes a copy, which refers to nothing outside it, and to which nothing outside refers. */
  apart(value: unknown, write: Write, tag?: boolean): unknown {
    const { seen } = this;
    this.seen = new Identities();
    try {
      return write(value, this, tag);
    } finally {
      this.seen = seen;
    }
  }

  /** Writes a value in place. */
  inPlace(value: unknown, emitter: Emitter, tag?: boolean): unknown {
    return this.enter(value, emitter, emitter.blank(tag));
  }

  /** Writes a value that has no container of its own, since a conversion turns it into another. */
  converted(value: unknown, _shape: Shape, write: Write): unknown {
    return write(value, this);
  }

  /**
   * Writes a value of a type that can contain itself, and so can be deep, cyclic or vast. If no
   * identity was involved in an earlier occurrence, its wire data is used again. A graph that doubles
   * at each level then meets the size limit without being built.
   */
  recursive(value: unknown, emitter: Emitter, tag?: boolean, wire = emitter.blank(tag)): unknown {
    const { level, deepest, size } = this;
    const identities = this.#identities;
    const earlier = this.#copies?.get(value);
    if (
      earlier?.emitter === emitter &&
      earlier.tag === tag &&
      level + earlier.height <= this.ceiling
    ) {
      this.deepest = Math.max(deepest, level + earlier.height);
      return this.grow(earlier.size) ?? earlier.wire;
    }
    this.deepest = level;
    const result = this.enter(value, emitter, wire);
    // A value that has an issue is remembered too, so that the issue is reported once.
    if (!this.halted && identities === this.#identities && (this.size > SMALL || this.issues)) {
      const height = this.deepest - level;
      (this.#copies ??= new Map()).set(value, {
        emitter,
        tag,
        wire: result,
        size: this.size - size,
        height,
      });
    }
    this.deepest = Math.max(deepest, this.deepest);
    return result;
  }

  /** Fills a container one level down. */
  enter(value: unknown, emitter: Emitter, wire: Container): unknown {
    const level = this.level + 1;
    if (level > this.deepest) this.deepest = level;
    if (level > this.ceiling) return this.exceed('maxDepth');
    if (this.halted || this.grow(2)) return FAILED;
    const depth = this.descend();
    this.level = level;
    try {
      emitter.fill(value as never, wire as never, this);
    } catch (error) {
      this.depth = depth;
      this.caught(error);
    }
    this.depth = depth;
    this.level = level - 1;
    return wire;
  }

  /** Adds to the size of the text, and gives up if that passes the limit. */
  grow(size: number): Missing | undefined {
    return (this.size += size) > this.limits.maxSize ? this.exceed('maxSize') : undefined;
  }

  protected revisit(known: Identity, shape: Shape, tag?: boolean): unknown {
    const { shape: first, wire } = known;
    if (tag && first.class && first.kind !== 'list') {
      // A reader may skip the place that defines it, and then has only this place's type to go by.
      if ((wire as Bag).$type === undefined) this.amend(wire).$type = first.name;
    }
    if (first !== shape) this.#noteConflict(known, shape);
    this.#identities++;
    this.size += 12;
    return (known.reference ??= this.refer(wire));
  }

  #noteConflict({ value, wire, shape: first }: Identity, shape: Shape): void {
    // What was written under `any` says so, for a reader that comes to it from the other place.
    if (first.builtIn && !first.name)
      this.amend(wire).$type = first.kind === 'list' ? 'Array' : 'Object';
    const conflicts = (this.conflicts ??= new Map<Shape, Map<unknown, Conflict>>());
    if (!conflicts.has(shape)) conflicts.set(shape, new Map());
    const values = conflicts.get(shape)!;
    if (!values.has(value)) values.set(value, { first, place: this.here() });
  }

  /** Notes the open container as that of an immutable which can hold its own kind. */
  noteImmutable(wire: Bag, shape: Shape): void {
    (this.immutables ??= new Map()).set(wire, { shape, place: this.container() });
  }

  /** A reference to a container, which gets an id if it has none. */
  protected refer(wire: Container): Bag {
    const holder = Array.isArray(wire) ? this.amend(wire) : wire;
    return { $ref: (holder.$id ??= String(this.targets.push(wire))) };
  }

  amend(wire: unknown): Amendment {
    const amendments = (this.amendments ??= new Map<unknown, Amendment>());
    let amendment = amendments.get(wire);
    if (!amendment) amendments.set(wire, (amendment = {}));
    return amendment;
  }
}
