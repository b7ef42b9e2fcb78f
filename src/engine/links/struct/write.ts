import { isEntity, label, reaches } from '../../../shapes/inspect.js';
import { isSubclass } from '../../../shapes/prototypes.js';
import type { Bag, Shape, StructShape } from '../../../shapes/shape.js';
import { compileWriteLoop } from '../../compile/write-loop.js';
import type { Linker } from '../../link.js';
import type { Emitter, Write, Writer } from '../../write/writer.js';
import { writeOtherClass } from '../classes.js';
import { isOwn, takes } from '../keyed.js';
import { lossGuard } from './loss.js';
import { otherKeysWriter } from './other-keys.js';
import { closureWriteLoop, fieldWriters, type WriteLoop } from './write-fields.js';

/** Links a struct for writing. Its fields are linked on first use. */
export function structWriter(shape: StructShape, linker: Linker): Write {
  const { identity, abstract, inline } = shape;
  let own: Write | undefined;

  function prepare(): Write {
    const recursive =
      !identity &&
      !inline &&
      reaches(shape, (each) => each === shape || each.kind === 'any', isEntity);
    const emitter = structEmitter(shape, identity || recursive, linker);
    const visit: Write = (value, writer, tag) => writer.visit(value, emitter, tag);
    const write: Write = identity
      ? shape.copied
        ? (value, writer, tag) => writer.apart(value, visit, tag)
        : visit
      : recursive
        ? (value, writer, tag) => writer.recursive(value, emitter, tag)
        : inline
          ? (value, writer) => writeInline(value, emitter, writer)
          : (value, writer, tag) => writer.inPlace(value, emitter, tag);
    if (emitter.entry) linker.link(shape).write = emitter.entry(write, general);
    return write;
  }

  const general: Write = (value, writer, tag) => {
    if (!abstract && (isOwn(value, shape) || takes(value, shape, linker.schema)))
      return (own ??= prepare())(value, writer, tag);
    // A spread value has no object of its own to carry a `$type`.
    return inline
      ? writer.mismatch(label(shape), value)
      : writeOtherClass(value, shape, linker, writer, tag);
  };
  return general;
}

/** A spread value adds a step to the path, but no level to the document. */
function writeInline(value: unknown, emitter: Emitter, writer: Writer): unknown {
  const wire = emitter.blank();
  const depth = writer.descend();
  emitter.fill(value as never, wire as never, writer);
  writer.depth = depth;
  return wire;
}

function structEmitter(
  shape: StructShape,
  identity: boolean,
  linker: Linker,
): Emitter & Pick<WriteLoop, 'entry'> {
  const fields = fieldWriters(shape, linker);
  const prototype: unknown = (shape.class ?? Object).prototype;
  const { entry, blank, fill } =
    (linker.options.compile &&
      fields.length &&
      compileWriteLoop(fields, shape.name, prototype, identity)) ||
    closureWriteLoop(fields, shape.name);
  const entries = otherKeysWriter(shape, linker);
  const size = fields.reduce(
    (sum, { slot }) => sum + (slot.optional || slot.parts ? 0 : slot.name.length + 3),
    0,
  );
  const numbered = shape.fields.some(({ name }) => /^\d/.test(name));
  const refuseLoss = lossGuard(shape);
  const immutable = mayHoldItself(shape);
  return {
    shape,
    entry,
    blank,
    fill(value: object, wire: Bag, writer) {
      writer.size += size;
      refuseLoss?.(value, writer);
      fill(value, wire, writer);
      if (entries && !writer.halted) entries(value, wire, writer);
      if (numbered) (writer.numbered ??= []).push(wire);
      if (immutable) writer.noteImmutable(wire, shape);
    },
  };
}

/** Whether it can hold its own kind through factories alone, and so lie on a cycle that nothing can build. */
function mayHoldItself(shape: StructShape): boolean {
  const isOwnKind = (each: Shape): boolean =>
    each.kind === 'any' ||
    each === shape ||
    (each.kind === 'struct' && isSubclass(shape.class, each.class));
  const canWait = (each: Shape): boolean =>
    each.kind === 'list' || (each.kind === 'struct' && !each.create);
  return !!shape.create && reaches(shape, isOwnKind, canWait);
}
