import { DecodeError, SchemaError, withinHost } from '../../errors.js';
import type { Shape } from '../../shapes/shape.js';
import type { Linker } from '../link.js';
import { runChecks, runHooks } from '../read/callbacks.js';
import { valueOf } from '../read/deferred.js';
import { readDocument } from '../read/document.js';
import { type Batch, Reader } from '../read/reader.js';
import type { ReadOptions, Source } from '../read/source.js';
import { settleInOrder } from './order.js';
import { Patch } from './patch/patch.js';
import { type Doubt, judgeByClass, judgeByContents } from './sharing/on-reading.js';

const NONE: readonly never[] = [];

/**
 * One document on its way to a value. The phases run one after another, and the first that finds an
 * issue throws `DecodeError`. The constructor runs those up to the lookups, which may take a while.
 */
export class Decoding {
  readonly #linker: Linker;
  readonly #reader: Reader;
  readonly #patch: Patch | undefined;
  readonly #result: unknown;
  readonly #doubts: readonly Doubt[];
  readonly #batches: readonly Batch[];

  constructor(linker: Linker, source: Source, shape: Shape, options: ReadOptions) {
    const reader = new Reader(linker.limits, source, options);
    const patch = options.into ? new Patch(options.into, shape, linker) : undefined;
    this.#linker = linker;
    this.#reader = reader;
    this.#patch = patch;

    this.#result = withinHost(DecodeError, () =>
      readDocument(reader, linker, patch?.shape ?? shape, (patch ?? linker.link(shape)).read),
    );
    for (const join of reader.joins) if (!reader.issues) withinHost(DecodeError, join);
    this.#doubts = reader.used.length ? judgeByClass(reader, linker.schema) : NONE;
    reader.assertClean();
    patch?.guardTarget(reader);
    this.#batches = reader.lookups.map((each) => each.start());
  }

  /** Runs the other phases, if the lookups have answered at once. */
  finishNow(): unknown {
    for (const { name, answer, accept } of this.#batches) {
      if (typeof (answer as Partial<Promise<unknown>> | undefined)?.then === 'function') {
        for (const batch of this.#batches) Promise.resolve(batch.answer).catch(() => {});
        throw new SchemaError(
          `context.${name} returned a promise. Use decodeAsync or fromWireAsync.`,
        );
      }
      accept(answer);
    }
    return this.#finish();
  }

  /** Runs the other phases, once the lookups have answered. */
  async finishLater(): Promise<unknown> {
    const answers = await Promise.all(this.#batches.map(({ answer }) => answer));
    this.#batches.forEach(({ accept }, index) => accept(answers[index]));
    return this.#finish();
  }

  #finish(): unknown {
    const reader = this.#reader;
    return withinHost(DecodeError, () => {
      reader.assertClean();
      settleInOrder(reader);
      reader.assertClean();
      if (this.#doubts.length) judgeByContents(reader, this.#linker, this.#doubts);
      reader.assertClean();
      if (this.#patch) return this.#patch.apply(reader);
      runChecks(reader);
      runHooks(reader);
      return valueOf(this.#result);
    });
  }
}
