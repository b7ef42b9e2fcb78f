import { migrator } from '../../engine/typed/migration/migrate.js';
import { SchemaError } from '../../errors.js';
import type { Fields } from './field.js';
import type { ValuesOf } from './objects.js';
import type { Bag, StructShape } from '../../shapes/shape.js';
import { constantSlot, declare, setSlots } from './declare.js';
import type { Versioning } from './struct.js';

/** One earlier version of a type, and the step to the next. */
export interface Migration {
  readonly fields: Fields;
  readonly up: (old: never) => object;
}

/**
 * Describes an earlier version by all the fields that it had. `up` gets them decoded, references
 * resolved, and returns the fields of the next version.
 */
export function migration<F extends Fields>(
  fields: F,
  up: (old: ValuesOf<F>) => object,
): Migration {
  return { fields, up };
}

/**
 * A type's history, from version 1 on. The current version is the one after the last migration, and
 * is written under `key`.
 */
export function versions(migrations: readonly Migration[], key = '_version'): Versioning {
  const current = migrations.length + 1;
  return {
    current,
    apply(schema, shape, { naming }) {
      if (shape.rest) throw new SchemaError(`${shape.name} needs fixed fields to have versions`);
      const constants = shape.slots.filter((slot) => slot.role === 'constant');
      const shapes = new Map([[String(current), shape]]);
      migrations.forEach(({ fields }, index) => {
        const upgrade = (old: Bag): Bag =>
          migrations.slice(index).reduce((record, { up }) => up(record as never) as Bag, old);
        const earlier: StructShape = { ...shape };
        earlier.migrate = migrator(earlier, shape, upgrade);
        declare(schema, earlier, [{ fields, naming }]);
        const kept = constants.filter((slot) => !earlier.declared.has(slot.property));
        setSlots(earlier, [constantSlot(schema, key, index + 1), ...kept, ...earlier.slots]);
        shapes.set(String(index + 1), earlier);
      });
      setSlots(shape, [constantSlot(schema, key, current), ...shape.slots]);
      shape.versions = { key: shape.slots[0].name, shapes };
    },
  };
}
