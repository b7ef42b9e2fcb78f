import { label } from '../../shapes/inspect.js';
import type { Bag, StructShape } from '../../shapes/shape.js';
import { compileFlatValue } from '../compile/flat-value.js';
import { compileReadLoop } from '../compile/read-loop.js';
import type { TypedLinker } from '../typed/linker.js';
import { type Pending, settled } from '../pending.js';
import type { Place } from '../place.js';
import type { Entry } from '../entry.js';
import type { TypedReader } from '../typed/reader.js';
import { holdsAll } from '../typed/settle.js';
import { structSpecimens } from '../typed/specimens.js';
import { FAILED } from '../walk.js';
import { verifyBuilt } from './classes.js';
import { type Build, filling } from './filling.js';
import { otherKeysReader } from './keyed.js';
import { closureReadLoop, fieldReaders, type ReadLoop } from './field-read.js';
import { applyUpgrade } from './upgrade.js';

/** Makes a struct's value out of its keys. */
export interface Builder {
  readonly entry?: ReadLoop['entry'];
  readonly build: Build;
}

/** Reads the keys of `source`, which is `shape` or an earlier version, into a value of `shape`. */
export function builder(source: StructShape, shape: StructShape, linker: TypedLinker): Builder {
  const { afterDecode, class: type } = shape;
  const gathers = !!(shape.create ?? source.upgrade);
  const fields = fieldReaders(source, linker, gathers);
  // Unlike `Object.create`, a constructor lets the host learn how much room instances need.
  const Blank = function () {} as unknown as new () => object;
  Blank.prototype = (type ?? Object).prototype as object;
  const loop =
    (linker.compile && fields.length && compileReadLoop(fields, Blank)) ||
    closureReadLoop(fields, Blank);
  linker.specimens.set(source, structSpecimens(source, type && !gathers ? loop.blank() : {}));
  const allocate =
    shape.allocate ?? (type ? loop.blank : shape.dictionary ? () => new Map() : () => ({}));

  const entries = otherKeysReader(source, linker);
  const fill: ReadLoop['fill'] = !entries
    ? loop.fill
    : (wire, target, reader) => {
        const place = loop.fill(wire, target, reader);
        return reader.halted ? place : entries(wire, target, reader, place);
      };
  const general = gathers
    ? gathering(source, shape, allocate, fill)
    : filling(shape, allocate, fill);
  const flat = linker.compile && shape.create && !source.upgrade && !entries;
  const build = (flat && compileFlatValue(shape, fields, general)) || general;

  function buildAndHook(wire: Bag, reader: TypedReader, entry?: Entry): unknown {
    const value = build(wire, reader, entry);
    reader.hooks.push([reader.here(), () => afterDecode!(settled(value), reader.context)]);
    return value;
  }
  return { entry: loop.entry, build: afterDecode ? buildAndHook : build };
}

/** An object whose fields are gathered first, and then passed to a factory or a migration. */
function gathering(
  source: StructShape,
  shape: StructShape,
  allocate: () => object,
  fill: ReadLoop['fill'],
): Build {
  const { create } = shape;
  const { upgrade } = source;

  function make(record: Bag, target: object | undefined, reader: TypedReader): unknown {
    try {
      const fields = upgrade ? applyUpgrade(upgrade(record), shape, target, reader) : record;
      return fields === FAILED ? fields : (target ?? verifyBuilt(create!(fields), shape, reader));
    } catch (error) {
      return reader.caught(error);
    }
  }

  function makeLater(
    record: Bag,
    target: object | undefined,
    place: Place | undefined,
    mark: number,
    reader: TypedReader,
  ): unknown {
    reader.loose = place;
    if (place?.failed) return FAILED;
    if (reader.trail.length === mark) return make(record, target, reader);
    reader.here().waits ??= [];
    const task = reader.join(reader.loose, mark, () => make(record, target, reader)) as Pending;
    task.factory = label(shape);
    task.kept = () =>
      !!upgrade ||
      shape.slots.every(({ property, get, role }) => {
        const built = task.value as Bag;
        return (
          role !== 'property' || holdsAll(get ? get(built) : built[property], record[property])
        );
      });
    return target ?? task;
  }

  return (wire, reader: TypedReader, entry) => {
    let target: object | undefined;
    try {
      if (create === undefined) target = allocate();
    } catch (error) {
      return reader.caught(error);
    }
    if (entry && target) Object.assign(entry, { open: target, lent: true });
    const { factoryDepth, trail } = reader;
    const mark = trail.length;
    const record: Bag = {};
    reader.factoryDepth = reader.depth++;
    const place = fill(wire, record, reader);
    reader.depth--;
    reader.factoryDepth = factoryDepth;
    if (place === undefined && trail.length === mark) return make(record, target, reader);
    return makeLater(record, target, place, mark, reader);
  };
}
