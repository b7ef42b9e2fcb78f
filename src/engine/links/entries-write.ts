import { escapeKey, setOwn } from '../../shapes/keys.js';
import type { Bag, StructShape } from '../../shapes/shape.js';
import type { Linker } from '../link.js';
import type { Place } from '../place.js';
import type { Writer } from '../writer.js';
import { forbid, shadows } from './members.js';

/** Writes the keys of a struct that are data rather than fields. */
export type WriteEntries = (
  value: object,
  wire: Bag,
  writer: Writer,
  place?: Place,
) => Place | undefined;

/** Makes the `WriteEntries` of a struct whose keys are strings. Its fields have the `known` keys. */
export function entriesWriter(
  shape: StructShape,
  linker: Linker,
  known = shape.declared,
): WriteEntries {
  const { declared } = shape;
  const link = linker.link(shape.rest!);
  const prototype: unknown = shape.class?.prototype;

  return (value, wire, writer, place) => {
    place = refuseSymbols(value, writer, place);
    const listed = writer.sort ? inWireOrder(Object.keys(value).sort()) : value;
    for (const key in listed) {
      if (!Object.prototype.hasOwnProperty.call(listed, key) || (prototype && declared.has(key)))
        continue;
      try {
        if (prototype && (known.has(escapeKey(key)) || shadows(prototype, key)))
          forbid(key, shape, writer);
        else
          setOwn(
            wire,
            wireKey(key, wire, writer),
            link.write(listed === value ? (listed as Bag)[key] : (value as Bag)[key], writer),
          );
      } catch (error) {
        writer.caught(error);
      }
      if (writer.loose !== undefined) {
        place = writer.adopt(place, key);
        if (writer.halted) break;
      }
    }
    return place;
  };
}

/** Accounts for a key that `wire` is about to get, and returns its spelling. */
export function wireKey(key: string, wire: Bag, writer: Writer): string {
  writer.size += key.length;
  const first = key.charCodeAt(0);
  if (first > 57) return key;
  if (first >= 48) writer.numbered.push(wire);
  return escapeKey(key);
}

/** Keys as the wire object will list them, integers first, so that no reference points forwards. */
export function inWireOrder(keys: string[]): object {
  return Object.fromEntries(keys.map((key) => [key, key]));
}

/** Refuses an object that enumerates a symbol. */
export function refuseSymbols(value: object, writer: Writer, place?: Place): Place | undefined {
  const enumerable = (key: symbol): boolean =>
    Object.prototype.propertyIsEnumerable.call(value, key);
  if (!Object.getOwnPropertySymbols(value).some(enumerable)) return place;
  writer.fail(
    'unsupported_value',
    'Cannot write a property whose key is a symbol',
    'Leave it out by declaring fields.',
  );
  return writer.adopt(place, undefined);
}
