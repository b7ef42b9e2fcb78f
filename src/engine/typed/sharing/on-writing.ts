import { label } from '../../../shapes/inspect.js';
import type { Bag } from '../../../shapes/shape.js';
import type { Conventions } from '../../conventions.js';
import type { Linker } from '../../link.js';
import type { Writer } from '../../write/writer.js';
import { componentsOf } from '../components.js';
import { unbuildable } from '../order.js';
import { Fit, misfit } from './fit.js';

/** Refuses what a reader would: an object under two types that disagree, or an unbuildable cycle. */
export function refuseUnreadable(writer: Writer, linker: Linker, format?: Conventions): void {
  if (writer.conflicts) refuseMisfits(writer, linker, format);
  if (writer.immutables && writer.targets.length) refuseCycleOfFactories(writer);
}

function refuseMisfits(writer: Writer, { schema }: Linker, format?: Conventions): void {
  const fit = new Fit(schema, 'write', (value) => writer.seen.find(value)?.shape);
  fit.narrowBackReferences = !!format?.narrowBackReferences;
  for (const [shape, values] of writer.conflicts!) {
    for (const [value, { first, place }] of values) {
      if (!fit.test(value, shape, first)) misfit(writer.resume(place), shape, first);
    }
  }
}

function refuseCycleOfFactories(writer: Writer): void {
  const { targets, verbatim } = writer;
  const immutables = writer.immutables!;
  const held = (wire: unknown): unknown[] =>
    Object.values(wire as Bag).map((child) => {
      const id = verbatim?.has(child) ? undefined : (child as Bag | null | undefined)?.$ref;
      return id ? targets[+id - 1] : child;
    });
  // A cycle is entered at an object that has an id.
  const shared = targets.filter((wire) => immutables.has(wire));
  const nodes = [...new Set([...shared, ...immutables.keys()])];
  const cycle = componentsOf(nodes, held).find(
    ([first, second]) => second ?? held(first).includes(first),
  );
  if (!cycle) return;
  const members = cycle.reverse().map((wire) => immutables.get(wire)!);
  const names = members.map(({ shape }) => label(shape));
  writer.resume(members[0].place).fail('cycle', ...unbuildable(names));
}
