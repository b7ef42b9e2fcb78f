import { quote } from '../errors.js';
import type { Bag, Shape } from '../shapes/shape.js';
import { Entry, type Use } from './entry.js';
import type { Linker } from './link.js';
import { Pending, settled } from './pending.js';
import type { Place } from './place.js';
import type { Source } from './source.js';
import { FAILED, Walk } from './walk.js';

/** How many levels are read in one go. */
const STRIDE = 100;

/**
 * The state of reading one document: its ids, and the work that has been put off. Every built-in
 * container exists before its contents, so what is missing from one is simply stored at the end.
 */
export class Reader extends Walk {
  readonly entries = new Map<string, Entry>();
  /** Entries that were used before their definition, or under another type. */
  readonly doubtful: Entry[] = [];
  /** The depth at which containers are put off, so that no document needs a deep stack. */
  ceiling = Math.min(STRIDE, this.limits.maxDepth);
  /** Each reads one of them. */
  readonly postponed: (() => void)[] = [];
  readonly #closed: [Place, (() => unknown)?][] = [];

  constructor(
    linker: Linker,
    readonly source: Source,
  ) {
    super(linker);
  }

  /** Reads `{"$ref": id}` where `shape` is expected. */
  reference(wire: Bag, shape: Shape): unknown {
    const entry = this.#entry(wire.$ref, '$ref');
    return entry === FAILED ? entry : (this.stray(wire, '$ref') ?? this.use(entry, shape));
  }

  /** Refuses a key that cannot stand beside `content`, and would be lost. */
  stray(wire: Bag, content: string): unknown {
    for (const key in wire) {
      if (key === content || wire[key] === undefined) continue;
      if (content === '$ref' || (key !== '$id' && key !== '$type'))
        return this.fail('invalid_metadata', `Expected no ${quote(key)} beside ${content}`);
    }
    return undefined;
  }

  /** The value of an entry, or the entry itself while there is none to hand out. */
  protected use(entry: Entry, shape: Shape): unknown {
    if (!entry.shape && !entry.uses) {
      entry.uses = [{ shape, place: this.here() }];
      this.doubtful.push(entry);
    }
    const value = entry.ready ? entry.value : (entry.open ?? entry);
    if (value === FAILED || value instanceof Pending) this.here();
    return value;
  }

  /**
   * Reads a node that may have an `$id`, with `read`. That function gives the entry the object as
   * soon as there is one.
   */
  define(
    wire: Bag,
    shape: Shape,
    read: (wire: never, reader: this, entry?: Entry) => unknown,
  ): unknown {
    const id = wire.$id;
    if (id === undefined) return read(wire as never, this);
    const entry = this.#entry(id, '$id');
    if (entry === FAILED) return entry;
    if (entry.wire === wire) return this.use(entry, shape);
    if (entry.shape) return this.duplicate(id);
    entry.shape = shape;
    entry.wire = wire;
    entry.depth = this.depth;
    const mark = this.mark();
    const value = read(wire as never, this, entry);
    entry.open = undefined;
    this.resolve(entry, value, mark);
    return value;
  }

  /** Stands in for a container at the ceiling, which `read` is given once the stack has unwound. */
  postpone(wire: unknown, read: (wire: never, reader: this) => unknown): unknown {
    const { depth } = this;
    // Measuring now stops cyclic data, which `fromWire` or a format may hand over, before it fans out.
    const room = this.limits.maxDepth - depth;
    if (room <= 0 || (depth <= STRIDE && isDeeper(wire, room))) return this.exceed('maxDepth');
    const standIn = new Pending();
    const place = this.here();
    this.postponed.push(() => {
      const mark = this.mark();
      this.#startAt(depth);
      const value = this.resume(place, () => read(wire as never, this));
      this.resolve(standIn, value, mark);
      this.#startAt(0);
    });
    return standIn;
  }

  #startAt(depth: number): void {
    this.depth = depth;
    this.ceiling = Math.min(depth + STRIDE, this.limits.maxDepth);
  }

  /** Gives a stand-in what has been read for it since `mark`. */
  protected resolve(standIn: Pending, value: unknown, mark?: number): void;
  protected resolve(standIn: Pending, value: unknown): void {
    standIn.value = value;
    standIn.ready = true;
  }

  #entry(id: unknown, key: string): Entry | typeof FAILED {
    if (typeof id !== 'string')
      return this.fail('invalid_metadata', `Expected a string in ${key}, got ${quote(id)}`);
    let entry = this.entries.get(id);
    if (!entry) this.entries.set(id, (entry = new Entry(id)));
    return entry;
  }

  /** Refuses a second definition of an id. */
  duplicate(id: unknown): unknown {
    return this.fail('duplicate_id', `The id ${quote(id)} is defined again`);
  }

  /** The use under whose type a definition is about to be read, if no field has led to it. */
  definer(entry: Entry, tag?: unknown): Use;
  definer(entry: Entry): Use {
    return entry.uses![0];
  }

  /** Notes how much unfinished work there is, before the contents of a container are read. */
  mark(): number {
    return 0;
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
   * Ends a container whose children were held under `place`, and returns what stands for it. A Set or
   * a Map is filled by `collect`, once they all exist. `shape` and `entry` say what kind it is.
   */
  close(
    place: Place,
    target: object,
    collect: (() => unknown) | undefined,
    mark: number,
    shape: Shape,
    entry?: Entry,
  ): unknown;
  close(place: Place, target: object, collect?: () => unknown): unknown {
    this.loose = place;
    this.#closed.push([place, collect]);
    return place.failed ? FAILED : target;
  }

  /** Fills in what was missing, now that every definition has been read. */
  settle(): void {
    for (const [place] of this.#closed) {
      for (const [input, store] of place.waits ?? []) store(settled(input));
    }
    for (const [place, collect] of this.#closed) if (collect) this.resume(place, collect);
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
