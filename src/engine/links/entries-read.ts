import { define, looksReserved, setOwn } from '../../shapes/keys.js';
import { isPlain } from '../../shapes/prototypes.js';
import type { Bag, StructShape } from '../../shapes/shape.js';
import { SchemaError } from '../../errors.js';
import type { Linker } from '../link.js';
import { Pending } from '../pending.js';
import type { Place } from '../place.js';
import type { Reader } from '../reader.js';
import { FAILED } from '../walk.js';
import { assertKeyType, forbid, keyWire, knownKeys, shadows } from './entry-keys.js';

/** Reads the keys of a struct that no field declares, or refuses them. */
export type ReadEntries = (
  wire: Bag,
  target: object,
  reader: Reader,
  place?: Place,
) => Place | undefined;

/** Makes a struct's `ReadEntries`, unless it ignores unknown keys. */
export function entriesReader(shape: StructShape, linker: Linker): ReadEntries | undefined {
  const { declared, dictionary, rest } = shape;
  if (!rest && (shape.unknownKeys !== 'refuse' || shape.inline)) return undefined;
  const link = rest && linker.link(rest);
  const keyShape = assertKeyType(shape);
  const known = knownKeys(shape);
  const prototype: unknown = shape.class?.prototype;
  const plain = rest && !prototype && !keyShape;

  /** The key to store a value under, or `FAILED`. */
  function admit(name: string, target: object, reader: Reader): unknown {
    if (!rest || (declared.has(name) && shape.unknownKeys === 'refuse')) {
      return reader.fail('unknown_key', 'Unknown key', `unknownKeys: 'ignore' would skip it.`);
    }
    if (!keyShape) {
      const hides = shadows(prototype, name) || typeof (target as Bag)[name] === 'function';
      return hides ? forbid(name, shape, reader) : name;
    }
    let key = linker.link(keyShape).read(keyWire(name, keyShape), reader);
    if (key === FAILED) return key;
    if (key instanceof Pending)
      throw new SchemaError('A reference cannot be a key of a record or dictionary');
    if (!dictionary) key = Object(key) === key ? name : String(key);
    const taken = dictionary
      ? (target as Map<unknown, unknown>).has(key)
      : Object.hasOwn(target, key as string);
    return taken ? reader.fail('duplicate_entry', 'Two keys mean the same') : key;
  }

  function store(target: object, key: unknown, value: unknown): void {
    if (dictionary) (target as Map<unknown, unknown>).set(key, value);
    else if (prototype) define(target, key as string, value);
    else setOwn(target, key as string, value);
  }

  function holdEntry(
    reader: Reader,
    place: Place | undefined,
    name: string,
    target: object,
    key: unknown,
    value: unknown,
  ): Place {
    // The key is taken now, so that keys keep their order.
    if (value !== FAILED) store(target, key, undefined);
    return reader.hold(place, name, value, (final) => store(target, key, final));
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
    if (rest && declared.has(name) && shape.unknownKeys !== 'refuse') return place;
    key ??= plain ? name : admit(name, target, reader);
    const value = key === FAILED ? key : link!.read(item, reader);
    if (reader.loose !== undefined) return holdEntry(reader, place, name, target, key, value);
    store(target, key, value);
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
