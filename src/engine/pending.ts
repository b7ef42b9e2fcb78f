import type { Place } from './place.js';

/**
 * A value that reading cannot produce yet, because it hangs on a reference to something unread or
 * unbuilt. It stands in for the value until the reader settles.
 */
export class Pending {
  value: unknown = undefined;
  /** Whether `value` is there. */
  ready = false;

  // The rest is set by a `TypedReader`, on those that it must settle in order.

  /** Whether the step has run. */
  declare done?: boolean;
  /** The values that the step cannot run without. */
  declare inputs?: readonly Pending[];
  /** The unfinished work inside its inputs, which a factory should not see half done. */
  declare after?: readonly Pending[];
  declare step?: () => unknown;
  declare place?: Place;
  /** A collection or plain object that may be handed out unfilled, if a cycle leaves no other way. */
  declare early?: object;
  /** The name of what the step builds, if it calls a user's factory. */
  declare factory?: string;
  /** Asks, once all is filled, whether the user's code kept what it was handed unfilled. */
  declare kept?: () => boolean;
  /** How many things it still waits for. */
  declare missing?: number;
  declare dependents?: Pending[];
}

/** What a result of reading stands for, once all is settled. */
export function settled(result: unknown): unknown {
  return result instanceof Pending ? settled(result.value) : result;
}
