import { isObject } from '../../../shapes/keys.js';
import type { Bag, Slot, StructShape } from '../../../shapes/shape.js';
import type { Linker } from '../../link.js';
import { ABSENT, whenAbsent } from '../../links/struct/read-fields.js';
import { presentShape, storer } from '../../links/struct/slots.js';
import type { Reader } from '../../read/reader.js';
import { FAILED } from '../../walk.js';
import { sameType } from '../sharing/same-type.js';
import { Rereader } from './rereader.js';

const rereaders = new WeakMap<Reader, Rereader>();

/**
 * Takes what `upgrade` makes of an `earlier` version's fields as if it had been read in place, so an
 * old version is no way around the current rules. The values go into `target`, or else into a new
 * record for the factory.
 */
export function migrator(
  earlier: StructShape,
  current: StructShape,
  upgrade: (old: Bag) => Bag,
): (old: Bag, target: object | undefined, reader: Reader, linker: Linker) => unknown {
  return (old, target, reader, linker) => {
    const before = earlier.slots.filter(({ role }) => role === 'property' || role === 'spread');
    // The migration may change the record that it is given.
    const given = before.map((slot) => [old[slot.property], presentShape(slot)] as const);
    const rereader = rereaders.get(reader) ?? new Rereader(reader, linker);
    rereaders.set(reader, rereader);
    for (const [item, type] of given)
      if (isObject(item) || 'base' in type) rereader.origins.learn(item, type);
    const upgraded = upgrade(old);
    const result = target ?? {};

    function valueOf(slot: Slot): unknown {
      const { role, readOnly } = slot;
      const value = role === 'combined' ? partsOf(slot, upgraded) : upgraded[slot.property];
      if (value === undefined || role === 'service') {
        const absent = slot.default ? 'default' : slot.optional || readOnly ? 'skip' : 'missing';
        return whenAbsent({ slot, absent }, result, reader);
      }
      if (readOnly) return reader.fail('read_only', 'Expected no value for a read-only field');
      const shape = presentShape(slot);
      const handedOn = given.some(
        ([item, type]) => Object.is(item, value) && sameType(type, shape),
      );
      return handedOn && !isObject(value) ? value : rereader.reread(value, shape);
    }

    let failed = false;
    const depth = reader.descend();
    for (const slot of current.slots) {
      if (slot.role === 'constant') continue;
      reader.at(slot.name);
      const value = valueOf(slot);
      if (value === FAILED) failed = true;
      else if (value !== ABSENT) storer(slot, current, !target)(result, value);
    }
    reader.depth = depth;
    return failed ? FAILED : result;
  };
}

/** The record itself stands for a combined field, unless it has none of the properties in question. */
function partsOf({ covers, optional, readOnly }: Slot, record: Bag): Bag | undefined {
  if (!covers) return readOnly ? undefined : record;
  const sent = covers.some((property) => record[property] !== undefined);
  return sent || !(optional || readOnly) ? record : undefined;
}
