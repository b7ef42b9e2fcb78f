import { isEntity, label, reaches } from '../../shapes/inspect.js';
import { isExactly, isPlain, isSubclass } from '../../shapes/prototypes.js';
import type { Bag, Shape, StructShape } from '../../shapes/shape.js';
import { compileWriteLoop } from '../compile/write-loop.js';
import type { Write } from '../link.js';
import type { TypedLinker } from '../typed/linker.js';
import { noteRigid } from '../typed/readable.js';
import type { Emitter, Writer } from '../writer.js';
import { writeOtherClass } from './classes.js';
import { otherKeysWriter } from './keyed.js';
import { closureWriteLoop, fieldWriters, type WriteLoop } from './field-write.js';

/** Links a struct for writing. Its fields are linked on first use. */
export function structWriter(shape: StructShape, linker: TypedLinker): Write {
  const { identity, abstract, inline } = shape;
  const type = shape.dictionary ? Map : shape.class;
  const prototype: unknown = (type ?? Object).prototype;
  const recursive =
    !identity &&
    !inline &&
    reaches(shape, (each) => each === shape || each.kind === 'any', isEntity);
  let own: Write | undefined;

  function prepare(): Write {
    const emitter = structEmitter(shape, prototype, identity || recursive, linker);
    const write: Write = identity
      ? (value, writer, tag) => writer.visit(value, emitter, tag)
      : recursive
        ? (value, writer, tag) => writer.recursive(value, emitter, tag)
        : inline
          ? (value, writer) => writeInline(value, emitter, writer)
          : (value, writer, tag) => writer.inPlace(value, emitter, tag);
    if (emitter.entry) linker.link(shape).write = emitter.entry(write, general);
    return write;
  }

  const general: Write = (value, writer, tag) => {
    if (!abstract && (type ? isExactly(value, prototype) : isPlain(value))) {
      return (own ??= prepare())(value, writer, tag);
    }
    // A spread value has no object of its own to carry a `$type`.
    return inline
      ? writer.mismatch(label(shape), value)
      : writeOtherClass(value, shape, linker, writer);
  };
  return general;
}

/** A spread value adds no level to its parent. */
function writeInline(value: unknown, emitter: Emitter, writer: Writer): unknown {
  const wire = emitter.blank();
  emitter.fill(value as never, wire as never, writer);
  return wire;
}

function structEmitter(
  shape: StructShape,
  prototype: unknown,
  identity: boolean,
  linker: TypedLinker,
): Emitter & Pick<WriteLoop, 'entry'> {
  const fields = fieldWriters(shape, linker);
  const loop =
    (linker.compile &&
      fields.length &&
      compileWriteLoop(fields, shape.name, prototype, identity)) ||
    closureWriteLoop(fields, shape.name);
  const entries = otherKeysWriter(shape, linker);
  const size = fields.reduce(
    (sum, { slot }) => sum + (slot.optional || slot.parts ? 0 : slot.name.length + 3),
    0,
  );
  const numbered = shape.fields.some(({ name }) => /^\d/.test(name));
  const isBuilt = (each: Shape): boolean => each.kind === 'struct' && !!each.create;
  // Only one that can hold its own kind through immutables alone can be on an unbuildable cycle.
  const rigid =
    isBuilt(shape) &&
    reaches(
      shape,
      (each) =>
        each.kind === 'any' ||
        each === shape ||
        (each.kind === 'struct' && isSubclass(shape.class, each.class)),
      (each) => each.kind === 'list' || (each.kind === 'struct' && !each.create),
    );
  return {
    shape,
    entry: loop.entry,
    blank: loop.blank,
    fill(value: object, wire: Bag, writer) {
      writer.size += size;
      const place = loop.fill(value, wire, writer);
      writer.loose = entries && !writer.halted ? entries(value, wire, writer, place) : place;
      if (numbered) writer.numbered.push(wire);
      if (rigid) noteRigid(writer, wire, shape);
    },
  };
}
