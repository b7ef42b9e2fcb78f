import { isPlain } from '../../shapes/prototypes.js';
import type { Pending } from '../pending.js';
import { Settler } from '../settle.js';
import type { Walk } from '../walk.js';
import { components } from './components.js';

const FROZEN = 'It is on a cycle, so it was handed out empty and had to be filled afterwards.';

/**
 * Runs steps among which there may be users' code. A factory waits for all that its arguments lead
 * to, so it sees them complete unless they lead back to it. Where steps wait on each other, the
 * collections among them are released; with none among them, that is an issue.
 */
export function settleInOrder(tasks: readonly Pending[], walk: Walk): void {
  for (const task of tasks) guard(task, walk);
  const settler = new Settler(tasks, walk);
  // With no user's code to run, nothing can see the order.
  if (!tasks.some((task) => !task.done && task.kept)) return settler.release(tasks);
  const suspects: Pending[] = [];

  function breakCycle(cycle: Pending[]): void {
    const waiting = cycle.filter((task) => !task.done);
    for (const task of waiting) if (task.kept) suspects.push(task);
    settler.release(waiting);
    const stuck = waiting.filter((task) => !task.done && task.factory).reverse();
    if (stuck.length && !walk.failed) {
      const names = stuck.map((task) => task.factory!);
      walk.resume(stuck[0].place!, () => walk.fail('cycle', ...unbuildable(names)));
    }
  }

  const unfinished = tasks.filter((task) => !task.done);
  for (const group of components(unfinished, (task) => task.after.concat(task.inputs))) {
    for (const task of group) {
      if (task.factory) settler.tick(task);
      settler.drain();
    }
    const blocked = group.filter((task) => !task.done && !task.ready);
    if (!blocked.length || walk.failed) continue;
    components(blocked, (task) => task.inputs.filter((input) => !input.ready)).forEach(breakCycle);
  }

  for (const task of suspects) {
    if (walk.failed) return;
    walk.resume(task.place!, () => {
      if (task.kept!()) return;
      walk.fail(
        'cycle',
        `${task.factory} copied a collection that a cycle had left empty`,
        'Keep the collection that is passed in, or make one object on the cycle an entity without "create".',
      );
    });
  }
}

/** Makes an issue of what a step throws. */
function guard(task: Pending, walk: Walk): void {
  const { step } = task;
  if (!step) return;
  task.step = () => {
    try {
      return step();
    } catch (error) {
      return walk.caught(error, task.early && FROZEN);
    }
  };
}

/** The refusal of a cycle of immutable objects, the same on writing and on reading. */
export function unbuildable(names: readonly string[]): [string, string] {
  const cycle = names.length > 6 ? [...names.slice(0, 5), '…'] : names;
  return [
    `Cannot build the cycle ${[...cycle, names[0]].join(' → ')}`,
    'Each needs the next to exist first. Make one an entity without "create", so that it can be filled later.',
  ];
}

/** Whether `got` holds all that `given` now does, so that no copy was taken too early. */
export function holdsAll(got: unknown, given: unknown, depth = 3): boolean {
  const wanted = got === given || !depth ? undefined : contentsOf(given);
  if (!wanted) return got !== undefined || given === undefined;
  const held = contentsOf(got) ?? [];
  return wanted.every((item, index) => holdsAll(held[index], item, depth - 1));
}

function contentsOf(value: unknown): unknown[] | undefined {
  if (isPlain(value)) return Object.values(value) as unknown[];
  const iterable = typeof value === 'object' && value !== null && Symbol.iterator in value;
  return iterable ? [...(value as Iterable<unknown>)] : undefined;
}
