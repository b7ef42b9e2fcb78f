import { DecodeError } from '../../../errors.js';
import { label } from '../../../shapes/inspect.js';
import type { Shape } from '../../../shapes/shape.js';
import type { Linker } from '../../link.js';
import { pathOf, ROOT } from '../../place.js';
import { Definition, valueOf } from '../../read/deferred.js';
import { Reader } from '../../read/reader.js';
import { wireSource } from '../../read/source.js';
import type { Walk } from '../../walk.js';
import type { Part } from '../../write/shallow-writer.js';
import { settleInOrder } from '../order.js';
import { Fit } from '../sharing/fit.js';
import { sameType } from '../sharing/same-type.js';
import { adviceFor, inputLinker, isOpaque, keptValues } from './input-linker.js';
import { Origins, WatchingWriter } from './origins.js';

/**
 * Makes of a migration's result what a place's own type would have made of it, by writing it as input
 * and reading that. Objects that the document has already made under the same type are kept, and
 * checked in the end. One serves all the migrations of a document, so what they share stays shared.
 */
export class Rereader {
  readonly origins: Origins;
  readonly #reader: Reader;
  readonly #linker: Linker;
  readonly #writer: WatchingWriter;
  readonly #copies = new Map<Shape, Map<unknown, Definition>>();
  /** The first `#noted` of the reader's unfilled values, by their objects. */
  readonly #unfinished = new Map<unknown, { done: boolean }>();
  #noted = 0;
  #fit: Fit | undefined;

  constructor(reader: Reader, linker: Linker) {
    this.#reader = reader;
    this.#linker = inputLinker(linker);
    this.origins = new Origins(this.#linker);
    this.#writer = new WatchingWriter(reader.limits, () => ({}));
  }

  /** The value for the reader's current place, or `FAILED`. */
  reread(value: unknown, shape: Shape): unknown {
    const outer = this.#reader;
    const link = this.#linker.link(shape);
    const writer = this.#writer.afresh().resume(outer.here());
    const parts: [Part, Definition][] = [];
    const kept = new Map<Shape, Map<unknown, unknown>>();
    writer.standIn = (part) => ({ $ref: this.#kept(part) ?? this.#copyOf(part, parts) });
    writer.onConverted = (item, type, wire) => {
      if (this.origins.hasConverted(item, type))
        kept.set(type, (kept.get(type) ?? new Map<unknown, unknown>()).set(wire, item));
    };
    const root = writer.root(value, link.write);
    const wires = [];
    for (const [part] of parts) wires.push(writer.open(part));
    if (writer.issues) return this.#refuse(shape, writer);

    const reader = new Reader(outer.limits, wireSource(root), { context: outer.options.context });
    keptValues.set(reader, kept);
    const result = link.read(root, reader.resume(outer.here()));
    for (const [index, [{ emitter, tag, place }, copy]] of parts.entries()) {
      const { read } = this.#linker.link(emitter.shape);
      reader.resume(place).resolve(copy, wires[index], (wire) => read(wire, reader, tag));
    }
    if (!reader.issues) settleInOrder(reader);
    if (reader.issues) return this.#refuse(shape, reader);
    for (const [{ emitter }, copy] of parts) this.origins.note(copy.value, emitter.shape);
    for (const check of reader.checks) outer.checks.push(check);
    for (const hook of reader.hooks) outer.hooks.push(hook);
    return valueOf(result);
  }

  /** A definition of an object that is to stay as it is. The migration may have changed it, so it is judged. */
  #kept({ value, emitter: { shape }, place }: Part): Definition | undefined {
    const origin = this.origins.shapeOf(value);
    const stays =
      (origin && sameType(origin, shape)) || isOpaque(shape) || this.#isUnfinished(value);
    if (!stays) return undefined;
    const run = (): void => {
      if ((this.#fit ??= this.#judge()).test(value, shape, origin)) return;
      const fix = adviceFor(shape);
      this.#reader.fail(
        'invalid_value',
        `Expected a valid ${label(shape)} from the migration`,
        fix,
      );
    };
    this.#reader.checks.push({ place, value, run });
    return existing(value, shape);
  }

  /** Objects on a cycle were still missing when the migrations ran, and are known only now. */
  #judge(): Fit {
    const { origins } = this;
    const { unfilled, lookups } = this.#reader;
    for (const { early } of unfilled) origins.learnLate(early);
    const found = new Set(lookups.flatMap(({ values }) => values).map(({ value }) => value));
    // An object that the migration has made, and put among those of a lookup, was not found by it.
    const shapeOf = (value: unknown): Shape | undefined => {
      const shape = origins.shapeOf(value);
      return shape?.kind === 'convert' && shape.lookup && !found.has(value) ? undefined : shape;
    };
    return new Fit(this.#linker.schema, 'read', shapeOf, origins.isIntact);
  }

  #copyOf(part: Part, parts: [Part, Definition][]): Definition {
    const { shape } = part.emitter;
    const copies = this.#copies.get(shape) ?? new Map<unknown, Definition>();
    const earlier = copies.get(part.value);
    if (earlier) return earlier.done ? existing(earlier.value, shape) : earlier;
    const copy = new Definition(part.place);
    copy.shape = shape;
    this.#copies.set(shape, copies.set(part.value, copy));
    parts.push([part, copy]);
    return copy;
  }

  /** Whether an object lies on a cycle with the migration, and has yet to be filled. */
  #isUnfinished(value: unknown): boolean {
    const { unfilled } = this.#reader;
    for (; this.#noted < unfilled.length; this.#noted++)
      this.#unfinished.set(unfilled[this.#noted].early, unfilled[this.#noted]);
    return this.#unfinished.get(value)?.done === false;
  }

  #refuse(shape: Shape, { issues }: Walk): unknown {
    const cause = new DecodeError(issues!);
    const reason = `Expected a valid ${label(shape)} from the migration`;
    const here = pathOf(this.#reader.here());
    const detail = issues![0].message.replace(` at ${here}`, (all) =>
      issues![0].path === here ? '' : all,
    );
    return this.#reader.fail('invalid_value', reason, detail, { cause });
  }
}

/** It is never taken for complete, so that checks of what holds it wait for the finished graph. */
function existing(value: unknown, shape: Shape): Definition {
  return Object.assign(new Definition(ROOT), { value, shape, done: true });
}
