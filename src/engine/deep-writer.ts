import type { Bag, Shape } from '../shapes/shape.js';
import type { Place } from './place.js';
import { FAILED } from './walk.js';
import { type Container, type Emitter, Writer } from './writer.js';

interface Moved {
  readonly value: unknown;
  readonly emitter: Emitter;
  readonly wire: Container;
  readonly place: Place;
}

/** `$defs` puts two levels above what it holds. */
const ENVELOPE = 2;

/** Keeps a document within `ceiling` levels, by moving deep objects to a queue and so to `$defs`. */
export class DeepWriter extends Writer {
  readonly #queue: Moved[] = [];

  override root(value: unknown, shape: Shape): unknown {
    this.depth = 1;
    const $root = super.root(value, shape);
    for (const { value, emitter, wire, place } of this.#queue) {
      if (this.halted) break;
      this.depth = ENVELOPE;
      this.resume(place, () => this.#fill(value, emitter, wire));
    }
    return this.#queue.length ? { $root, $defs: this.#queue.map(({ wire }) => wire) } : $root;
  }

  /** Only identity ends a cycle, so such values have it here. */
  override recursive(value: unknown, emitter: Emitter, tag?: boolean): unknown {
    return this.visit(value, emitter, tag);
  }

  override enter(value: unknown, emitter: Emitter, wire: Container): unknown {
    // Room is left for a list, a map's entry, a value in it, and a reference in that.
    if (this.depth <= ENVELOPE || this.depth < this.ceiling - 5)
      return this.#fill(value, emitter, wire);
    const { shape } = emitter;
    const visit = this.seen.get(value);
    const identity = visit?.wire === wire;
    if (!identity && (shape.kind === 'list' || this.depth < this.ceiling - 2))
      return this.#fill(value, emitter, wire);
    // Nothing around a definition in `$defs` says what it is.
    if (shape.kind === 'struct' && shape.class && (wire as Bag).$type === undefined) {
      wire = emitter.blank(true);
      if (identity) visit.wire = wire;
    }
    this.#queue.push({ value, emitter, wire, place: this.here() });
    this.size += 12;
    return this.refer(wire);
  }

  #fill(value: unknown, emitter: Emitter, wire: Container): unknown {
    if (this.grow(2)) return FAILED;
    // A list may yet turn out to be shared, and gain a level.
    const { shape } = emitter;
    const levels = shape.kind === 'list' && shape.collection !== 'entry' ? 2 : 1;
    this.depth += levels;
    emitter.fill(value as never, wire as never, this);
    this.depth -= levels;
    return wire;
  }
}
