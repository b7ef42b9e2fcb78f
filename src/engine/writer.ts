import type { Bag, Shape } from '../shapes/shape.js';
import type { Limits } from '../limits.js';
import type { Linker } from './link.js';
import type { Place } from './place.js';
import { FAILED, Walk } from './walk.js';

/** A JSON object or array under construction. */
export type Container = Bag | unknown[];

/** How to write one kind of container, in two steps, so that it can be referred to in between. */
export interface Emitter {
  readonly shape: Shape;
  /** An object's first key is `$id: undefined`, to be filled in if it is reached again. */
  blank(tag?: boolean): Container;
  fill(value: never, wire: never, writer: Writer): void;
}

/** Metadata that a container could not take in place. `finish` applies it. */
export interface Patch {
  id?: string;
  type?: string;
  /** It stands for its `$value` unless it is shared. */
  box?: boolean;
}

/** What one call asks of the writer. */
export interface WriteSettings {
  readonly linker: Linker;
  readonly limits: Limits;
  /** Orders the members of Sets and Maps. Keys are then sorted too. */
  readonly sort?: (members: unknown[], keyShape: Shape, isMap: boolean) => void;
}

/** The writer's counters before a value. */
interface Start {
  readonly deepest: number;
  readonly size: number;
  readonly identities: number;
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
 * levels. Beyond that it stops, with `overflowed` set.
 */
export class Writer extends Walk {
  /** The index in `wires` and `emitters` of each object met. */
  readonly seen = new Map<unknown, number>();
  readonly wires: Container[] = [];
  readonly emitters: Emitter[] = [];
  readonly patches = new Map<unknown, Patch>();
  /** Passed-through JSON. */
  readonly foreign = new Set<unknown>();
  /** The wire objects of immutables that hold other objects. */
  readonly rigid = new Map<unknown, { name: string; place: Place }>();
  /** The wire object of each id, less one. */
  readonly targets: Container[] = [];
  /** Objects that were reached again under another type. */
  readonly conflicts: { value: unknown; first: Shape; shape: Shape; place: Place }[] = [];
  /** What each conversion with identity made of each object. */
  readonly converted = new Map<Shape, Map<unknown, unknown>>();
  /** Wire objects with an integer key, which JavaScript lists before `$id`. */
  readonly numbered: Bag[] = [];
  /** A lower bound on the size of the text so far. */
  size = 0;
  deepest = 0;
  overflowed = false;
  irregular = false;
  protected references = 0;
  readonly #copies = new Map<unknown, Copy>();
  #checked: Map<Shape, Set<unknown>> | undefined;

  constructor(
    readonly settings: WriteSettings,
    readonly ceiling: number,
    /** Whether to go deeper is an issue, rather than a reason to start again. */
    readonly strict = false,
  ) {
    super(settings.limits);
  }

  /** Writes the whole graph. */
  root(value: unknown, shape: Shape): unknown {
    return this.settings.linker.link(shape).write(value, this);
  }

  /** Writes an object that has identity. */
  visit(value: unknown, emitter: Emitter, tag?: boolean): unknown {
    const index = this.seen.get(value);
    if (index !== undefined) return this.revisit(index, value, emitter, tag);
    const wire = emitter.blank(tag);
    this.seen.set(value, this.wires.length);
    this.wires.push(wire);
    this.emitters.push(emitter);
    return this.enter(value, emitter, wire);
  }

  /** Writes a value in place. */
  inPlace(value: unknown, emitter: Emitter, tag?: boolean): unknown {
    return this.enter(value, emitter, emitter.blank(tag));
  }

  /** Writes a value of a type that can contain itself, and so can be deep, cyclic or vast. */
  recursive(value: unknown, emitter: Emitter, tag?: boolean): unknown {
    const earlier = this.reuse(value, emitter, tag);
    if (earlier) return earlier;
    const start = this.begin();
    return this.remember(
      start,
      value,
      emitter,
      tag,
      this.enter(value, emitter, emitter.blank(tag)),
    );
  }

  /** Fills a container one level down. */
  enter(value: unknown, emitter: Emitter, wire: Container): unknown {
    const depth = this.depth + 1;
    if (depth > this.deepest) this.deepest = depth;
    if (depth > this.ceiling) return this.#overflow();
    if ((this.size += 2) > this.limits.maxSize) return this.exceed('maxSize');
    this.depth = depth;
    emitter.fill(value as never, wire as never, this);
    this.depth = depth - 1;
    return wire;
  }

  #overflow(): unknown {
    if (this.strict) return this.exceed('maxDepth');
    this.overflowed = this.halted = true;
    this.here();
    return FAILED;
  }

  /**
   * The wire data of an earlier occurrence, if no identity was involved in it. A graph that doubles at
   * each level then meets the size limit without being built.
   */
  protected reuse(value: unknown, emitter: Emitter, tag: boolean | undefined): unknown {
    const earlier = this.#copies.get(value);
    if (earlier?.emitter !== emitter || earlier.tag !== tag) return undefined;
    if (this.depth + earlier.height > this.ceiling) return undefined;
    this.deepest = Math.max(this.deepest, this.depth + earlier.height);
    return (this.size += earlier.size) > this.limits.maxSize
      ? this.exceed('maxSize')
      : earlier.wire;
  }

  /** `begin` and `remember` go around a write. A callback would cost stack at every level. */
  protected begin(): Start {
    const start = {
      deepest: this.deepest,
      size: this.size,
      identities: this.references + this.wires.length,
    };
    this.deepest = this.depth;
    return start;
  }

  protected remember(
    start: Start,
    value: unknown,
    emitter: Emitter,
    tag: boolean | undefined,
    wire: unknown,
  ): unknown {
    if (!this.halted && start.identities === this.references + this.wires.length) {
      const height = this.deepest - this.depth;
      this.#copies.set(value, { emitter, tag, wire, size: this.size - start.size, height });
    }
    this.deepest = Math.max(start.deepest, this.deepest);
    return wire;
  }

  protected revisit(index: number, value: unknown, emitter: Emitter, tag?: boolean): unknown {
    const wire = this.wires[index];
    const first = this.emitters[index].shape;
    const { shape } = emitter;
    // A reader may skip the place that defines it, and then has only this place's type to go by.
    if (tag && first.class && (wire as Bag).$type === undefined && first.kind !== 'list') {
      this.patch(wire).type = first.name;
    }
    if (first !== shape) this.#conflict(value, first, shape, wire);
    return this.refer(wire);
  }

  #conflict(value: unknown, first: Shape, shape: Shape, wire: Container): void {
    const { schema } = this.settings.linker;
    const { array, object } = schema.registry.builtIns;
    if (first === schema.shape(array)) this.patch(wire).type = 'Array';
    if (first === schema.shape(object)) this.patch(wire).type = 'Object';
    const checked = (this.#checked ??= new Map<Shape, Set<unknown>>());
    const values = checked.get(shape) ?? new Set();
    if (values.has(value)) return;
    checked.set(shape, values.add(value));
    this.conflicts.push({ value, first, shape, place: this.here() });
  }

  /** A reference to a container, which gets an id if it has none. */
  protected refer(wire: Container): Bag {
    this.references++;
    this.size += 12;
    if (Array.isArray(wire)) return { $ref: (this.patch(wire).id ??= this.#newId(wire)) };
    return { $ref: (wire.$id ??= this.#newId(wire)) };
  }

  #newId(wire: Container): string {
    return String(this.targets.push(wire));
  }

  patch(wire: unknown): Patch {
    let patch = this.patches.get(wire);
    if (!patch) this.patches.set(wire, (patch = {}));
    return patch;
  }
}
