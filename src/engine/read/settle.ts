import { componentsOf } from '../components.js';
import { Place } from '../place.js';
import { FAILED } from '../walk.js';
import { type Deferred, type Hole, isCall, type Step } from './deferred.js';
import type { Reader } from './reader.js';

/**
 * The phase that makes every deferred value. Holes are filled as soon as their values exist. The
 * user's code waits its turn, so that it sees its arguments complete unless they lead back to it.
 */
export function settle(reader: Reader): void {
  const { log, calls } = reader;
  if (!log.length) return;
  drain(reader);
  const suspects: Deferred[] = [];
  if (calls.length) log.eachCycle(calls, (cycle) => settleCycle(reader, cycle, suspects));
  if (reader.issues) return;
  // What is left are cycles of collections, in which no user's code can see the order.
  handOutEarly(reader, log.values);
  for (const { step, value, input, place } of suspects) {
    if (reader.issues || !step!.kept || step!.kept(value as never, input as never)) continue;
    reader
      .resume(place)
      .fail(
        'cycle',
        `${step!.name} copied a collection that a cycle had left empty`,
        'Keep the collection that is passed in, or make one object on the cycle an entity without "create".',
      );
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

/** Setters go first, so that a factory finds as many of an entity's fields set as can be. */
const TURNS: readonly Step['kind'][] = ['setter', 'factory'];

function settleCycle(reader: Reader, cycle: Deferred[], suspects: Deferred[]): void {
  for (const kind of TURNS) {
    for (const each of cycle) if (each.step?.kind === kind && each.waits === 1) start(reader, each);
  }
  if (reader.issues || cycle.every(({ done }) => done)) return;

  // These need each other's values, and not only lead to each other.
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
      reader.resume(stuck[0].place).fail('cycle', ...unbuildable(names));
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

/** Breaks a cycle, by handing out its collections before they are filled. */
function handOutEarly(reader: Reader, cycle: readonly Deferred[]): void {
  for (const each of cycle) {
    if (each.done) continue;
    if (!each.early && (each.early = each.step?.empty?.())) reader.unfilled.push(each);
    if (each.early) fillHoles(reader, each, (each.value = each.early));
  }
  drain(reader);
}

/** Makes each value that waits for nothing more, and so on, from a queue. */
function drain(reader: Reader): void {
  for (let next; !reader.halted && (next = reader.ready.pop());) {
    if (!next.done) next.value = make(reader, next);
    next.done = true;
    if (next.value !== FAILED) fillHoles(reader, next, next.value);
  }
}

function make(reader: Reader, deferred: Deferred): unknown {
  const { step, input, early, place } = deferred;
  if (!step) return input;
  try {
    return step.run(input as never, reader.resume(place), early as never);
  } catch (error) {
    return reader.resume(place).caught(error, hintFor(deferred));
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
  return typeof key === 'string' ? new Place(owner.place, key) : owner.place;
}

/** Explains why a collection that was handed out early may refuse to be filled. */
function hintFor({ value }: Deferred): string | undefined {
  const hint = 'It is on a cycle, so it was handed out empty and had to be filled afterwards.';
  return value ? hint : undefined;
}
