import type { Pending } from './pending.js';
import { FAILED, type Walk } from './walk.js';

/** Runs the steps that reading put off, from a queue, so no chain needs a deep stack. */
export class Settler {
  readonly #queue: Pending[] = [];

  /** Runs each step whose inputs exist. A factory waits for one more `tick`. */
  constructor(
    tasks: readonly Pending[],
    readonly walk: Walk,
  ) {
    for (const task of tasks) {
      task.missing = task.factory ? 2 : 1;
      for (const input of task.inputs) {
        if (input.ready) continue;
        task.missing++;
        (input.dependents ??= []).push(task);
      }
    }
    for (const task of tasks) this.tick(task);
    this.drain();
  }

  /** Notes that a task has one thing less to wait for. */
  tick(task: Pending): void {
    if (--task.missing === 0) this.#queue.push(task);
  }

  drain(): void {
    const { walk } = this;
    for (let task; !walk.halted && (task = this.#queue.pop());) {
      task.done = true;
      const failed = task.inputs.some((input) => input.value === FAILED);
      this.#publish(
        task,
        failed ? FAILED : task.step ? walk.resume(task.place!, task.step) : task.inputs[0].value,
      );
    }
  }

  /** Hands out the collections among steps that wait on each other empty, and fills them afterwards. */
  release(group: readonly Pending[]): void {
    for (const task of group) if (task.early) this.#publish(task, task.early);
    this.drain();
  }

  #publish(task: Pending, value: unknown): void {
    if (task.ready) return;
    task.ready = true;
    task.value = value;
    task.dependents?.forEach((dependent) => this.tick(dependent));
  }
}
