import { isPlain } from '../../shapes/prototypes.js';
import { components } from './components.js';
import type { Pending } from '../pending.js';
import { FAILED, type Walk } from '../walk.js';

/**
 * Runs every step that reading put off, from a queue, so no chain needs a deep stack.
 *
 * A step runs when its inputs exist. A factory also waits for all that its arguments lead to, so it
 * sees them complete unless they lead back to it. Where steps wait on each other, the collections
 * among them are handed out empty and filled afterwards; with none among them, that is an issue.
 */
export function settle(tasks: readonly Pending[], walk: Walk): void {
  const queue: Pending[] = [];
  const suspects: Pending[] = [];

  function tick(task: Pending): void {
    if (--task.missing! === 0) queue.push(task);
  }

  function publish(task: Pending, value: unknown): void {
    if (task.ready) return;
    task.ready = true;
    task.value = value;
    task.dependents?.forEach(tick);
  }

  function drain(): void {
    for (let task; !walk.halted && (task = queue.pop());) {
      task.done = true;
      const failed = task.inputs!.some((input) => input.value === FAILED);
      publish(
        task,
        failed ? FAILED : task.step ? walk.resume(task.place!, task.step) : task.inputs![0].value,
      );
    }
  }

  function release(group: readonly Pending[]): void {
    for (const task of group) if (task.early) publish(task, task.early);
    drain();
  }

  function breakCycle(cycle: Pending[]): void {
    const waiting = cycle.filter((task) => !task.done);
    for (const task of waiting) if (task.kept) suspects.push(task);
    release(waiting);
    const stuck = waiting.filter((task) => !task.done && task.factory).reverse();
    if (stuck.length && !walk.failed) {
      const names = stuck.map((task) => task.factory!);
      walk.resume(stuck[0].place!, () => walk.fail('cycle', ...unbuildable(names)));
    }
  }

  for (const task of tasks) {
    task.missing = task.factory ? 2 : 1;
    for (const input of task.inputs!) {
      if (input.ready) continue;
      task.missing++;
      (input.dependents ??= []).push(task);
    }
  }
  tasks.forEach(tick);
  drain();
  // With no user's code to run, nothing can see the order.
  if (!tasks.some((task) => !task.done && task.kept)) return release(tasks);

  const unfinished = tasks.filter((task) => !task.done);
  for (const group of components(unfinished, (task) =>
    (task.after ?? []).concat(task.inputs ?? []),
  )) {
    for (const task of group) {
      if (task.factory) tick(task);
      drain();
    }
    const blocked = group.filter((task) => !task.done && !task.ready);
    if (!blocked.length || walk.failed) continue;
    components(blocked, (task) => (task.inputs ?? []).filter((input) => !input.ready)).forEach(
      breakCycle,
    );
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
