import { Place } from '../place.js';
import { FAILED } from '../walk.js';
import type { Deferred, Hole } from './deferred.js';
import type { Reader } from './reader.js';

/**
 * The phase that makes every deferred value, where none is the user's code. Holes are filled as soon as
 * their values exist. What is left then are cycles of collections, in which nothing can see the order.
 */
export function settle(reader: Reader): void {
  drain(reader);
  if (!reader.issues) handOutEarly(reader, reader.log.values);
}

/** Breaks a cycle, by handing out its collections before they are filled. */
export function handOutEarly(reader: Reader, cycle: readonly Deferred[]): void {
  for (const each of cycle) {
    if (each.done) continue;
    if (!each.early && (each.early = each.step?.empty?.())) reader.unfilled.push(each);
    if (each.early) fillHoles(reader, each, (each.value = each.early));
  }
  drain(reader);
}

/** Makes each value that waits for nothing more, and so on, from a queue. */
export function drain(reader: Reader): void {
  for (let next; !reader.halted && (next = reader.ready.pop());) {
    if (!next.done) next.value = make(reader, next);
    next.done = true;
    if (next.value !== FAILED) fillHoles(reader, next, next.value);
  }
}

function make(reader: Reader, deferred: Deferred): unknown {
  const { step, input, early } = deferred;
  if (!step) return input;
  try {
    return step.run(input as never, reader.resume(deferred), early as never);
  } catch (error) {
    return reader.resume(deferred).caught(error, hintFor(deferred));
  }
}

function fillHoles(reader: Reader, source: Deferred, value: unknown): void {
  for (let hole = source.holes; hole; hole = hole.next) {
    try {
      hole.store(hole.target as never, value, hole.key as never);
      if (--hole.owner.waits === 0) reader.ready.push(hole.owner);
    } catch (error) {
      reader.resume(placeOf(hole)).caught(error, hintFor(hole.owner));
    }
  }
  source.holes = undefined;
}

function placeOf({ owner, key }: Hole): Place {
  return typeof key === 'string' ? new Place(owner, key) : owner;
}

/** Explains why a collection that was handed out early may refuse to be filled. */
function hintFor({ value }: Deferred): string | undefined {
  const hint = 'It is on a cycle, so it was handed out empty and had to be filled afterwards.';
  return value ? hint : undefined;
}
