import type { Limits } from '../../limits.js';
import { type Emitter, type Sort, Writer } from './writer.js';

/** Repeats shared objects. A cycle is closed with a reference, or refused. */
export class TreeWriter extends Writer {
  constructor(
    limits: Limits,
    readonly closesCycles: boolean,
    sort?: Sort,
    readonly fix = `Use references: 'preserve' or 'cycles'.`,
  ) {
    super(limits, limits.maxDepth, sort);
  }

  override visit(value: unknown, emitter: Emitter, tag?: boolean): unknown {
    const { shape } = emitter;
    const ancestor = this.seen.find(value);
    if (ancestor !== undefined) {
      if (this.closesCycles) return this.revisit(ancestor, shape, tag);
      return this.fail('cycle', 'Expected a tree, got a cycle', this.fix);
    }
    const wire = emitter.blank(tag);
    this.seen.add(value, wire, shape);
    const result = this.recursive(value, emitter, tag, wire);
    this.seen.removeLast();
    return result;
  }
}
