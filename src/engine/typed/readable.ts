import { label } from '../../shapes/inspect.js';
import type { Bag, Shape } from '../../shapes/shape.js';
import type { Conflict, Writer } from '../writer.js';
import { components } from './components.js';
import { Fit, misfit } from './fit.js';
import { unbuildable } from './settle.js';

/** Tags an object that is reached again, if need be, and notes a second type for `assertReadable`. */
export function noteRevisit(
  writer: Writer,
  value: unknown,
  index: number,
  shape: Shape,
  tag?: boolean,
): void {
  const [wire, first] = [writer.wires[index], writer.shapes[index]];
  // A reader may skip the place that defines it, and then has only this place's type to go by.
  if (tag && first.class && (wire as Bag).$type === undefined && first.kind !== 'list') {
    writer.patch(wire).$type = first.name;
  }
  if (first === shape) return;
  const { array, object } = writer.linker.schema;
  if (first === array) writer.patch(wire).$type = 'Array';
  if (first === object) writer.patch(wire).$type = 'Object';
  const conflicts = (writer.conflicts ??= new Map<Shape, Map<unknown, Conflict>>());
  if (!conflicts.has(shape)) conflicts.set(shape, new Map());
  const values = conflicts.get(shape)!;
  if (!values.has(value)) values.set(value, { first, place: writer.here() });
}

/** Refuses what a reader would: an object under two types that disagree, or an unbuildable cycle. */
export function assertReadable(writer: Writer): void {
  const { conflicts, rigid, targets } = writer;
  if (conflicts) {
    const fit = new Fit(
      writer.linker.schema,
      'write',
      (value) => writer.shapes[writer.seen.get(value)!],
    );
    for (const [shape, values] of conflicts) {
      for (const [value, { first, place }] of values) {
        if (!fit.test(value, shape, first))
          writer.resume(place, () => misfit(writer, shape, first));
      }
    }
  }
  if (!rigid || !targets.length) return;
  const held = (wire: unknown): unknown[] =>
    Object.values(wire as Bag)
      .map((child) => {
        const id = writer.foreign?.has(child) ? undefined : (child as Bag | null | undefined)?.$ref;
        return id ? targets[+id - 1] : child;
      })
      .filter((child) => rigid.has(child));
  const shared = targets.filter((wire) => rigid.has(wire));
  const cycle = components<unknown>(shared, held).find(
    ([first, second]) => second ?? held(first).includes(first),
  );
  if (!cycle) return;
  const members = cycle.reverse().map((wire) => rigid.get(wire)!);
  const names = members.map(({ name }) => name);
  writer.resume(members[0].place, () => writer.fail('cycle', ...unbuildable(names)));
}

/** Notes the wire object of an immutable that may be on an unbuildable cycle. */
export function noteRigid(writer: Writer, wire: Bag, shape: Shape): void {
  (writer.rigid ??= new Map()).set(wire, { name: label(shape), place: writer.here() });
}
