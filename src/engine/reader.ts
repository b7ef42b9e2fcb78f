import type { Bag, ConvertShape, Shape } from '../shapes/shape.js';
import { quote } from '../errors.js';
import { Entry } from './entry.js';
import type { Linker } from './link.js';
import { Pending } from './pending.js';
import type { Place } from './place.js';
import { FAILED, Walk } from './walk.js';

/** A business key that the context has yet to turn into an object. */
export interface Lookup {
  readonly shape: ConvertShape;
  readonly key: unknown;
  readonly result: Pending;
}

/** The state of reading one document: its ids, and the work that has been put off. */
export class Reader extends Walk {
  readonly entries = new Map<string, Entry>();
  /** Entries that were used before their definition, or under another type. */
  readonly doubtful: Entry[] = [];
  readonly tasks: Pending[] = [];
  /** The unfinished work under the values read so far, outermost only. */
  readonly trail: Pending[] = [];
  readonly lookups: Lookup[] = [];
  /** Checks to run on the finished graph, and then hooks. */
  readonly checks: [Place, () => unknown][] = [];
  readonly hooks: [Place, () => unknown][] = [];
  /** The depth of the innermost value that a user's factory will build. */
  factoryDepth = -1;
  /** The depth at which containers are put off, so that no document needs a deep stack. */
  ceiling = 0;
  /** Reads one of them. */
  readonly postponed: (() => void)[] = [];

  constructor(
    linker: Linker,
    readonly context?: unknown,
  ) {
    super(linker);
    this.#startAt(0, -1);
  }

  /** Reads `{"$ref": id}` where `shape` is expected. */
  reference(wire: Bag, shape: Shape): unknown {
    const id = wire.$ref;
    if (typeof id !== 'string') return this.#badId('$ref', id);
    for (const key in wire) {
      if (key !== '$ref' && wire[key] !== undefined) {
        return this.fail('invalid_metadata', `Expected nothing beside $ref, got ${quote(key)}`);
      }
    }
    return this.use(this.#entry(id), shape);
  }

  /** The value of an entry, or the entry itself while there is none to hand out. */
  use(entry: Entry, shape: Shape): unknown {
    if (entry.shape !== shape && !(shape.kind === 'any' && entry.shape)) this.#doubt(entry, shape);
    if (entry.ready) {
      if (entry.after.length) this.trail.push(entry);
      if (entry.value === FAILED) this.here();
      return entry.value;
    }
    if (entry.open && entry.depth > this.factoryDepth) return entry.open;
    // A factory lies between an object and this reference to it. It waits, so as not to see the
    // object half filled; only an entity may then be passed to it before the cycle is closed.
    if (entry.open && entry.entity) {
      this.trail.push(entry);
      return entry.open;
    }
    if (this.factoryDepth >= 0) entry.wanted = true;
    this.here();
    this.trail.push(entry);
    return entry;
  }

  #doubt(entry: Entry, shape: Shape): void {
    if (!entry.uses) this.doubtful.push(entry);
    const uses = (entry.uses ??= []);
    if (!uses.some((use) => use.shape === shape)) uses.push({ shape, place: this.here() });
  }

  /**
   * Reads a node that has an `$id`, with `read`. That function gives the entry the object as soon
   * as there is one.
   */
  define(
    wire: Bag,
    shape: Shape,
    read: (wire: never, reader: Reader, entry: Entry) => unknown,
  ): unknown {
    const id = wire.$id;
    if (typeof id !== 'string') return this.#badId('$id', id);
    const entry = this.#entry(id);
    if (entry.wire === wire) return this.use(entry, shape);
    if (entry.shape) return this.duplicate(id);
    entry.shape = shape;
    entry.wire = wire;
    const mark = this.trail.length;
    const value = read(wire as never, this, entry);
    entry.open = undefined;
    return this.#resolve(entry, mark, value);
  }

  /** Stands in for a container at the ceiling, which `read` is given once the stack has unwound. */
  postpone(wire: unknown, read: (wire: never, reader: Reader) => unknown): unknown {
    const { depth, factoryDepth, limits } = this;
    // Measuring now stops cyclic data, which `fromWire` may be handed, before it fans out.
    if (depth <= STRIDE && isDeeper(wire, limits.maxDepth - depth)) return this.exceed('maxDepth');
    if (depth >= limits.maxDepth) return this.exceed('maxDepth');
    const standIn = new Pending();
    const place = this.here();
    this.trail.push(standIn);
    this.postponed.push(() => {
      this.#startAt(depth, factoryDepth);
      this.#resolve(
        standIn,
        this.trail.length,
        this.resume(place, () => read(wire as never, this)),
      );
      this.#startAt(0, -1);
    });
    return standIn;
  }

  #startAt(depth: number, factoryDepth: number): void {
    this.depth = depth;
    this.factoryDepth = factoryDepth;
    this.ceiling = Math.min(depth + STRIDE, this.limits.maxDepth);
  }

  /** Ties a stand-in to what has been read for it since `mark`. */
  #resolve(entry: Pending, mark: number, value: unknown): unknown {
    if (this.trail.length > mark) {
      entry.after = this.trail.splice(mark);
      this.trail.push(entry);
    }
    if (value instanceof Pending) {
      entry.inputs = [value];
      this.tasks.push(entry);
    } else {
      entry.value = value;
      entry.ready = entry.done = true;
    }
    return value;
  }

  #entry(id: string): Entry {
    let entry = this.entries.get(id);
    if (!entry) this.entries.set(id, (entry = new Entry(id)));
    return entry;
  }

  /** Refuses a second definition of an id. */
  duplicate(id: unknown): unknown {
    return this.fail('duplicate_id', `The id ${quote(id)} is defined again`);
  }

  #badId(key: string, id: unknown): unknown {
    return this.fail('invalid_metadata', `Expected a string in ${key}, got ${quote(id)}`);
  }

  /** Puts off a step until `inputs` exist. All unfinished work since `mark` lies inside them. */
  defer(inputs: readonly Pending[], mark: number, step: () => unknown): Pending {
    const task = new Pending();
    task.inputs = inputs;
    task.step = step;
    task.place = this.here();
    if (this.trail.length > mark) task.after = this.trail.splice(mark);
    this.trail.push(task);
    this.tasks.push(task);
    return task;
  }

  /** Takes charge of a child that left a loose place, and stores its value now or later. */
  hold(
    container: Place | undefined,
    key: string | number | undefined,
    value: unknown,
    store: (value: unknown) => void,
  ): Place {
    const place = this.adopt(container, key);
    if (value === FAILED || this.halted) place.failed = true;
    else if (value instanceof Pending) (place.waits ??= []).push([value, store]);
    else store(value);
    return place;
  }

  /**
   * Ends a container whose children were stored under `place`. `complete` gives its value, now or
   * once they all exist.
   */
  close(place: Place | undefined, mark: number, complete: () => unknown): unknown {
    this.loose = place;
    if (place?.failed) return FAILED;
    const waits = place?.waits;
    if (!waits) return complete();
    place.waits = undefined;
    return this.defer(
      waits.map(([input]) => input),
      mark,
      () => {
        for (const [input, store] of waits) store(input.value);
        return complete();
      },
    );
  }
}

function isDeeper(root: unknown, levels: number): boolean {
  const work: [unknown, number][] = [[root, 0]];
  for (let next; (next = work.pop());) {
    const [wire, depth] = next;
    if (depth >= levels) return true;
    for (const child of Object.values(wire as Bag))
      if (child && typeof child === 'object') work.push([child, depth + 1]);
  }
  return false;
}

/** How many levels are read in one go. */
const STRIDE = 100;
