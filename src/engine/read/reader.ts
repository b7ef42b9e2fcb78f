import { quote } from '../../errors.js';
import type { Limits } from '../../limits.js';
import { isId } from '../../shapes/keys.js';
import type { Bag, Shape } from '../../shapes/shape.js';
import { type Place, ROOT } from '../place.js';
import { FAILED, type Missing, Walk } from '../walk.js';
import { Deferred, Definition, isCall, type Step, type Store } from './deferred.js';
import { isDeeper } from './depth.js';
import { IntList } from './int-list.js';
import { Log } from './log.js';
import type { ReadOptions, Source } from './source.js';

/** Makes the value of one node. If that has an id, the definition is told when its object exists. */
export type Build = (wire: never, reader: Reader, definition?: Definition) => unknown;

/** Makes an instance for a `Build` to fill later, if its type allows that. */
export type Blank = () => object | undefined;

/** A call of the user's code with a value, which may be deferred, once the graph is finished. */
export interface Callback {
  readonly place: Place;
  readonly value: unknown;
  readonly run: (value: unknown, context: unknown) => unknown;
}

/** One of the context's lookups, and the values that it has to find. */
export interface Lookup {
  readonly name: string;
  readonly values: Deferred[];
  start(): Batch;
}

/** The call of a lookup, and what to do with its answer. */
export interface Batch {
  readonly name: string;
  readonly answer: unknown;
  accept(found: unknown): void;
}

/** How many levels are read in one go, and how many more are allowed if they are the last. */
const STRIDE = 100;
const TAIL = 20;

/** The state of reading one document: its definitions, and the work that has been left for later. */
export class Reader extends Walk {
  /** By id. Ids are mostly small integers, which the host finds faster in an object than in a Map. */
  definitions: Record<string, Definition | undefined> | undefined = undefined;
  /** The definitions that have `uses`. */
  readonly used: Definition[] = [];
  readonly log = new Log();
  /** The numbers, in the log, of the deferred calls of the user's code. */
  readonly calls = new IntList();
  /** The deferred values whose objects have been, or may be, handed out unfilled. */
  readonly unfilled: Deferred[] = [];
  /** The values that exist, and that holes still wait for. */
  readonly ready: Deferred[] = [];
  /** Each reads a container that was too deep for the stack. */
  readonly postponed: (() => void)[] = [];
  /** Each needs every record of the document to be known. */
  readonly joins: (() => void)[] = [];
  readonly lookups: Lookup[] = [];
  readonly checks: Callback[] = [];
  readonly hooks: Callback[] = [];
  /** The depth at which containers are postponed. */
  ceiling: number;
  /** The depth of the innermost value that the user's code will be given. */
  factoryDepth = -1;
  /** The levels above the container that is being resumed. */
  #offset = 0;
  #objectsLeft: number;

  constructor(
    limits: Limits,
    readonly source: Source,
    readonly options: ReadOptions = {},
  ) {
    super(limits);
    this.ceiling = Math.min(STRIDE, limits.maxDepth);
    this.#objectsLeft = source.parsed ? -1 : limits.maxObjects + 1;
  }

  /** How many more levels the document may have. */
  get room(): number {
    return this.limits.maxDepth - this.#offset - this.depth;
  }

  override descend(): number {
    if (--this.#objectsLeft === 0) this.exceed('maxObjects');
    // With no room left, every further container goes to `postpone`, which refuses it.
    if (this.halted) this.ceiling = 0;
    return super.descend();
  }

  /**
   * Reads `{"$ref": id}` where `shape` is expected. If `$defs` says that the object is of that very
   * class, `blank` may make it now, and nothing has to wait for it.
   */
  reference(wire: Bag, shape: Shape, blank?: Blank): unknown {
    const definition = this.#find(wire.$ref, '$ref');
    if (!definition || this.stray(wire, '$ref')) return FAILED;
    const entry = definition.shape || definition.uses ? undefined : definition.entry;
    const early = entry && entry.$type === shape.name && blank?.();
    if (early) definition.openAs(early);
    return this.use(definition, shape);
  }

  /** Reads a node that may have an `$id`. */
  define(wire: Bag, shape: Shape, build: Build): unknown {
    const id = wire.$id;
    if (id === undefined) return build(wire as never, this);
    const definition = this.#find(id, '$id');
    if (!definition) return FAILED;
    if (definition.wire === wire) return this.use(definition, shape);
    // An object that was allocated for an entry in `$defs` is that entry's, though it has yet to be read.
    if (definition.shape || (definition.entry && definition.open)) return this.duplicate(id);
    definition.shape = shape;
    definition.wire = wire;
    return this.resolve(definition, wire, build);
  }

  /** Gives a definition the value that `build` makes of `wire`. */
  resolve(definition: Definition, wire: unknown, build: Build): unknown {
    const mark = this.log.length;
    const value = build(wire as never, this, definition);
    definition.open = undefined;
    if (this.log.length > mark) this.log.addHolder(definition, mark);
    else definition.complete = true;
    if (value instanceof Deferred) definition.follow(value);
    else {
      definition.value = value;
      definition.done = true;
      if (definition.holes) this.ready.push(definition);
    }
    return value;
  }

  #find(id: unknown, key: string): Definition | undefined {
    if (!isId(id)) {
      // A value that is read again refers to the objects in it directly. No input can.
      if (id instanceof Definition) return id;
      this.fail('invalid_metadata', `Expected a string or an integer in ${key}, got ${quote(id)}`);
      return undefined;
    }
    return this.definition(id);
  }

