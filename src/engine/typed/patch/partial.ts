import { getOwn } from '../../../shapes/keys.js';
import type { Bag, HookScope, Slot, StructShape } from '../../../shapes/shape.js';
import type { Reader } from '../../read/reader.js';
import type { Missing } from '../../walk.js';

/** The shape of some changes to an object: its keys, none of them required. */
export function changesTo(whole: StructShape): StructShape {
  const slots = whole.slots
    .filter((slot) => slot.role !== 'service')
    .map((slot): Slot => ({ ...slot, optional: true, default: undefined }));
  const fields = whole.fields.map((field) => ({ ...field, optional: true }));
  return { ...whole, slots, fields, versions: undefined, partial: true };
}

/** Refuses changes that do not state the current version of a type that has several. */
export function refuseOtherVersion(
  wire: Bag,
  shape: StructShape,
  reader: Reader,
): Missing | undefined {
  const { versions } = shape;
  if (!versions || getOwn(wire, versions.key) === versions.shapes.size) return undefined;
  const fix = `Send "${versions.key}":${versions.shapes.size}, as a part of an object cannot be migrated.`;
  return reader.fail('unsupported_version', 'Expected changes in the current version', fix);
}

/** What a hook is told of an object that a PATCH has changed. */
export function scopeOf({ fields }: StructShape): HookScope {
  return { fields, existed: true };
}
