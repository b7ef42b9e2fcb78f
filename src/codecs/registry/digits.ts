import { SchemaError } from '../../errors.js';
import { childrenOf } from '../../shapes/inspect.js';
import type { KeepDigits, Shape } from '../../shapes/shape.js';

/** Finds out, once for each type, whether its documents may hold a decimal. */
export class Decimals {
  readonly #byType = new WeakMap<Shape, KeepDigits | null>();
  #registered: KeepDigits | null | undefined;

  constructor(
    /** For each registered type, a function that resolves it. */
    readonly registered: () => (() => Shape)[],
  ) {}

  find(shape: Shape, text: string): KeepDigits | undefined {
    let found = this.#byType.get(shape);
    if (found === undefined) this.#byType.set(shape, (found = search(shape)));
    // A `$type` can bring in any registered type. The search is quicker if it starts with a rare character.
    if (!found && this.#registered !== null && text.includes('$type"'))
      found = this.#registered ??= this.#inRegistered();
    return found ?? undefined;
  }

  #inRegistered(): KeepDigits | null {
    const seen = new Set<Shape>();
    for (const resolve of this.registered()) {
      try {
        const found = search(resolve(), seen);
        if (found) return found;
      } catch (error) {
        // A type that is set up wrongly is reported where it is used.
        if (!(error instanceof SchemaError)) throw error;
      }
    }
    return null;
  }
}

function search(root: Shape, seen = new Set<Shape>()): KeepDigits | null {
  const work = [root];
  for (const shape of work) {
    if (seen.has(shape)) continue;
    seen.add(shape);
    if (shape.kind === 'check' && shape.keepDigits) return shape.keepDigits;
    work.push(...childrenOf(shape));
    if (shape.kind === 'struct' && shape.versions) work.push(...shape.versions.shapes.values());
  }
  return null;
}
