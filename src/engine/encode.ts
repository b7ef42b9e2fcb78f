import type { Bag, Shape } from '../shapes/shape.js';
import { EncodeError, SchemaError } from '../errors.js';
import { components } from './components.js';
import { DeepWriter } from './deep-writer.js';
import { finish } from './finish.js';
import { Fit, misfit } from './fit.js';
import { unbuildable } from './pending.js';
import { TreeWriter } from './tree-writer.js';
import { Writer, type WriteSettings } from './writer.js';

/** What becomes of an object that is reached more than once. */
export type References = 'preserve' | 'cycles' | 'none';

/** Wire data, and whether `JSON.stringify` would misspell it. */
export interface Encoded {
  readonly wire: unknown;
  readonly irregular: boolean;
}

/**
 * Makes wire data of a value, or throws `EncodeError`. Unless `clean`, keys may be `undefined`. If
 * `inline`, there is no `$defs`.
 */
export function encodeGraph(
  value: unknown,
  shape: Shape,
  settings: WriteSettings,
  references: References,
  { clean, inline }: { readonly clean?: boolean; readonly inline?: boolean } = {},
): Encoded {
  if (!['preserve', 'cycles', 'none'].includes(references)) {
    throw new SchemaError(`references is 'preserve', 'cycles' or 'none'`);
  }
  const { maxNesting, maxDepth } = settings.limits;
  const nesting = Math.min(maxNesting, maxDepth);

  function attempt(writer: Writer, final: boolean): Encoded | undefined {
    let wire = writer.root(value, shape);
    if (writer.overflowed) return undefined;
    if (writer.size > settings.limits.maxSize) writer.exceed('maxSize');
    if (!writer.failed) assertReadable(writer);
    // The writer counts containers. Tags and references add levels, so near the ceiling it is measured.
    const measure =
      writer.patches.size ||
      (!(writer instanceof DeepWriter) && writer.deepest * 2 + 2 > writer.ceiling);
    if (!writer.failed && (clean || measure)) {
      const finished = finish(wire, writer, final);
      if (!final && finished.depth > nesting) return undefined;
      if (finished.depth > maxDepth) writer.exceed('maxDepth');
      wire = finished.wire;
    }
    if (writer.failed) throw new EncodeError(writer.issues());
    const irregular = writer.irregular || writer.numbered.some((each) => each.$id !== undefined);
    return { wire, irregular };
  }

  if (references !== 'preserve')
    return attempt(new TreeWriter(settings, references === 'cycles'), true)!;
  if (inline) return attempt(new Writer(settings, maxDepth, true), true)!;
  // Most graphs are shallow. One that is not is started again, leaving room for `$defs`.
  return (
    attempt(new Writer(settings, nesting), false) ??
    attempt(new DeepWriter(settings, nesting), true)!
  );
}

/** Refuses what a reader would: an object under two types that disagree, or an unbuildable cycle. */
function assertReadable(writer: Writer): void {
  const { conflicts, rigid, targets } = writer;
  if (conflicts.length) {
    const fit = new Fit(writer.settings.linker.schema, 'write', (value) =>
      writer instanceof TreeWriter ? undefined : writer.emitters[writer.seen.get(value)!]?.shape,
    );
    for (const { value, first, shape, place } of conflicts) {
      if (!fit.test(value, shape, first)) writer.resume(place, () => misfit(writer, shape, first));
    }
  }
  if (!rigid.size || !targets.length) return;
  const held = (wire: unknown): unknown[] =>
    Object.values(wire as Bag)
      .map((child) => {
        const id = writer.foreign.has(child) ? undefined : (child as Bag | null | undefined)?.$ref;
        return id ? targets[+id - 1] : child;
      })
      .filter((child) => rigid.has(child));
  const shared = targets.filter((wire) => rigid.has(wire));
  const cycle = components<unknown>(shared, held).find(
    ([first, second]) => second ?? held(first).includes(first),
  );
  if (!cycle) return;
  const members = cycle.reverse().map((wire) => rigid.get(wire)!);
  const names = members.map(({ name }) => name);
  writer.resume(members[0].place, () => writer.fail('cycle', ...unbuildable(names)));
}
