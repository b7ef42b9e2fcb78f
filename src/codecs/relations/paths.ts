import { quote, SchemaError } from '../../errors.js';
import { childrenOf, label } from '../../shapes/inspect.js';
import { isSubclass } from '../../shapes/prototypes.js';
import type { FieldShape, Shape, Slot } from '../../shapes/shape.js';
import type { Schema } from '../registry/schema.js';

/** Whether a step of a path names a field, by its property or by its key on the wire. */
export function names(step: string, { property, name }: FieldShape): boolean {
  return step === property || step === name;
}

/** Throws unless a path leads through fields that are written, and ends at a relation. */
export function assertPath(schema: Schema, root: Shape, path: string): void {
  const steps = path.split('.');
  let places = [root];
  steps.forEach((step, index) => {
    const named = fieldsIn(schema, places).filter((slot) => names(step, slot));
    const last = index === steps.length - 1;
    if (last ? !named.some((slot) => isRelation(schema, slot)) : !named.length) {
      const choices = relationsIn(schema, places).map(quote).join(', ') || 'none';
      const owner = index ? quote(steps.slice(0, index).join('.')) : label(root);
      throw new SchemaError(
        `Cannot expand ${quote(path)}: ${quote(step)} is no relation. The choices for ${owner} are: ${choices}.`,
      );
    }
    places = named.map(({ shape }) => shape);
  });
}

/** All that may stand in some places, inside their lists and unions too, but not inside fields. */
function contentsOf(schema: Schema, places: readonly Shape[]): Shape[] {
  const found = new Set(places);
  for (const shape of found) {
    if (shape.kind !== 'struct') {
      for (const child of childrenOf(shape)) found.add(child);
      continue;
    }
    if (shape.rest) found.add(shape.rest);
    for (const { class: type, name } of schema.registry.own) {
      const subclass = isSubclass(type, shape.class) && schema.subtype(shape, name);
      if (subclass) found.add(subclass);
    }
  }
  return [...found];
}

function fieldsIn(schema: Schema, places: readonly Shape[]): Slot[] {
  return contentsOf(schema, places).flatMap((shape) =>
    shape.kind === 'struct' ? shape.slots.filter(({ writeOnly }) => !writeOnly) : [],
  );
}

function isRelation(schema: Schema, slot: Slot): boolean {
  return contentsOf(schema, [slot.shape]).some((shape) => shape.kind === 'union' && shape.relation);
}

/** The paths from some places to the nearest relations. */
function relationsIn(schema: Schema, places: readonly Shape[]): string[] {
  const met = new Set<Slot>();
  const found = new Set<string>();
  const work = [['', places] as const] as [string, readonly Shape[]][];
  for (const [prefix, shapes] of work) {
    for (const slot of fieldsIn(schema, shapes)) {
      if (met.size === met.add(slot).size) continue;
      if (isRelation(schema, slot)) found.add(prefix + slot.name);
      else work.push([`${prefix}${slot.name}.`, [slot.shape]]);
    }
  }
  return [...found];
}
