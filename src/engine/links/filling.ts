import type { Bag, StructShape } from '../../shapes/shape.js';
import type { Entry } from '../entry.js';
import { Pending } from '../pending.js';
import type { Place } from '../place.js';
import type { Reader } from '../reader.js';
import { FAILED } from '../walk.js';

/** Makes a struct's value out of its keys. */
export type Build = (wire: Bag, reader: Reader, entry?: Entry) => unknown;

/** Reads keys into `target`. Returns the struct's place, if it has one by now. */
export type Fill = (wire: Bag, target: object, reader: Reader) => Place | undefined;

/** An object that exists first, and so can be referred to while it is filled. */
export function filling(shape: StructShape, allocate: () => object, fill: Fill): Build {
  const entity = shape.class !== undefined;
  return (wire, reader, entry) => {
    let target: object;
    try {
      target = allocate();
    } catch (error) {
      return reader.caught(error);
    }
    if (entry !== undefined) entry.expose(target, reader.depth, entity);
    const mark = reader.trail.length;
    reader.depth++;
    const place = fill(wire, target, reader);
    reader.depth--;
    if (place === undefined) return target;
    // A factory may take a plain object apart, so one that a factory can be given is held back until it is full.
    const held = !entity && (entry !== undefined || reader.factoryDepth >= 0);
    return held
      ? releaseLater(target, place, mark, reader)
      : fillLater(target, place, entity, reader);
  };
}

/** Hands an object out at once. Each field that it waits for is set on its own. */
function fillLater(target: object, place: Place, entity: boolean, reader: Reader): unknown {
  reader.loose = place;
  if (place.failed) return FAILED;
  for (const [input, store] of place.waits ?? []) {
    const task = reader.defer([input], reader.trail.length, () => store(input.value));
    if (entity) task.kept = always;
  }
  place.waits = undefined;
  return target;
}

/** A setter is the user's code, but nothing waits on it, so it is never what a cycle is broken for. */
function always(): boolean {
  return true;
}

function releaseLater(target: object, place: Place, mark: number, reader: Reader): unknown {
  const result = reader.close(place, mark, () => target);
  if (result instanceof Pending) result.early = target;
  return result;
}
