import type { Limits } from '../../limits.js';
import type { Place } from '../place.js';
import { type Emitter, type Sort, Writer } from './writer.js';

/** An object that a `ShallowWriter` has met, with all that it needs to write it. */
export class Part {
  constructor(
    readonly value: unknown,
    readonly emitter: Emitter,
    readonly tag: boolean | undefined,
    readonly place: Place,
    /** Whether a shared one stays shared. */
    readonly identity: boolean,
  ) {}
}

/**
 * Writes a graph one object at a time. Each object inside the current one becomes a `Part`, and
 * `standIn` says what is written for it. The caller decides which parts to `open`, so that it can
 * go through a graph of any depth, and through what is shared only once.
 */
export class ShallowWriter extends Writer {
  constructor(
    limits: Limits,
    public standIn: (part: Part) => unknown,
    sort?: Sort,
  ) {
    super({ ...limits, maxSize: Infinity }, Infinity, sort);
  }

  /** The wire data of a part. */
  open({ value, emitter, tag, place }: Part): unknown {
    return this.resume(place).enter(value, emitter, emitter.blank(tag, value));
  }

  override visit(value: unknown, emitter: Emitter, tag?: boolean): unknown {
    return this.standIn(new Part(value, emitter, tag, this.here(), true));
  }

  override recursive(value: unknown, emitter: Emitter, tag?: boolean): unknown {
    return this.standIn(new Part(value, emitter, tag, this.here(), false));
  }

  override inPlace(value: unknown, emitter: Emitter, tag?: boolean): unknown {
    // A Map's entry is made for the occasion.
    return emitter.shape.kind === 'list'
      ? super.inPlace(value, emitter, tag)
      : this.recursive(value, emitter, tag);
  }
}
