import { define, looksReserved, setOwn } from '../../shapes/keys.js';
import { isPlain } from '../../shapes/prototypes.js';
import type { Bag, StructShape } from '../../shapes/shape.js';
import type { Linker } from '../link.js';
import type { Place } from '../place.js';
import type { Reader } from '../reader.js';
import { FAILED } from '../walk.js';
import { forbid, knownKeys, shadows } from './members.js';

/** Reads the keys of a struct that no field declares, or refuses them. */
export type ReadEntries = (
  wire: Bag,
  target: object,
  reader: Reader,
  place?: Place,
) => Place | undefined;

/** Gives the key to store a value under, or `FAILED`. */
export type Admit = (name: string, target: object, reader: Reader) => unknown;

/** Makes a struct's `ReadEntries`. */
export function entriesReader(
  shape: StructShape,
  linker: Linker,
  admit?: Admit,
  store = (shape.class ? define : setOwn) as (target: object, key: never, value: unknown) => void,
): ReadEntries {
  const { declared, rest } = shape;
  const link = rest && linker.link(rest);
  const known = knownKeys(shape);
  const prototype: unknown = shape.class?.prototype;
  const plain = !prototype && !admit;

  function holdEntry(
    reader: Reader,
    place: Place | undefined,
    name: string,
    target: object,
    key: unknown,
    value: unknown,
  ): Place {
    // The key is taken now, so that keys keep their order.
    if (value !== FAILED) store(target, key as never, undefined);
    return reader.hold(place, name, value, (final) => store(target, key as never, final));
  }

  function readEntry(
    name: string,
    item: unknown,
    target: object,
    reader: Reader,
    place: Place | undefined,
  ): Place | undefined {
    if (known.has(name) || name === '$id' || name === '$type') return place;
    let key: unknown;
    if (looksReserved(name)) {
      if (name[1] === '$') name = name.slice(1);
      else
        key = reader.fail(
          'invalid_metadata',
          'Unexpected metadata',
          `A key of that name is written "$${name}".`,
        );
    }
    // A field that the view hides, or that has another key, does not come in as an entry.
    if (declared.has(name) && shape.unknownKeys !== 'refuse') return place;
    key ??= admit ? admit(name, target, reader) : name;
    if (
      prototype &&
      key !== FAILED &&
      (shadows(prototype, name) || typeof (target as Bag)[name] === 'function')
    )
      key = forbid(name, shape, reader);
    const value = key === FAILED ? key : link!.read(item, reader);
    if (reader.loose !== undefined) return holdEntry(reader, place, name, target, key, value);
    store(target, key as never, value);
    return place;
  }

  return (wire, target, reader, place) => {
    // `fromWire` may be handed a Date or a Map, which would pass for an empty object.
    if (wire.constructor !== Object && !isPlain(wire)) {
      return reader.hold(place, undefined, reader.mismatch('JSON data', wire), String);
    }
    for (const name in wire) {
      const item = wire[name];
      if (item === undefined || !Object.prototype.hasOwnProperty.call(wire, name)) continue;
      if (plain && name.charCodeAt(0) !== 36 && name !== '__proto__') {
        const value = link!.read(item, reader);
        if (reader.loose === undefined) (target as Bag)[name] = value;
        else place = holdEntry(reader, place, name, target, name, value);
      } else place = readEntry(name, item, target, reader, place);
      if (place !== undefined && reader.halted) break;
    }
    return place;
  };
}
