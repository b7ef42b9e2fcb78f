import type { Catalog } from '../../../shapes/catalog.js';
import { unchecked } from '../../../shapes/inspect.js';
import type { Shape } from '../../../shapes/shape.js';
import type { Place } from '../../place.js';
import { type Deferred, Definition, isCall } from '../../read/deferred.js';
import type { Reader } from '../../read/reader.js';
import { eachCycle } from '../order.js';
import { admits } from '../sharing/on-reading.js';

/**
 * The target of a PATCH has properties that the document did not send, and that its view may hide.
 * So neither it nor what holds it may go to the user's code, or to a place of another type.
 */
export function guardTarget(
  target: Definition,
  declared: Shape,
  reader: Reader,
  schema: Catalog,
): void {
  const refuse = (place: Place, where: string): unknown =>
    reader
      .resume(place)
      .fail(
        'reference_mismatch',
        `Expected no reference to the object that is being changed ${where}`,
        'Leave the reference out, and set it afterwards.',
      );

  function mayHold(expected: Shape, { shape }: Definition): boolean {
    if (expected.kind !== 'any') return admits(schema, expected, shape!) === true;
    if (shape === target.shape && unchecked(declared).kind !== 'any') return false;
    return !!shape!.builtIn || schema.named(shape!.name) === shape;
  }

  // The target holds all that has been read, so what leads back to it is on its cycle, which comes last.
  let holders: Deferred[] = [];
  if (target.number >= 0) eachCycle(reader.log, [target.number], (cycle) => (holders = cycle));
  for (const holder of holders) {
    if (isCall(holder)) refuse(holder, 'in what a factory, a conversion or a setter gets');
    if (!(holder instanceof Definition)) continue;
    for (const { shape, place } of holder.uses ?? []) {
      if (!mayHold(shape, holder)) refuse(place, 'under another type');
    }
  }
  for (const { place, value } of reader.checks) {
    if (value === target.value) refuse(place, 'in a place with a check of its own');
  }
  reader.assertClean();
}
