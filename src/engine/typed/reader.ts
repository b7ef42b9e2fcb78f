import { definitionRank } from '../../shapes/inspect.js';
import type { ConvertShape, Shape } from '../../shapes/shape.js';
import type { Entry, Use } from '../entry.js';
import type { Linker } from '../link.js';
import { Pending } from '../pending.js';
import type { Place } from '../place.js';
import { Reader } from '../reader.js';
import type { Source } from '../source.js';
import { FAILED } from '../walk.js';
import { settle } from './settle.js';

/** A business key that the context has yet to turn into an object. */
export interface Lookup {
  readonly shape: ConvertShape;
  readonly key: unknown;
  readonly result: Pending;
}

/**
 * Reads declared types. A user's factory must not see an object half filled, so what is put off
 * becomes a task, which knows the unfinished work that lies inside its inputs.
 */
export class TypedReader extends Reader {
  readonly tasks: Pending[] = [];
  /** The unfinished work under the values read so far, outermost only. */
  readonly trail: Pending[] = [];
  readonly lookups: Lookup[] = [];
  /** Checks to run on the finished graph, and then hooks. */
  readonly checks: [Place, () => unknown][] = [];
  readonly hooks: [Place, () => unknown][] = [];
  /** The depth of the innermost value that a user's factory will build. */
  factoryDepth = -1;

  constructor(
    linker: Linker,
    source: Source,
    readonly context?: unknown,
  ) {
    super(linker, source);
  }

  protected override use(entry: Entry, shape: Shape): unknown {
    if (entry.shape !== shape && !(shape.kind === 'any' && entry.shape)) this.#doubt(entry, shape);
    if (entry.ready) {
      if (entry.after) this.trail.push(entry);
      if (entry.value === FAILED) this.here();
      return entry.value;
    }
    if (entry.open && entry.depth > this.factoryDepth) return entry.open;
    // A factory lies between an object and this reference to it. It waits, so as not to see the
    // object half filled; only an entity may then be passed to it before the cycle is closed.
    this.trail.push(entry);
    if (entry.open && (entry.lent ?? entry.shape!.class)) return entry.open;
    if (this.factoryDepth >= 0) entry.wanted = true;
    this.here();
    return entry;
  }

  #doubt(entry: Entry, shape: Shape): void {
    if (!entry.uses) this.doubtful.push(entry);
    const uses = (entry.uses ??= []);
    if (!uses.some((use) => use.shape === shape)) uses.push({ shape, place: this.here() });
  }

  override postpone(wire: unknown, read: (wire: never, reader: this) => unknown): unknown {
    const { factoryDepth } = this;
    const standIn = super.postpone(wire, (same) => {
      this.factoryDepth = factoryDepth;
      return read(same, this);
    });
    if (standIn instanceof Pending) this.trail.push(standIn);
    return standIn;
  }

  protected override resolve(standIn: Pending, value: unknown, mark: number): void {
    if (this.trail.length > mark) {
      standIn.after = this.trail.splice(mark);
      this.trail.push(standIn);
    }
    if (value instanceof Pending) {
      standIn.inputs = [value];
      this.tasks.push(standIn);
    } else super.resolve(standIn, value);
  }

  override definer(entry: Entry, tag: unknown): Use {
    this.trail.length = 0;
    this.factoryDepth = entry.wanted ? 0 : -1;
    const rank = (use: Use): number => definitionRank(use.shape, tag);
    return entry.uses!.reduce((best, use) => (rank(use) < rank(best) ? use : best));
  }

  override mark(): number {
    return this.trail.length;
  }

  override close(
    place: Place,
    target: object,
    collect: (() => unknown) | undefined,
    mark: number,
    shape: Shape,
    entry?: Entry,
  ): unknown {
    const entity = shape.class !== undefined;
    // A factory may take a plain object apart, so one that a factory can be given is held back until it is full.
    if (shape.kind === 'struct' && (entity || (!entry && this.factoryDepth < 0)))
      return this.#fillLater(place, target, entity);
    if (shape.kind === 'list' && !collect && place.waits) {
      // An array may be handed out early, and must then be empty rather than hold stand-ins.
      const [items, empty] = [target as unknown[], [] as unknown[]];
      target = empty;
      collect = () => {
        for (const item of items) empty.push(item);
        return empty;
      };
    }
    const result = this.join(place, mark, collect ?? (() => target));
    // An entry is unpacked into its Map, so it cannot be filled afterwards.
    if (result instanceof Pending && !(shape.kind === 'list' && shape.collection === 'entry'))
      result.early = target;
    return result;
  }

  /** Hands an object out at once. Each field that it waits for is set on its own. */
  #fillLater(place: Place, target: object, entity: boolean): unknown {
    this.loose = place;
    if (place.failed) return FAILED;
    for (const [input, store] of place.waits ?? []) {
      const task = this.defer([input], this.trail.length, () => store(input.value));
      if (entity) task.kept = always;
    }
    place.waits = undefined;
    return target;
  }

  /** Gives what `complete` makes of the children held under `place`: now, or once they all exist. */
  join(place: Place | undefined, mark: number, complete: () => unknown): unknown {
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

  /** Puts off a step until `inputs` exist. All unfinished work since `mark` lies inside them. */
  defer(inputs: readonly Pending[], mark: number, step: () => unknown): Pending {
    const task = new Pending();
    task.inputs = inputs;
    task.step = () => {
      try {
        return step();
      } catch (error) {
        return this.caught(error, task.early && FROZEN);
      }
    };
    task.place = this.here();
    if (this.trail.length > mark) task.after = this.trail.splice(mark);
    this.trail.push(task);
    this.tasks.push(task);
    return task;
  }

  override settle(): void {
    if (this.tasks.length) settle(this.tasks, this);
  }
}

/** A setter is the user's code, but nothing waits on it, so it is never what a cycle is broken for. */
function always(): boolean {
  return true;
}

const FROZEN = 'It is on a cycle, so it was handed out empty and had to be filled afterwards.';
