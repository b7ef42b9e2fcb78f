import { type Emitter, Writer } from './writer.js';

/** Repeats shared objects. A cycle is closed with a reference, or refused. */
export class TreeWriter extends Writer {
  closesCycles = false;

  override visit(value: unknown, emitter: Emitter, tag?: boolean): unknown {
    const { shape } = emitter;
    const ancestor = this.seen.get(value);
    if (ancestor !== undefined) {
      if (this.closesCycles) return this.revisit(ancestor, value, shape, tag);
      const fix = `Use references: 'preserve' or 'cycles'.`;
      return this.fail('cycle', 'Expected a tree, got a cycle', fix);
    }
    const wire = emitter.blank(tag);
    this.file(value, wire, shape);
    const result = this.recursive(value, emitter, tag, wire);
    // Deleting from a Map is slow.
    this.seen.set(value, undefined);
    return result;
  }
}
