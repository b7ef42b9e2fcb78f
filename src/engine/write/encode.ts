import { EncodeError, SchemaError } from '../../errors.js';
import { lowered } from '../../limits.js';
import type { Shape } from '../../shapes/shape.js';
import type { Conventions } from '../conventions.js';
import type { Linker } from '../link.js';
import { ROOT } from '../place.js';
import { canonicalOrder } from './canonical.js';
import { DeepWriter } from './deep-writer.js';
import { finish } from './finish.js';
import { TreeWriter } from './tree-writer.js';
import { Writer } from './writer.js';

/** What becomes of an object that is reached more than once. */
export type References = 'preserve' | 'cycles' | 'none';

/** What a call asks of a writer. */
export interface WriteOptions {
  readonly references?: References;
  readonly canonical?: boolean;
  readonly maxNesting?: number;
  readonly maxSize?: number;
}

/** Wire data, and whether `JSON.stringify` would misspell it. */
export interface Encoded {
  readonly wire: unknown;
  readonly irregular: boolean;
}

/**
 * Makes wire data of a value, or throws `EncodeError`. If it is for a `format`, keys may be `undefined`
 * and references may be one object. `verify` may refuse what has been written.
 */
export function encodeGraph(
  value: unknown,
  shape: Shape,
  linker: Linker,
  options: WriteOptions,
  format?: Conventions,
  verify?: (writer: Writer, linker: Linker, format?: Conventions) => void,
): Encoded {
  const references = options.references ?? 'preserve';
  const { canonical, maxNesting = linker.limits.maxNesting } = options;
  if (!(maxNesting >= 1)) throw new SchemaError('maxNesting takes a positive number');
  const limits = lowered(linker.limits, options.maxSize);
  const { maxDepth } = limits;
  const nesting = Math.min(maxNesting, maxDepth);
  const sort = canonical ? canonicalOrder(linker) : undefined;

  function attempt(writer: Writer, final: boolean): Encoded | undefined {
    let wire = writer.root(value, linker.link(shape).write);
    if (!final && writer.deepest > nesting) return undefined;
    writer.resume(ROOT).grow(0);
    if (!writer.issues) verify?.(writer, linker, format);
    const measure = writer.amendments || writer.isNearCeiling;
    if (!writer.issues && (!format || measure)) {
      const finished = finish(wire, writer, final);
      if (!final && finished.depth > nesting) return undefined;
      if (finished.depth > maxDepth) writer.exceed('maxDepth');
      if (!format && finished.objects > limits.maxObjects) writer.exceed('maxObjects');
      wire = finished.wire;
    }
    writer.assertClean(EncodeError);
    return { wire, irregular: writer.negativeZero || !!writer.numbered?.some(({ $id }) => $id) };
  }

  if (references !== 'preserve' && references !== 'cycles' && references !== 'none')
    throw new SchemaError(`references is 'preserve', 'cycles' or 'none'`);
  if (format?.tree) {
    const fix = 'This format has no references. Leave one field of the cycle out, as with a view.';
    return attempt(new TreeWriter(limits, false, sort, fix), true)!;
  }
  if (references !== 'preserve')
    return attempt(new TreeWriter(limits, references === 'cycles', sort), true)!;
  if (format?.inline) return attempt(new Writer(limits, maxDepth, sort), true)!;
  // Most graphs are shallow. One that is not is started again, leaving room for `$defs`.
  return (
    attempt(new Writer(limits, nesting, sort), false) ??
    attempt(new DeepWriter(limits, nesting, sort), true)!
  );
}
