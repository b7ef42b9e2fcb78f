import { isEntity, label } from '../../../shapes/inspect.js';
import type { Bag, Slot, StructShape } from '../../../shapes/shape.js';
import { compileFlatValue } from '../../compile/flat-value.js';
import { compileReadLoop } from '../../compile/read-loop.js';
import type { Linker } from '../../link.js';
import type { Step } from '../../read/deferred.js';
import type { Build, Reader } from '../../read/reader.js';
import { keepStructSpecimens } from '../../typed/specimens.js';
import { FAILED } from '../../walk.js';
import { verifyBuilt } from '../classes.js';
import type { Fill } from '../entries/read.js';
import { holdsAll } from '../factory.js';
import { filling } from '../keyed.js';
import { otherKeysReader } from './other-keys.js';
import { closureReadLoop, fieldReaders, type ReadLoop } from './read-fields.js';
import { getSlot } from './slots.js';

/** Makes a struct's value out of its keys. */
export interface Builder {
  readonly entry?: ReadLoop['entry'];
  readonly build: Build;
  /** Makes an instance for `build` to fill later, if that runs none of the user's code. */
  readonly blank?: () => object;
}

/** Reads the keys of `source`, which is `shape` or an earlier version, into a value of `shape`. */
export function builder(source: StructShape, shape: StructShape, linker: Linker): Builder {
  const { afterDecode, class: type } = shape;
  const { compile } = linker.options;
  const gathers = !!(shape.create ?? source.migrate);
  const fields = fieldReaders(source, linker, gathers);
  // Unlike `Object.create`, a constructor lets the host learn how much room instances need.
  const Blank = function () {} as unknown as new () => object;
  Blank.prototype = (type ?? Object).prototype as object;
  const loop =
    (compile && fields.length && compileReadLoop(fields, Blank)) || closureReadLoop(fields, Blank);
  keepStructSpecimens(source, type && !gathers ? loop.blank() : {});
  const allocate =
    shape.allocate ?? (type ? loop.blank : shape.dictionary ? () => new Map() : () => ({}));

  const entries = otherKeysReader(source, linker);
  const fill: Fill = !entries
    ? loop.fill
    : (wire, target, reader) => {
        const late = loop.fill(wire, target, reader);
        return reader.halted ? FAILED : entries(wire, target, reader, late);
      };
  const general = gathers
    ? gathering(shape.create ? undefined : allocate, fill, factory(source, shape, linker))
    : filling(shape, allocate, fill);
  const flat = compile && shape.create && !source.migrate && !entries;
  const build = (flat && compileFlatValue(shape, fields, general)) || general;
  const blank = isEntity(shape) && !gathers && !shape.allocate ? loop.blank : undefined;
  if (!afterDecode) return { entry: loop.entry, blank, build };

  return {
    entry: loop.entry,
    blank,
    build(wire, reader, definition) {
      const value = build(wire, reader, definition);
      reader.hooks.push({ place: reader.here(), value, run: afterDecode });
      return value;
    },
  };
}

/** Passes the fields of `source` through its migration, if it has one, and to `create` or into a target. */
function factory({ migrate }: StructShape, shape: StructShape, linker: Linker): Step {
  const { create } = shape;
  const slots = shape.slots.filter(({ role }) => role === 'property');
  /** The collections that were empty when a migration got them. */
  const empties = new WeakMap<Bag, unknown[]>();
  return {
    kind: 'factory',
    name: label(shape),
    run(record: Bag, reader: Reader, target: object | undefined) {
      if (migrate && reader.unfilled.length)
        empties.set(record, Object.values(record).filter(isEmpty));
      const fields = migrate ? migrate(record, target, reader as never, linker as never) : record;
      if (fields === FAILED) return fields;
      return target ?? verifyBuilt(create!(fields as Bag), shape, reader);
    },
    kept(built: Bag, record: Bag) {
      const holds = (slot: Slot, given: unknown): boolean =>
        holdsAll(getSlot(built, slot, shape), given);
      // A migration may have put a collection in any field.
      return migrate
        ? (empties.get(record) ?? []).every(
            (given) => isEmpty(given) || slots.some((slot) => holds(slot, given)),
          )
        : slots.every((slot) => holds(slot, record[slot.property]));
    },
  };
}

function isEmpty(value: unknown): boolean {
  return Array.isArray(value)
    ? !value.length
    : (value instanceof Set || value instanceof Map) && !value.size;
}

/** An object whose fields are gathered first, for `step`. With `allocate`, it exists before them. */
function gathering(allocate: (() => object) | undefined, fill: Fill, step: Step): Build {
  return (wire: Bag, reader, definition) => {
    const { factoryDepth, depth } = reader;
    try {
      const target = allocate?.();
      if (target) definition?.openAs(target);
      const mark = reader.log.length;
      const record: Bag = {};
      reader.factoryDepth = reader.descend();
      const late = fill(wire, record, reader);
      reader.depth = depth;
      reader.factoryDepth = factoryDepth;
      if (late === FAILED) return late;
      if (reader.log.length === mark) return step.run(record as never, reader, target as never);
      const deferred = reader.defer(late, mark, step, record, target);
      return target ?? deferred;
    } catch (error) {
      reader.depth = depth;
      return reader.caught(error);
    }
  };
}
