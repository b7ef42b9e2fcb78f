import { clip } from '../../../errors.js';
import { keySlotOf, label } from '../../../shapes/inspect.js';
import { getOwn, isObject } from '../../../shapes/keys.js';
import type { Bag, FieldShape, Slot, StructShape } from '../../../shapes/shape.js';
import type { Linker } from '../../link.js';
import { otherKeysReader } from '../../links/struct/other-keys.js';
import { type FieldReader, fieldReaders, readField } from '../../links/struct/read-fields.js';
import { storer } from '../../links/struct/slots.js';
import { Deferred, Definition, type Step } from '../../read/deferred.js';
import type { Build, Reader } from '../../read/reader.js';
import { FAILED, type Missing } from '../../walk.js';
import { identifier, type Original, recordsOf } from './records.js';
import { sameData } from './same-data.js';

type ReadCopy = (wire: Bag, original: Original, reader: Reader) => Missing | undefined;

/** Makes one object of all the records of a type that have the same key. `build` makes the first. */
export function merging(shape: StructShape, linker: Linker, build: Build): Build {
  const key = keySlotOf(shape);
  if (!key || shape.inline) return build;
  const identify = identifier(key.shape, linker);
  const mayGain = !shape.create && shape.slots.some(({ optional }) => optional);
  const copyReaders = new Map<StructShape, ReadCopy>();

  function readFirst(wire: Bag, id: string, reader: Reader, given?: Definition): unknown {
    const definition = given ?? new Definition(reader.here());
    definition.shape = shape;
    const original = { id, shape, identify, definition, wire, target: undefined, added: undefined };
    recordsOf(reader).add(original);
    const read = (): unknown => {
      // While a copy may still add to it, no check or factory must take it for finished.
      if (mayGain) reader.log.addReference(definition);
      const value = build(wire as never, reader, definition);
      (original as Original).target = value instanceof Deferred ? value.early : value;
      return value;
    };
    return given ? read() : reader.resolve(definition, wire, read);
  }

  return (wire: Bag, reader, definition) => {
    const id = identify(valueAt(key, wire), reader);
    const source = versionOf(shape, wire);
    if (id === undefined || !source) return build(wire as never, reader, definition);
    const records = recordsOf(reader);
    const original = records.find(shape, id);
    if (!original) return readFirst(wire, id, reader, definition);
    // Data that the caller has made may hold one object twice, or in a cycle.
    if (records.byWire.get(wire) !== original) {
      records.byWire.set(wire, original);
      if (!copyReaders.has(source)) copyReaders.set(source, copyReader(source, linker));
      if (copyReaders.get(source)!(wire, original, reader) === FAILED) return FAILED;
    }
    return reader.use(original.definition, shape);
  };
}

function versionOf(shape: StructShape, wire: Bag): StructShape | undefined {
  const { versions } = shape;
  const version = versions && (getOwn(wire, versions.key) ?? 1);
  if (!versions) return shape;
  return typeof version === 'number' ? versions.shapes.get(String(version)) : undefined;
}

/** Reads a later copy. What the original has must be the same in it, and what that lacks is added. */
function copyReader(shape: StructShape, linker: Linker): ReadCopy {
  const fields = fieldReaders(shape, linker, true).map((field): FieldReader => ({
    ...field,
    reserves: false,
    store: (values, value) => (values as Map<Slot, unknown>).set(field.slot, value),
  }));
  const otherKeys = otherKeysReader(shape, linker);
  const known = new Set(shape.fields.flatMap(({ name, aliases }) => [name, ...aliases]));
  const othersIn = (wire: Bag): Bag =>
    Object.fromEntries(Object.entries(wire).filter(([key]) => !known.has(key)));
  const add: Step = {
    kind: 'fill',
    run([{ target }, values]: [Original, Map<Slot, unknown>]) {
      for (const [slot, value] of values) storer(slot, shape, false)(target as object, value);
    },
  };

  return (wire, original, reader) => {
    const mark = reader.log.length;
    const [added, repeated] = [new Map<Slot, unknown>(), new Map<Slot, unknown>()];
    let late: Missing | undefined;
    let adds = false;
    const depth = reader.descend();
    for (const field of fields) {
      const { slot } = field;
      if (slot.role === 'service' || reader.halted) continue;
      const sent = valuesAt(slot, wire);
      const earlier = valuesAt(slot, original.added?.get(slot) ?? original.wire);
      if (!sent) {
        if (field.absent === 'missing') late = readField(field, wire, repeated, reader, late);
      } else if (!earlier && !shape.create && !shape.migrate) {
        (original.added ??= new Map<Slot, Bag>()).set(slot, wire);
        late = readField(field, wire, added, reader, late);
        adds = true;
      } else if (sent.some((item, index) => !Object.is(item, earlier?.[index]))) {
        reader.at(field.key);
        compareLater(earlier, sent, original, reader);
        // It may hold records and definitions that are nowhere else.
        if (sent.some(isObject)) late = readField(field, wire, repeated, reader, late);
      }
    }
    if (otherKeys && !reader.halted) late = otherKeys(wire, {}, reader, late);
    reader.depth = depth;
    if (shape.rest) compareLater(othersIn(original.wire), othersIn(wire), original, reader);
    if (!adds && !late) return undefined;
    const deferred = reader.defer(late, mark, add, [original, added]);
    if (!late) reader.ready.push(deferred as Deferred);
    return deferred;
  };
}

function compareLater(earlier: unknown, sent: unknown, original: Original, reader: Reader): void {
  const place = reader.here();
  reader.joins.push(() => {
    if (sameData(earlier, sent, reader)) return;
    const reason = `Expected what the earlier copy of ${label(original.shape)} ${clip(original.id)} has`;
    reader.resume(place).fail('duplicate_id', reason, 'Records with one key are one object.');
  });
}

/** What a record has under each key of a slot, unless it has none of them. */
function valuesAt(slot: Slot, wire: Bag): unknown[] | undefined {
  const values = (slot.parts ?? [slot]).map((field) => valueAt(field, wire));
  return values.some((value) => value !== undefined) ? values : undefined;
}

function valueAt({ name, aliases }: FieldShape, wire: Bag): unknown {
  const key = aliases.find((alias) => getOwn(wire, alias) !== undefined);
  return getOwn(wire, key !== undefined && getOwn(wire, name) === undefined ? key : name);
}