  /** The definition of an id, whether or not it has been met. */
  definition(id: string | number): Definition {
    const definitions = (this.definitions ??= Object.create(null) as Record<string, Definition>);
    return (definitions[id] ??= new Definition(ROOT, String(id)));
  }

  /** The value of a definition, or the definition itself while it has none to hand out. */
  use(definition: Definition, shape: Shape): unknown {
    const known = definition.shape;
    // `any` takes every object, except that which a PATCH changes.
    if (known !== shape && (shape.kind !== 'any' || !known || this.options.into))
      this.#noteUse(definition, shape);
    if (!definition.complete) this.log.addReference(definition);
    if (definition.done) return definition.value;
    return definition.open && definition.openedAt > this.factoryDepth
      ? definition.open
      : definition;
  }

  #noteUse(definition: Definition, shape: Shape): void {
    const { uses } = definition;
    if (uses?.some((use) => use.shape === shape)) return;
    const use = { shape, place: this.here() };
    if (uses) return void uses.push(use);
    definition.uses = [use];
    this.used.push(definition);
  }

  /** Refuses a second definition of an id. */
  duplicate(id: unknown): Missing {
    return this.fail('duplicate_id', `The id ${quote(id)} is defined again`);
  }

  /** Refuses a key that cannot stand beside `content`, and would be lost. */
  stray(wire: Bag, content: string): Missing | undefined {
    for (const key in wire) {
      if (key === content || wire[key] === undefined) continue;
      if (content === '$ref' || (key !== '$id' && key !== '$type'))
        return this.fail('invalid_metadata', `Expected no ${quote(key)} beside ${content}`);
    }
    return undefined;
  }

  /**
   * Notes that a child of the open container is missing. `late` is what the last such call returned
   * for that container, and in the end goes to `defer`.
   */
  wait(
    late: Missing | undefined,
    child: Missing,
    target: object,
    key: unknown,
    store: Store,
  ): Missing {
    if (late === FAILED || child === FAILED) return FAILED;
    const owner = (late ?? new Deferred(this.container())) as Deferred;
    owner.waitFor(child as Deferred, target, key, store);
    return owner;
  }

  /** Puts off making the current value, whose contents the log has had since `mark`. */
  defer(
    late: Missing | undefined,
    mark: number,
    step?: Step,
    input?: unknown,
    early?: object,
  ): Missing {
    if (late === FAILED) return late;
    const deferred = (late ?? new Deferred(this.here())) as Deferred;
    deferred.step = step;
    deferred.early = early;
    if (input instanceof Deferred) deferred.follow(input);
    else deferred.input = input;
    if (early) this.unfilled.push(deferred);
    this.log.addHolder(deferred, mark);
    if (isCall(deferred)) {
      // It also waits for its turn.
      deferred.waits++;
      this.calls.push(deferred.number);
    }
    return deferred;
  }

  /** Reads a container at the ceiling: at once if it is shallow, or else when the stack has unwound. */
  postpone(wire: unknown, build: (wire: never, reader: Reader) => unknown): unknown {
    const { room, ceiling } = this;
    if (this.halted || room <= 0) return this.exceed('maxDepth');
    if (!isDeeper(wire, TAIL)) {
      this.ceiling = this.depth + room;
      const value = build(wire as never, this);
      this.ceiling = ceiling;
      return value;
    }
    // Measuring now stops cyclic data, which `fromWire` or a format may hand over, before it fans out.
    if (!this.#offset && isDeeper(wire, room)) return this.exceed('maxDepth');
    const standIn = new Definition(this.here());
    const offset = this.#offset + this.depth;
    this.log.addReference(standIn);
    this.postponed.push(() => {
      this.#restart(standIn, offset);
      this.resolve(standIn, wire, (same) => build(same, this));
      this.#restart(ROOT, 0);
    });
    return standIn;
  }

  #restart(place: Place, offset: number): void {
    this.resume(place);
    this.#offset = offset;
    this.ceiling = Math.min(STRIDE, this.room);
  }
}
