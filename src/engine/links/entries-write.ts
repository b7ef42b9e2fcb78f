import { unchecked } from '../../shapes/inspect.js';
import { escapeKey, setOwn } from '../../shapes/keys.js';
import type { Bag, StructShape } from '../../shapes/shape.js';
import { kindOf, quote } from '../../errors.js';
import type { Linker } from '../link.js';
import type { Place } from '../place.js';
import { FAILED } from '../walk.js';
import type { Writer } from '../writer.js';
import { assertKeyType, forbid, keyValue, keyWire, knownKeys, shadows } from './entry-keys.js';

/** Writes the keys of a struct that are data rather than fields. */
export type WriteEntries = (
  value: object,
  wire: Bag,
  writer: Writer,
  place?: Place,
) => Place | undefined;

/** Makes a struct's `WriteEntries`. */
export function entriesWriter(shape: StructShape, linker: Linker): WriteEntries {
  const { declared, dictionary } = shape;
  const link = linker.link(shape.rest!);
  const keyShape = assertKeyType(shape);
  const known = knownKeys(shape);
  const prototype: unknown = shape.class?.prototype;

  function spell(key: unknown, writer: Writer): string | typeof FAILED {
    try {
      const value = dictionary ? key : keyValue(key as string, keyShape!);
      const wire = linker.link(keyShape!).write(value, writer);
      if (wire === FAILED) return wire;
      const text = String(wire);
      const stands = dictionary || !unchecked(keyShape!).class || text === key;
      if (stands && Object.is(keyWire(text, keyShape!), wire)) return text;
      return writer.fail('invalid_value', `The key ${quote(key)} would be read as another`);
    } catch (error) {
      return writer.caught(error);
    }
  }

  function put(name: string, key: unknown, value: object, wire: Bag, writer: Writer): void {
    const first = name.charCodeAt(0);
    if (first <= 57) {
      if (first >= 48) writer.numbered.push(wire);
      else name = escapeKey(name);
    }
    writer.size += name.length;
    let item: unknown;
    try {
      item = dictionary ? (value as Map<unknown, unknown>).get(key) : (value as Bag)[key as string];
    } catch (error) {
      return void writer.caught(error);
    }
    setOwn(wire, name, link.write(item, writer));
  }

  const writeKeyed: WriteEntries = (value, wire, writer, place) => {
    const named = new Map<string, unknown>();
    for (const key of dictionary ? (value as Map<unknown, unknown>).keys() : Object.keys(value)) {
      const name = spell(key, writer);
      if (name !== FAILED && named.has(name))
        writer.fail('duplicate_entry', 'Two keys are written alike');
      else if (name !== FAILED) named.set(name, key);
      if (writer.loose)
        place = writer.adopt(place, Object(key) === key ? kindOf(key) : String(key));
    }
    for (const name of inWireOrder([...named.keys()], writer)) {
      if (writer.halted) break;
      put(name, named.get(name), value, wire, writer);
      if (writer.loose) place = writer.adopt(place, name);
    }
    return place;
  };

  const writeListed: WriteEntries = (value, wire, writer, place) => {
    const keys = Object.keys(value);
    for (const key of writer.settings.sort ? inWireOrder(keys, writer) : keys) {
      if (declared.has(key)) continue;
      if (prototype && (known.has(escapeKey(key)) || shadows(prototype, key)))
        forbid(key, shape, writer);
      else put(key, key, value, wire, writer);
      if (writer.loose !== undefined) {
        place = writer.adopt(place, key);
        if (writer.halted) break;
      }
    }
    return place;
  };

  /** The common case. In a `for…in`, the host reads each value without looking its key up. */
  const writePlain: WriteEntries = (value, wire, writer, place) => {
    for (const key in value) {
      if (!Object.prototype.hasOwnProperty.call(value, key)) continue;
      if (key.charCodeAt(0) <= 57 || key === '__proto__') put(key, key, value, wire, writer);
      else {
        writer.size += key.length;
        try {
          wire[key] = link.write((value as Bag)[key], writer);
        } catch (error) {
          writer.caught(error);
        }
      }
      if (writer.loose !== undefined) {
        place = writer.adopt(place, key);
        if (writer.halted) break;
      }
    }
    return place;
  };

  return (value, wire, writer, place) => {
    if (Object.getOwnPropertySymbols(value).length) place = refuseSymbols(value, writer, place);
    const write = keyShape
      ? writeKeyed
      : prototype || writer.settings.sort
        ? writeListed
        : writePlain;
    return write(value, wire, writer, place);
  };
}

/** Keys as the wire object will list them, integers first, so that no reference points forwards. */
function inWireOrder(keys: string[], writer: Writer): string[] {
  if (writer.settings.sort) keys.sort();
  return Object.keys(Object.fromEntries(keys.map((key) => [key, key])));
}

function refuseSymbols(value: object, writer: Writer, place: Place | undefined): Place | undefined {
  const symbols = Object.getOwnPropertySymbols(value);
  if (!symbols.some((key) => Object.prototype.propertyIsEnumerable.call(value, key))) return place;
  writer.fail(
    'unsupported_value',
    'Cannot write a property whose key is a symbol',
    'Leave it out by declaring fields.',
  );
  return writer.adopt(place, undefined);
}
