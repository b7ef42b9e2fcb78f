import { DecodeError } from '../../../errors.js';
import { label } from '../../../shapes/inspect.js';
import { isObject } from '../../../shapes/keys.js';
import type { Bag, Shape, Slot, StructShape } from '../../../shapes/shape.js';
import { type Link, Linker } from '../../link.js';
import { unspread } from '../../links/struct/slots.js';
import { pathOf, ROOT } from '../../place.js';
import { Definition, valueOf } from '../../read/deferred.js';
import { Reader } from '../../read/reader.js';
import { wireSource } from '../../read/source.js';
import type { Walk } from '../../walk.js';
import { type Part, ShallowWriter } from '../../write/shallow-writer.js';
import type { Emitter } from '../../write/writer.js';
import { settleInOrder } from '../order.js';
import { Fit, misfit } from '../sharing/fit.js';
import { sameType } from '../sharing/same-type.js';

/**
 * Makes of a migration's result what a place's own type would have made of it, by writing it as input
 * and reading that. Objects that the document has already made under the same type stay as they are.
 * One serves all the migrations of a document, so what they share stays shared.
 */
export class Rereader {
  readonly #reader: Reader;
  readonly #linker: Linker;
  readonly #writer: ShallowWriter;
  /** The shape that each known object was read as. */
  readonly #origins = new Map<unknown, Shape>();
  readonly #copies = new Map<Shape, Map<unknown, Definition>>();
  /** The first `#noted` of the reader's unfilled values, by their objects. */
  readonly #unfinished = new Map<unknown, { done: boolean }>();
  #noted = 0;
  readonly #fit: Fit;

  constructor(reader: Reader, linker: Linker) {
    this.#reader = reader;
    this.#linker = inputLinker(linker);
    this.#writer = new ShallowWriter(reader.limits, () => ({}));
    this.#fit = new Fit(linker.schema, 'read', (value) => this.#origins.get(value));
  }

  /** Notes the shapes of a value that has been read as `shape`, and of all that it holds. */
  learn(value: unknown, shape: Shape): void {
    const writer = this.#writer;
    const parts: Part[] = [];
    writer.standIn = (part) => {
      if (!this.#origins.has(part.value)) parts.push(part);
      this.#origins.set(part.value, this.#origins.get(part.value) ?? part.emitter.shape);
      return {};
    };
    // What is still unfilled has issues, which are of no interest here.
    forget(writer).resume(ROOT).root(value, this.#linker.link(shape).write);
    for (const part of parts) forget(writer).open(part);
  }

  /** The value for the reader's current place, or `FAILED`. */
  reread(value: unknown, shape: Shape): unknown {
    const outer = this.#reader;
    const link = this.#linker.link(shape);
    const writer = forget(this.#writer).resume(outer.here());
    const parts: [Part, Definition][] = [];
    writer.standIn = (part) => ({ $ref: this.#kept(part) ?? this.#copyOf(part, parts) });
    const root = writer.root(value, link.write);
    const wires = [];
    for (const [part] of parts) wires.push(writer.open(part));
    if (writer.issues) return this.#refuse(shape, writer);

    const reader = new Reader(outer.limits, wireSource(root), { context: outer.options.context });
    const result = link.read(root, reader.resume(outer.here()));
    for (const [index, [{ emitter, tag, place }, copy]] of parts.entries()) {
      const { read } = this.#linker.link(emitter.shape);
      reader.resume(place).resolve(copy, wires[index], (wire) => read(wire, reader, tag));
    }
    if (!reader.issues) settleInOrder(reader);
    if (reader.issues) return this.#refuse(shape, reader);
    for (const [{ emitter }, copy] of parts) this.#origins.set(copy.value, emitter.shape);
    for (const check of reader.checks) outer.checks.push(check);
    for (const hook of reader.hooks) outer.hooks.push(hook);
    return valueOf(result);
  }

  /** A definition of an object that is to stay as it is. If its type differs, that is judged in the end. */
  #kept({ value, emitter: { shape }, place }: Part): Definition | undefined {
    const origin = this.#origins.get(value);
    if (origin && sameType(origin, shape)) return existing(value, shape);
    if (!isOpaque(shape) && !this.#isUnfinished(value)) return undefined;
    const reader = this.#reader;
    const run = (): void => {
      if (this.#fit.test(value, shape, origin)) return;
      if (origin && !isOpaque(shape)) return void misfit(reader, shape, origin);
      const fix =
        shape.kind === 'json' ? undefined : 'Declare the earlier field as a k.reference too.';
      reader.fail('invalid_value', `Expected a valid ${label(shape)} from the migration`, fix);
    };
    reader.checks.push({ place, value, run });
    return existing(value, shape);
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

function forget<W extends Walk>(walk: W): W {
  return Object.assign(walk, { issues: undefined, halted: false });
}

const linkers = new WeakMap<Linker, Linker>();

/** Links that write what input may hold, rather than what output does. */
function inputLinker(linker: Linker): Linker {
  if (!linkers.has(linker))
    linkers.set(
      linker,
      new Linker(linker.schema, linker.limits, { slots: inputSlots, override, useDefaults: true }),
    );
  return linkers.get(linker)!;
}

function inputSlots({ slots }: StructShape): Slot[] {
  return slots
    .filter(({ readOnly }) => !readOnly)
    .map((slot) => (slot.role === 'service' ? slot : { ...unspread(slot), writeOnly: false }));
}

/** Whether a shape's objects are handed on whole, since the document does not describe them. */
function isOpaque(shape: Shape): boolean {
  return shape.kind === 'json' || (shape.kind === 'convert' && shape.lookup !== undefined);
}

function override(shape: Shape, linker: Linker): Link | undefined {
  if (shape.kind !== 'check' && !isOpaque(shape)) return undefined;
  const usual = shape.link!(shape as never, linker as never) as Link;
  if (shape.kind === 'check') {
    // Reading runs it, once the value is finished.
    const base = linker.link(shape.base);
    return { write: (value, writer, tag) => base.write(value, writer, tag), read: usual.read };
  }
  const emitter: Emitter = { shape, blank: () => ({}), fill() {} };
  return {
    write: (value, writer) =>
      isObject(value) ? writer.visit(value, emitter) : usual.write(value, writer),
    read: (wire, reader) =>
      isObject(wire) ? reader.reference(wire as Bag, shape) : usual.read(wire, reader),
  };
}
