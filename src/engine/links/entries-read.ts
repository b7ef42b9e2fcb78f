import { looksReserved } from '../../shapes/keys.js';
import { isPlain } from '../../shapes/prototypes.js';
import type { Bag } from '../../shapes/shape.js';
import type { Link } from '../link.js';
import type { Place } from '../place.js';
import type { Reader } from '../reader.js';
import { FAILED } from '../walk.js';

/** An `Admit` ignores the key. */
export const SKIPPED = Symbol();

/** Reads the keys of a struct that no field declares, or refuses them. */
export type ReadEntries = (
  wire: Bag,
  target: object,
  reader: Reader,
  place?: Place,
) => Place | undefined;

/** Gives the key to store a value under, or `FAILED`, or `SKIPPED`. */
export type Admit = (name: string, target: object, reader: Reader) => unknown;

/** Stores a value under what an `Admit` gave. */
export type Store = (target: object, key: never, value: unknown) => void;

/** Makes a `ReadEntries`, which leaves the `known` keys to the fields. */
export function entriesReader(
  link: Link,
  known: ReadonlySet<string>,
  admit: Admit | undefined,
  store: Store,
): ReadEntries {
  function hold(
    reader: Reader,
    place: Place | undefined,
    name: string,
    target: object,
    key: never,
    value: unknown,
  ): Place {
    // The key is taken now, so that keys keep their order.
    if (value !== FAILED) store(target, key, undefined);
    return reader.hold(place, name, value, (final) => store(target, key, final));
  }

  return (wire, target, reader, place) => {
    // `fromWire` may be handed a Date or a Map, which would pass for an empty object.
    if (wire.constructor !== Object && !isPlain(wire)) {
      return reader.hold(place, undefined, reader.mismatch('JSON data', wire), String);
    }
    for (const written in wire) {
      const item = wire[written];
      if (item === undefined || !Object.prototype.hasOwnProperty.call(wire, written)) continue;
      if (known.size && known.has(written)) continue;
      let name = written;
      let key: unknown;
      if (looksReserved(name)) {
        if (name === '$id' || name === '$type') continue;
        if (name[1] === '$') name = name.slice(1);
        else
          key = reader.fail(
            'invalid_metadata',
            'Unexpected metadata',
            `A key of that name is written "$${name}".`,
          );
      }
      key ??= admit ? admit(name, target, reader) : name;
      if (key === SKIPPED) continue;
      const value = key === FAILED ? key : link.read(item, reader);
      if (reader.loose === undefined) store(target, key as never, value);
      else {
        place = hold(reader, place, name, target, key as never, value);
        if (reader.halted) break;
      }
    }
    return place;
  };
}
