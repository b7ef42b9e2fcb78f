import { label } from '../../shapes/inspect.js';
import type { Bag, StructShape } from '../../shapes/shape.js';
import { quote } from '../../errors.js';
import { Fit } from '../typed/fit.js';
import type { Place } from '../place.js';
import type { TypedReader } from '../typed/reader.js';
import { FAILED } from '../walk.js';
import { storer, whenAbsent } from './field-read.js';

/**
 * Takes what a migration returned as if it had been read: the current fields' defaults, views and
 * read-only rules apply, so an old version is no way around them. The values go into `target`, or
 * else into a new record for the factory.
 */
export function applyUpgrade(
  upgraded: Bag,
  shape: StructShape,
  target: object | undefined,
  reader: TypedReader,
): Bag | typeof FAILED {
  const result = target ?? {};
  const owner = reader.here();
  reader.loose = undefined;
  for (const slot of shape.slots) {
    if (slot.role === 'constant') continue;
    let value =
      slot.role === 'combined'
        ? upgraded
        : slot.role === 'service'
          ? undefined
          : upgraded[slot.property];
    if (value === undefined) {
      const absent = slot.default ? 'default' : slot.optional || slot.readOnly ? 'skip' : 'missing';
      value = whenAbsent({ slot, absent }, result, reader);
    } else if (slot.readOnly)
      value = reader.fail('read_only', 'Expected no value for a read-only field');
    else checkLater(value, slot.shape, reader.here(), reader);
    const store = (final: unknown): void => {
      if (typeof final !== 'symbol') storer(slot, !target)(result, final);
    };
    reader.hold(owner, slot.name, value, store);
  }
  reader.loose = owner;
  return owner.failed ? FAILED : (result as Bag);
}

const fits = new WeakMap<TypedReader, Fit>();

function checkLater(
  value: unknown,
  shape: StructShape['slots'][number]['shape'],
  place: Place,
  reader: TypedReader,
): void {
  reader.checks.push([
    place,
    () => {
      let fit = fits.get(reader);
      if (!fit) fits.set(reader, (fit = new Fit(reader.linker.schema, 'read', () => undefined)));
      if (!fit.test(value, shape))
        reader.fail(
          'invalid_value',
          `Expected a valid ${label(shape)} from the migration, got ${quote(value)}`,
        );
    },
  ]);
}
