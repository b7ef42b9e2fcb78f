import { label, unchecked } from '../../shapes/inspect.js';
import { getOwn, isBag, setOwn } from '../../shapes/keys.js';
import { isPlain, isSubclass } from '../../shapes/prototypes.js';
import type { Catalog } from '../../shapes/catalog.js';
import type { Bag, Shape, Slot, StructShape } from '../../shapes/shape.js';
import { kindOf, SchemaError } from '../../errors.js';
import type { Read } from '../link.js';
import { refuseType } from '../links/refusals.js';
import { otherKeysReader } from '../links/keyed.js';
import { forbid } from '../links/members.js';
import { closureReadLoop, fieldReaders, storer } from '../links/field-read.js';
import type { Entry } from '../entry.js';
import type { TypedReader } from './reader.js';

/** Reading into an existing object. `undo` takes back whatever has been assigned. */
export interface Patching {
  /** What a format should expect: the keys of the target's own class, none of them required. */
  readonly shape: Shape;
  readonly read: Read;
  undo(): void;
}

/** Reads the keys that are present aside, and assigns them once the whole input is known to be good. */
export function patching(target: object, declared: Shape, reader: TypedReader): Patching {
  const shape = patchable(target, declared, reader.linker.schema);
  const undos: (() => void)[] = [];
  const staged = Object.create(null) as Bag;
  const slots = shape.slots
    .filter((slot) => slot.role !== 'service')
    .map((slot): Slot => ({ ...slot, optional: true, default: undefined }));
  const loop = closureReadLoop(fieldReaders({ ...shape, slots }, reader.linker, true), Object).fill;
  const entries = otherKeysReader(shape, reader.linker);

  const byProperty = new Map(
    slots.map((slot) => [slot.role === 'property' && slot.property, slot]),
  );

  function assign(property: string, slot?: Slot): void {
    const existed = !!slot?.set || (property in target && property !== '__proto__');
    const before = slot?.get ? slot.get(target) : (target as Bag)[property];
    if (!slot && shape.class && typeof before === 'function')
      return void forbid(property, shape, reader);
    const store = slot
      ? storer(slot, false)
      : (owner: object, value: unknown): void => setOwn(owner, property, value);
    store(target, staged[property]);
    undos.push(() => (existed ? store(target, before) : delete (target as Bag)[property]));
  }

  function commit(): void {
    // A setter or a hook may change more than it was given.
    const before = Object.getOwnPropertyDescriptors(target);
    undos.push(() => {
      for (const key of Object.keys(target))
        if (!Object.hasOwn(before, key)) delete (target as Bag)[key];
      Object.defineProperties(target, before);
    });
    for (const property of Object.keys(staged)) {
      const slot = byProperty.get(property);
      try {
        assign(property, slot);
      } catch (error) {
        reader.caught(error);
      }
      if (reader.loose)
        return void (reader.loose = reader.adopt(undefined, slot?.name ?? property));
    }
    for (let each = declared; each.kind === 'check'; each = each.base) each.assert(target);
  }

  function readKeys(wire: Bag, _: TypedReader, entry?: Entry): unknown {
    if (entry) Object.assign(entry, { open: target, lent: true });
    const place = loop(wire, staged, reader);
    reader.join(
      entries && !reader.halted ? entries(wire, staged, reader, place) : place,
      0,
      () => target,
    );
    // First among the hooks, so that the others see the finished graph.
    reader.hooks.unshift([reader.here(), commit]);
    reader.hooks.push([reader.here(), () => shape.afterDecode?.(target, reader.context)]);
    return target;
  }

  const fields = shape.fields.map((field) => ({ ...field, optional: true }));
  return {
    shape: { ...shape, fields, versions: undefined },
    read(wire) {
      if (!isBag(wire)) return reader.mismatch(label(shape), wire);
      if (wire.$ref !== undefined)
        return reader.fail('invalid_metadata', 'Expected the fields to change, got $ref');
      if (wire.$type !== undefined && reader.linker.schema.subtype(shape, wire.$type) !== shape) {
        return refuseType(wire, label(shape), reader);
      }
      const { versions } = shape;
      if (versions && getOwn(wire, versions.key) !== versions.shapes.size) {
        const fix = `Send "${versions.key}":${versions.shapes.size}, as a part of an object cannot be migrated.`;
        return reader.fail('unsupported_version', 'Expected changes in the current version', fix);
      }
      return wire.$id === undefined ? readKeys(wire, reader) : reader.define(wire, shape, readKeys);
    },
    undo: () => undos.reverse().forEach((undo) => undo()),
  };
}

function patchable(target: object, declared: Shape, schema: Catalog): StructShape {
  const base = unchecked(declared);
  const own = schema.shapeOf(target);
  const shape = base.kind === 'any' || isSubclass(own?.class, base.class) ? own : base;
  if (shape?.kind === 'struct' && !shape.create && !shape.dictionary) {
    if (shape.class ? target instanceof shape.class : isPlain(target)) return shape;
  }
  throw new SchemaError(
    `"into" needs a mutable object of the declared type, got ${kindOf(target)} for ${label(declared)}`,
  );
}
