import { escapeKey, setOwn } from '../../../shapes/keys.js';
import { shadows } from '../../../shapes/prototypes.js';
import type { Bag, StructShape } from '../../../shapes/shape.js';
import type { Link } from '../../link.js';
import type { Writer } from '../../write/writer.js';
import { forbid } from './members.js';

/** Writes the keys of a struct that are data rather than fields. */
export type WriteEntries = (value: object, wire: Bag, writer: Writer) => void;

/** Makes the `WriteEntries` of a struct whose keys are strings. Its fields have the `known` keys. */
export function entriesWriter(
  shape: StructShape,
  link: Link,
  known: ReadonlySet<string>,
): WriteEntries {
  const { declared } = shape;
  const prototype: unknown = shape.class?.prototype;

  return (value, wire, writer) => {
    if (!shape.hostSymbols) refuseSymbols(value, writer);
    const listed = writer.sort ? inWireOrder(Object.keys(value).sort()) : value;
    for (const key in listed) {
      if (!Object.prototype.hasOwnProperty.call(listed, key) || (prototype && declared.has(key)))
        continue;
      writer.at(key);
      try {
        if (prototype && (known.has(escapeKey(key)) || shadows(prototype, key)))
          forbid(key, shape, writer);
        else {
          // The host reads a property fastest from the very object whose keys it is listing.
          const item = listed === value ? (listed as Bag)[key] : (value as Bag)[key];
          setOwn(wire, wireKey(key, wire, writer), link.write(item, writer));
        }
      } catch (error) {
        writer.caught(error);
      }
      if (writer.halted) break;
    }
  };
}

/** Accounts for a key that `wire` is about to get, and returns its spelling. */
function wireKey(key: string, wire: Bag, writer: Writer): string {
  writer.size += key.length;
  const first = key.charCodeAt(0);
  if (first > 57) return key;
  if (first >= 48) (writer.numbered ??= []).push(wire);
  return escapeKey(key);
}

/** Keys as the wire object will list them, integers first, so that no reference points forwards. */
function inWireOrder(keys: string[]): object {
  return Object.fromEntries(keys.map((key) => [key, key]));
}

/** Says how Node is to print an object. */
const INSPECT = /* @__PURE__ */ Symbol.for('nodejs.util.inspect.custom');

/** Refuses the open object if it enumerates a symbol. */
export function refuseSymbols(value: object, writer: Writer): void {
  const symbols = Object.getOwnPropertySymbols(value);
  const isData = (key: symbol): boolean =>
    key !== INSPECT && Object.prototype.propertyIsEnumerable.call(value, key);
  if (!symbols.length || !symbols.some(isData)) return;
  writer.at(undefined);
  const fix = 'Leave it out by declaring fields.';
  writer.fail('unsupported_value', 'Cannot write a property whose key is a symbol', fix);
}
