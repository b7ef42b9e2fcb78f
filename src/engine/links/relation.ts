import { keySlotOf, label, unchecked } from '../../shapes/inspect.js';
import { isBag, isObject } from '../../shapes/keys.js';
import { isPlaceholder, unwrapped } from '../../shapes/loading.js';
import { isPlain } from '../../shapes/prototypes.js';
import type { Bag, Relation, StructShape, UnionShape } from '../../shapes/shape.js';
import type { Link, Linker } from '../link.js';
import { mentioning, newStub } from '../typed/records/mentions.js';
import { identifier } from '../typed/records/records.js';
import { FAILED } from '../walk.js';
import { takes } from './keyed.js';
import { getSlot } from './struct/slots.js';

/** Links a relation: its record's key, or a copy of the record where it is expanded and loaded. */
export function linkRelation(shape: UnionShape, linker: Linker): Link {
  const relation = shape.relation!;
  const { target, expanded, keyOnly } = relation;
  const [key, record] = [relation.key, target].map((each) => linker.link(each));
  const slot = keySlotOf(target)!;
  const identify = identifier(relation.key, linker);
  const mention = mentioning(relation, linker);
  const isLoaded = loadedTest(target);

  function isRecord(value: unknown): value is object {
    if (!isObject(value)) return false;
    if (target.class && value instanceof target.class) return true;
    return isPlain(value) || takes(value, target, linker.schema);
  }

  return {
    copies: (value) =>
      expanded &&
      isRecord(value) &&
      unwrapped(value) === value &&
      !isKey(value, relation) &&
      isLoaded(value),
    write(given, writer) {
      const value = unwrapped(given);
      if (isKey(value, relation)) return key.write(value, writer);
      if (!isRecord(value)) return writer.mismatch(label(target), value);
      if (expanded && isLoaded(value)) return writer.apart(value, record.write);
      const id = getSlot(value, slot, target);
      if (id !== undefined && id !== null) return key.write(id, writer);
      const reason = `This ${label(target)} has no ${slot.property} to stand for it`;
      return writer.fail('missing_field', reason, 'Save it first, or expand the relation.');
    },
    read(wire, reader) {
      if (isBag(wire) && !isKey(wire, relation)) {
        if (!keyOnly) return record.read(wire, reader);
        return reader.mismatch(`the ${slot.name} of ${label(target)}`, wire);
      }
      if (wire === null || Array.isArray(wire)) return reader.mismatch(label(shape), wire);
      const value = key.read(wire, reader);
      return value === FAILED ? value : mention(identify(wire, reader)!, value, reader);
    },
  };
}

/**
 * Links a relation for `clone` and `equals`. They follow it like any field, and keep a bare key, a plain
 * `{ id }` or a stub as it is. The wire data says which of those it holds.
 */
export function linkFollowed({ relation }: UnionShape, linker: Linker): Link {
  const { target } = relation!;
  const [key, record, plain] = [relation!.key, target, linker.schema.object].map((each) =>
    linker.link(each),
  );
  const isLoaded = loadedTest(target);
  // Only a factory cannot make a stub as it makes a record.
  const stub: Link = {
    write: (value, writer) =>
      key.write(getSlot(value as object, keySlotOf(target)!, target), writer),
    read: (wire, reader) => newStub(target, key.read(wire, reader)),
  };
  const forms = [key, plain, stub, record];

  function formOf(value: unknown): Link {
    if (isKey(value, relation!)) return key;
    if (target.class && isPlain(value)) return plain;
    return target.create && isObject(value) && !isLoaded(value) ? stub : record;
  }

  return {
    write(given, writer) {
      const value = unwrapped(given);
      const form = formOf(value);
      return [forms.indexOf(form), form.write(value, writer)];
    },
    read: (wire, reader) => forms[(wire as number[])[0]].read((wire as unknown[])[1], reader),
  };
}

/** Tells a record from a stub, which has nothing but its key, and from `{ id: 7 }`. */
function loadedTest(target: StructShape): (record: object) => boolean {
  const { primaryKey } = target;
  const needed = target.slots.find(
    ({ property, role, optional, writeOnly }) =>
      property !== primaryKey && role === 'property' && !optional && !writeOnly,
  );
  return (record) => {
    if (isPlaceholder(record)) return false;
    if (!needed || getSlot(record, needed, target) !== undefined) return true;
    return Object.keys(record).some(
      (name) => name !== primaryKey && (record as Bag)[name] !== undefined,
    );
  };
}

function isKey(value: unknown, relation: Relation): boolean {
  if (!isObject(value)) return value !== undefined && value !== null;
  const { class: type, is } = unchecked(relation.key);
  return !!type && (value instanceof type || !!is?.(value));
}
