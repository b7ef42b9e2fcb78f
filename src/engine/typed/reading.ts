import { DecodeError, SchemaError, withinHost } from '../../errors.js';
import type { Shape } from '../../shapes/shape.js';
import { readDocument } from '../decode.js';
import type { Source } from '../source.js';
import type { Linker, ReadOptions } from '../link.js';
import { settled } from '../pending.js';
import { TypedReader } from './reader.js';
import { type Batch, startLookups } from './lookups.js';
import { patching } from './patch.js';
import { checkClasses, checkContents } from './uses.js';

/** A document that has been read up to its lookups. */
export interface Reading {
  readonly batches: readonly Batch[];
  /** Builds the rest, once each batch has accepted its answer. */
  finish(): unknown;
}

/** Goes through a whole document and calls its lookups, or throws `DecodeError`. */
export function startReading(
  linker: Linker,
  source: Source,
  shape: Shape,
  { context, into }: ReadOptions,
): Reading {
  const reader = new TypedReader(linker, source, context);
  const patch = into ? patching(into, shape, reader) : undefined;
  const result = withinHost(DecodeError, () =>
    readDocument(reader, patch?.shape ?? shape, (patch ?? linker.link(shape)).read),
  );
  const unsure = reader.doubtful.length ? checkClasses(reader) : [];
  reader.assertClean();

  function build(): unknown {
    reader.assertClean();
    reader.settle();
    reader.assertClean();
    if (unsure.length) checkContents(reader, unsure);
    reader.assertClean();
    run(reader, reader.checks);
    run(reader, reader.hooks);
    return settled(result);
  }

  return {
    batches: reader.lookups.length ? startLookups(reader) : [],
    finish() {
      try {
        return withinHost(DecodeError, build);
      } catch (error) {
        patch?.undo();
        throw error;
      }
    },
  };
}

/** Finishes a reading whose lookups answer at once. */
export function finishNow({ batches, finish }: Reading): unknown {
  for (const { name, answer, accept } of batches) {
    if (typeof (answer as Partial<Promise<unknown>> | undefined)?.then === 'function') {
      for (const batch of batches) Promise.resolve(batch.answer).catch(() => {});
      throw new SchemaError(
        `context.${name} returned a promise. Use decodeAsync or fromWireAsync.`,
      );
    }
    accept(answer);
  }
  return finish();
}

/** Finishes a reading once its lookups have answered. */
export async function finishLater({ batches, finish }: Reading): Promise<unknown> {
  const answers = await Promise.all(batches.map(({ answer }) => answer));
  batches.forEach(({ accept }, index) => accept(answers[index]));
  return finish();
}

function run(reader: TypedReader, steps: TypedReader['hooks']): void {
  for (const [place, step] of steps) {
    reader.resume(place, () => {
      try {
        // A hook may count on a valid graph, so none runs after an issue.
        if (steps === reader.hooks ? !reader.failed : !reader.halted) step();
      } catch (error) {
        reader.caught(error);
      }
    });
  }
  reader.assertClean();
}
