import { keySlotOf, label, unchecked } from '../../shapes/inspect.js';
import { isBag, isObject } from '../../shapes/keys.js';
import { isPlaceholder, unwrapped } from '../../shapes/loading.js';
import { isPlain } from '../../shapes/prototypes.js';
import type { Bag, Relation, UnionShape } from '../../shapes/shape.js';
import type { Link, Linker } from '../link.js';
import { mentioning } from '../typed/records/mentions.js';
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
  const needed = target.slots.find(
    (each) => each !== slot && each.role === 'property' && !each.optional && !each.writeOnly,
  );

  function isRecord(value: unknown): value is object {
    if (!isObject(value)) return false;
    if (target.class && value instanceof target.class) return true;
    return isPlain(value) || takes(value, target, linker.schema);
  }

  /** A stub has nothing but its key, and neither has `{ id: 7 }`. */
  function isLoaded(value: object): boolean {
    if (isPlaceholder(value)) return false;
    if (!needed || getSlot(value, needed, target) !== undefined) return true;
    return Object.keys(value).some(
      (name) => name !== slot.property && (value as Bag)[name] !== undefined,
    );
  }

  return {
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
      if (wire === null || Array.isArray(wire))
        return reader.mismatch(label(keyOnly ? relation.key : shape), wire);
      const value = key.read(wire, reader);
      return value === FAILED ? value : mention(identify(wire, reader)!, value, reader);
    },
  };
}

/**
 * Links a relation for `clone` and `equals`. They follow it like any field, and keep a bare key or a
 * plain `{ id }` as it is. The wire data says which of the three it holds.
 */
export function linkFollowed({ relation }: UnionShape, linker: Linker): Link {
  const { key, target } = relation!;
  const forms = [key, target, linker.schema.object].map((each) => linker.link(each));
  return {
    write(given, writer) {
      const value = unwrapped(given);
      const form = isKey(value, relation!) ? 0 : target.class && isPlain(value) ? 2 : 1;
      return [form, forms[form].write(value, writer)];
    },
    read: (wire, reader) => forms[(wire as number[])[0]].read((wire as unknown[])[1], reader),
  };
}

function isKey(value: unknown, relation: Relation): boolean {
  if (!isObject(value)) return value !== undefined && value !== null;
  const { class: type, is } = unchecked(relation.key);
  return !!type && (value instanceof type || !!is?.(value));
}
