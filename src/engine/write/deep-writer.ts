import type { Limits } from '../../limits.js';
import type { Bag } from '../../shapes/shape.js';
import type { Place } from '../place.js';
import type { Container, Identities } from './identities.js';
import { type Emitter, type Sort, type Write, Writer } from './writer.js';

/** `$defs` puts two levels above what it holds. */
const ENVELOPE = 2;

interface Moved {
  readonly value: unknown;
  readonly emitter: Emitter;
  readonly wire: Container;
  readonly place: Place;
  readonly seen: Identities;
}

/** Keeps a document within `nesting` levels, by moving deep objects to a queue and so to `$defs`. */
export class DeepWriter extends Writer {
  readonly #queue: Moved[] = [];

  constructor(
    limits: Limits,
    readonly nesting: number,
    sort?: Sort,
  ) {
    super(limits, Infinity, sort);
  }

  override root(root: unknown, write: Write): unknown {
    this.level = 1;
    const $root = super.root(root, write);
    const $defs = [];
    this.level = ENVELOPE;
    const outermost = this.seen;
    for (const { value, emitter, wire, place, seen } of this.#queue) {
      this.seen = seen;
      if (!this.halted) $defs.push(this.resume(place).enter(value, emitter, wire));
    }
    this.seen = outermost;
    return $defs.length ? { $root, $defs } : $root;
  }

  /** Only identity ends a cycle, so such values have it here. */
  override recursive(value: unknown, emitter: Emitter, tag?: boolean): unknown {
    return this.visit(value, emitter, tag);
  }

  override enter(value: unknown, emitter: Emitter, wire: Container): unknown {
    const { shape } = emitter;
    const { seen } = this;
    const room = this.level > ENVELOPE ? this.nesting - this.level : Infinity;
    // Room is left for a list, a map's entry, a value in it, and a reference in that.
    if (room <= 5) {
      const identity = seen.last?.wire === wire ? seen.last : undefined;
      if (identity || (room <= 2 && shape.kind !== 'list')) {
        // Nothing around a definition in `$defs` says what it is.
        if (shape.kind === 'struct' && shape.class && !(wire as Bag).$type)
          wire = emitter.blank(true);
        else if (Array.isArray(wire)) wire = { $id: undefined, $values: wire };
        if (identity) identity.wire = wire;
        this.#queue.push({ value, emitter, wire, place: this.here(), seen });
        return this.refer(wire);
      }
    }
    // A list may yet turn out to be shared, and gain a level.
    const extra = +(shape.kind === 'list' && shape.collection !== 'entry');
    this.level += extra;
    const result = super.enter(value, emitter, wire);
    this.level -= extra;
    return result;
  }
}
