import type { Place } from './place.js';

const NONE: readonly Pending[] = [];

/**
 * A value that reading cannot produce yet, because it hangs on a reference to something unread or
 * unbuilt. It stands in for the value until `settle` runs its step.
 */
export class Pending {
  value: unknown = undefined;
  /** Whether `value` is there. */
  ready = false;
  /** Whether the step has run. */
  done = false;
  /** The values that the step cannot run without. */
  inputs: readonly Pending[] = NONE;
  /** The unfinished work inside its inputs, which a factory should not see half done. */
  after: readonly Pending[] = NONE;
  step: (() => unknown) | undefined = undefined;
  place: Place | undefined = undefined;
  /** A collection or plain object that may be handed out unfilled, if a cycle leaves no other way. */
  early: object | undefined = undefined;
  /** The name of what the step builds, if it calls a user's factory. */
  factory: string | undefined = undefined;
  /** Asks, once all is filled, whether the user's code kept what it was handed unfilled. */
  kept: (() => boolean) | undefined = undefined;
  /** How many things it still waits for. */
  missing = 0;
  dependents: Pending[] | undefined = undefined;
}

/** What a result of reading stands for, once all is settled. */
export function settled(result: unknown): unknown {
  return result instanceof Pending ? settled(result.value) : result;
}
