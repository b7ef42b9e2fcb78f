import type { Bag, StructShape } from '../../shapes/shape.js';
import type { Entry } from '../entry.js';
import type { Place } from '../place.js';
import type { Reader } from '../reader.js';

/** Declared as methods, so that a declared type's may count on a `TypedReader`. */
interface Steps {
  build(wire: Bag, reader: Reader, entry?: Entry): unknown;
  fill(wire: Bag, target: object, reader: Reader): Place | undefined;
}

/** Makes a struct's value out of its keys. */
export type Build = Steps['build'];

/** Reads keys into `target`. Returns the struct's place, if it has one by now. */
export type Fill = Steps['fill'];

/** An object that exists first, and so can be referred to while `fill` reads keys into it. */
export function filling(shape: StructShape, allocate: () => object, fill: Fill): Build {
  return (wire, reader, entry) => {
    let target: object;
    try {
      target = allocate();
    } catch (error) {
      return reader.caught(error);
    }
    if (entry !== undefined) entry.open = target;
    const mark = reader.mark();
    reader.depth++;
    const place = fill(wire, target, reader);
    reader.depth--;
    return place === undefined
      ? target
      : reader.close(place, target, undefined, mark, shape, entry);
  };
}
