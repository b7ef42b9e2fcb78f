import { EncodeError, SchemaError } from '../errors.js';
import type { Shape } from '../shapes/shape.js';
import { canonicalOrder } from './canonical.js';
import { DeepWriter } from './deep-writer.js';
import { finish } from './finish.js';
import type { Linker } from './link.js';
import { TreeWriter } from './tree-writer.js';
import { Writer } from './writer.js';

/** What becomes of an object that is reached more than once. */
export type References = 'preserve' | 'cycles' | 'none';

/** What a call asks of a writer. */
export interface WriteOptions {
  readonly references?: References;
  readonly canonical?: boolean;
  readonly maxNesting?: number;
}

/** Wire data, and whether `JSON.stringify` would misspell it. */
export interface Encoded {
  readonly wire: unknown;
  readonly irregular: boolean;
}

/**
 * Makes wire data of a value, or throws `EncodeError`. If it is for a `format`, keys may be `undefined`
 * and references may be one object. If that is `inline`, there is no `$defs`.
 */
export function encodeGraph(
  value: unknown,
  shape: Shape,
  linker: Linker,
  { references = 'preserve', canonical, maxNesting = linker.limits.maxNesting }: WriteOptions,
  format?: { readonly inline?: boolean },
): Encoded {
  if (!(maxNesting >= 1)) throw new SchemaError('maxNesting takes a positive number');
  const { maxDepth } = linker.limits;
  const nesting = Math.min(maxNesting, maxDepth);
  const sort = canonical ? canonicalOrder(linker) : undefined;

  function attempt(writer: Writer, final: boolean): Encoded | undefined {
    let wire = writer.root(value, shape);
    if (!final && writer.deepest > nesting) return undefined;
    writer.grow(0);
    if (!writer.failed) linker.verify?.(writer);
    // The writer counts containers. Tags and references add levels, so near the ceiling it is measured.
    const measure = writer.patches.size || writer.deepest * 2 + 2 > writer.ceiling;
    if (!writer.failed && (!format || measure)) {
      const finished = finish(wire, writer, final);
      if (!final && finished.depth > nesting) return undefined;
      if (finished.depth > maxDepth) writer.exceed('maxDepth');
      wire = finished.wire;
    }
    writer.assertClean(EncodeError);
    return { wire, irregular: writer.irregular || writer.numbered.some((each) => each.$id) };
  }

  if (references !== 'preserve') {
    if (references !== 'cycles' && references !== 'none')
      throw new SchemaError(`references is 'preserve', 'cycles' or 'none'`);
    const writer = new TreeWriter(linker, maxDepth, sort);
    writer.closesCycles = references === 'cycles';
    return attempt(writer, true)!;
  }
  if (format?.inline) return attempt(new Writer(linker, maxDepth, sort), true)!;
  // Most graphs are shallow. One that is not is started again, leaving room for `$defs`.
  return (
    attempt(new Writer(linker, nesting, sort), false) ??
    attempt(new DeepWriter(linker, nesting, sort), true)!
  );
}
