import type { Bag, Shape } from '../shapes/shape.js';
import type { Linker } from './link.js';
import { type Container, type Emitter, type Sort, Writer } from './writer.js';

/** `$defs` puts two levels above what it holds. */
const ENVELOPE = 2;

/** Keeps a document within `nesting` levels, by moving deep objects to a queue and so to `$defs`. */
export class DeepWriter extends Writer {
  readonly #queue: (() => unknown)[] = [];

  constructor(
    linker: Linker,
    readonly nesting: number,
    sort?: Sort,
  ) {
    super(linker, Infinity, sort);
  }

  override root(value: unknown, shape: Shape): unknown {
    this.depth = 1;
    const $root = super.root(value, shape);
    const $defs = [];
    this.depth = ENVELOPE;
    for (const write of this.#queue) if (!this.halted) $defs.push(write());
    return $defs.length ? { $root, $defs } : $root;
  }

  /** Only identity ends a cycle, so such values have it here. */
  override recursive(value: unknown, emitter: Emitter, tag?: boolean): unknown {
    return this.visit(value, emitter, tag);
  }

  override enter(value: unknown, emitter: Emitter, wire: Container): unknown {
    const { shape } = emitter;
    const room = this.depth > ENVELOPE ? this.nesting - this.depth : Infinity;
    // Room is left for a list, a map's entry, a value in it, and a reference in that.
    const last = this.wires.length - 1;
    const identity = this.wires[last] === wire;
    if (identity ? room <= 5 : room <= 2 && shape.kind !== 'list') {
      // Nothing around a definition in `$defs` says what it is.
      if (shape.kind === 'struct' && shape.class && !(wire as Bag).$type) {
        wire = emitter.blank(true);
        if (identity) this.wires[last] = wire;
      }
      return this.#move(value, emitter, wire);
    }
    // A list may yet turn out to be shared, and gain a level.
    const extra = +(shape.kind === 'list' && shape.collection !== 'entry');
    this.depth += extra;
    const result = super.enter(value, emitter, wire);
    this.depth -= extra;
    return result;
  }

  #move(value: unknown, emitter: Emitter, wire: Container): Bag {
    const place = this.here();
    this.#queue.push(() => this.resume(place, () => this.enter(value, emitter, wire)));
    return this.refer(wire);
  }
}
