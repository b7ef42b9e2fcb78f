import { SchemaError } from '../../errors.js';
import { escapeKey } from '../../shapes/keys.js';
import type { Schema } from '../registry/schema.js';
import type { FieldShape, Shape, Slot } from '../../shapes/shape.js';

type Spelling = true | string | Readonly<Record<string, string>>;

/** Turns a slot into one whose value reads and writes keys of its parent. */
export function spreadSlot(schema: Schema, slot: Slot, spelling: Spelling): Slot {
  let parts: readonly FieldShape[] = [];
  const refuse = (reason: string): never => {
    throw new SchemaError(`Cannot spread "${slot.property}": ${reason}`);
  };

  function rename(part: Slot): Slot {
    if (part.parts) refuse('it has a spread field of its own');
    if (spelling === true || part.role === 'service') return part;
    const [name, ...aliases] =
      typeof spelling === 'string'
        ? [part.name, ...part.aliases].map((key) => escapeKey(spelling + key))
        : Object.hasOwn(spelling, part.property)
          ? [escapeKey(spelling[part.property])]
          : [part.name, ...part.aliases];
    return { ...part, name, aliases };
  }

  function inline(shape: Shape): Shape {
    if ('base' in shape) {
      const base = inline(shape.base);
      if (shape.kind === 'optional' && shape.empty === null) {
        parts = parts.map((part) => ({ ...part, shape: { ...shape, base: part.shape } }));
      }
      return shape.kind === 'convert' ? { ...shape, base, identity: false } : { ...shape, base };
    }
    if (shape.kind !== 'struct') return refuse('it has no fields');
    schema.complete(shape);
    if (shape.class && shape.identity) refuse('an entity would lose its identity');
    if (shape.rest || shape.versions) refuse('its keys are not fixed');
    if (!shape.declared.size) refuse('it has no fields, or contains itself');
    const unknown = Object.keys(typeof spelling === 'object' ? spelling : {}).find(
      (property) => !shape.declared.has(property),
    );
    if (unknown) refuse(`it has no field "${unknown}"`);
    const slots = shape.slots.map(rename);
    parts = slots.filter((part) => part.role !== 'service');
    return { ...shape, slots, fields: parts, identity: false, inline: true };
  }

  const shape = inline(slot.shape);
  parts = parts.map((part) => ({
    ...part,
    property: `${slot.property}.${part.property}`,
    optional: part.optional || slot.optional,
    readOnly: part.readOnly || slot.readOnly,
    writeOnly: part.writeOnly || slot.writeOnly,
  }));
  return { ...slot, role: 'spread', shape, parts };
}
