import { type Deferred, isCall, type Step } from '../read/deferred.js';
import type { Log } from '../read/log.js';
import type { Reader } from '../read/reader.js';
import { drain, handOutEarly, settle } from '../read/settle.js';
import { componentsOf, eachComponent } from './components.js';

/**
 * Settles a document in which factories, conversions and setters were deferred. Each waits its turn, so
 * that it sees its arguments complete unless they lead back to it.
 */
export function settleInOrder(reader: Reader): void {
  const { log, calls } = reader;
  if (!log.length) return;
  const suspects: Deferred[] = [];
  drain(reader);
  if (calls.length) {
    const roots = calls.items.slice(0, calls.length);
    // Setters go first, so that a factory finds as many of an entity's fields set as can be.
    const hasSetters = roots.some((number) => log.values[number].step!.kind === 'setter');
    eachCycle(log, roots, (cycle) => {
      if (hasSetters) startEach(reader, cycle, 'setter');
      startEach(reader, cycle, 'factory');
      if (!reader.issues && !cycle.every(({ done }) => done)) unblock(reader, cycle, suspects);
    });
  }
  settle(reader);
  for (const suspect of suspects) {
    const { step, value, input } = suspect;
    if (reader.issues || !step!.kept || step!.kept(value as never, input as never)) continue;
    const reason = `${step!.name} copied a collection that a cycle had left empty`;
    const fix =
      'Keep the collection that is passed in, or make one object on the cycle an entity without "create".';
    reader.resume(suspect).fail('cycle', reason, fix);
  }
}

/**
 * Calls `found` with each group of values that all lead to each other, after the groups that it holds.
 * A value that is on no cycle is a group of its own. `roots` are numbers in the log.
 */
export function eachCycle(
  log: Log,
  roots: Iterable<number>,
  found: (cycle: Deferred[]) => void,
): void {
  eachComponent(log.values, roots, (holder, edges) => log.addContents(holder, edges), found);
}

/** The refusal of a cycle of immutable objects, the same on writing and on reading. */
export function unbuildable(names: readonly string[]): [string, string] {
  const cycle = names.length > 6 ? [...names.slice(0, 5), '…'] : names;
  return [
    `Cannot build the cycle ${[...cycle, names[0]].join(' → ')}`,
    'Each needs the next to exist first. Make one an entity without "create", so that it can be filled later.',
  ];
}

/** Starts the calls of one kind that wait only for their turn. */
function startEach(reader: Reader, cycle: Deferred[], kind: Step['kind']): void {
  for (const each of cycle) if (each.step?.kind === kind && each.waits === 1) start(reader, each);
}

/** Settles the values of a cycle that need each other's values, and not only lead to each other. */
function unblock(reader: Reader, cycle: Deferred[], suspects: Deferred[]): void {
  const blocked = cycle
    .filter(({ done }) => !done)
    .sort((a, b) => reader.log.positionOf(a) - reader.log.positionOf(b));
  for (const group of componentsOf(blocked, dependentsOf).reverse()) {
    const calls = group.filter(isCall);
    if (group.length > 1) {
      for (const call of calls) suspects.push(call);
      handOutEarly(reader, group);
    }
    for (const call of calls) start(reader, call);
    const stuck = calls.filter(({ done }) => !done);
    if (stuck.length && !reader.issues) {
      const names = stuck.map(({ step }) => step!.name!);
      reader.resume(stuck[0]).fail('cycle', ...unbuildable(names));
    }
  }
}

function dependentsOf({ holes }: Deferred): Deferred[] {
  const owners = [];
  for (let hole = holes; hole; hole = hole.next) owners.push(hole.owner);
  return owners;
}

/** Tells a call that it is its turn. */
function start(reader: Reader, call: Deferred): void {
  if (--call.waits === 0) reader.ready.push(call);
  drain(reader);
}
