import { define, looksReserved, setOwn } from '../../../shapes/keys.js';
import { isPlain } from '../../../shapes/prototypes.js';
import type { Bag, StructShape } from '../../../shapes/shape.js';
import type { Link } from '../../link.js';
import type { Reader } from '../../read/reader.js';
import { FAILED, Missing } from '../../walk.js';

/** An `Admit` ignores the key. */
export const SKIPPED = Symbol();

/** Reads keys into `target`. It takes and returns what `Reader.wait` does. */
export type Fill = (
  wire: Bag,
  target: object,
  reader: Reader,
  late?: Missing,
) => Missing | undefined;

/** Gives the key to store a value under, or `FAILED`, or `SKIPPED`. */
export type Admit = (name: string, target: object, reader: Reader) => unknown;

/** Reads the keys of a struct that are data, and leaves the `known` ones to its fields. */
export function entriesReader(
  shape: StructShape,
  link: Link,
  known: ReadonlySet<string>,
  admit: Admit | undefined,
): Fill {
  const store = shape.dictionary ? putEntry : shape.class ? defineProperty : setProperty;

  return (wire, target, reader, late) => {
    // `fromWire` may be handed a Date or a Map, which would pass for an empty object.
    if (
      wire.constructor !== Object &&
      !(shape.class && wire instanceof shape.class) &&
      !isPlain(wire)
    ) {
      reader.at(undefined);
      return reader.mismatch('JSON data', wire);
    }
    for (const written in wire) {
      const item = wire[written];
      if (item === undefined || !Object.prototype.hasOwnProperty.call(wire, written)) continue;
      if (known.size && known.has(written)) continue;
      const reserved = looksReserved(written);
      if (reserved && (written === '$id' || written === '$type')) continue;
      const escaped = reserved && written[1] === '$';
      const name = escaped ? written.slice(1) : written;
      reader.at(name);
      const key =
        reserved && !escaped
          ? refuseMetadata(name, reader)
          : admit
            ? admit(name, target, reader)
            : name;
      if (key === SKIPPED) continue;
      const value = key === FAILED ? key : link.read(item, reader);
      try {
        if (!(value instanceof Missing)) store(target as never, value, key as never);
        else {
          // The key is taken now, so that keys keep their order.
          if (value !== FAILED && !Object.hasOwn(target, name))
            store(target as never, undefined, key as never);
          late = reader.wait(late, value, target, key, store);
        }
      } catch (error) {
        late = reader.caught(error);
      }
      if (late !== undefined && reader.halted) break;
    }
    return late;
  };
}

function refuseMetadata(name: string, reader: Reader): Missing {
  const fix = `A key of that name is written "$${name}".`;
  return reader.fail('invalid_metadata', 'Unexpected metadata', fix);
}

function putEntry(target: Map<unknown, unknown>, value: unknown, key: unknown): void {
  target.set(key, value);
}

/** What `allocate` has made may have the property already, as an accessor or sealed. */
function defineProperty(target: object, value: unknown, key: string): void {
  if (Object.hasOwn(target, key)) (target as Bag)[key] = value;
  else define(target, key, value);
}

function setProperty(target: object, value: unknown, key: string): void {
  setOwn(target, key, value);
}
