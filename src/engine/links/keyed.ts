import { kindOf, quote, SchemaError } from '../../errors.js';
import { unchecked } from '../../shapes/inspect.js';
import { define, setOwn } from '../../shapes/keys.js';
import type { Bag, Shape, StructShape } from '../../shapes/shape.js';
import type { Linker } from '../link.js';
import { Pending } from '../pending.js';
import { FAILED } from '../walk.js';
import type { Writer } from '../writer.js';
import { type Admit, entriesReader, type ReadEntries, SKIPPED } from './entries-read.js';
import {
  entriesWriter,
  inWireOrder,
  refuseSymbols,
  wireKey,
  type WriteEntries,
} from './entries-write.js';
import { assertKeyType, keyValue, keyWire, knownKeys } from './entry-keys.js';
import { sparingMembers } from './members.js';

type Dictionary = Map<unknown, unknown>;

/** Writes the keys that no field of a declared type has, if they are data. */
export function otherKeysWriter(shape: StructShape, linker: Linker): WriteEntries | undefined {
  const keyShape = assertKeyType(shape);
  return keyShape
    ? keyedWriter(shape, keyShape, linker)
    : shape.rest && entriesWriter(shape, linker, knownKeys(shape));
}

/** Reads the keys that no field of a declared type has, unless it ignores them. */
export function otherKeysReader(shape: StructShape, linker: Linker): ReadEntries | undefined {
  const { rest, dictionary } = shape;
  if (!rest && (shape.unknownKeys !== 'refuse' || shape.inline)) return undefined;
  const keyShape = assertKeyType(shape);
  const admit = keyShape ? keyReader(shape, keyShape, linker) : besideFields(shape);
  const store = dictionary ? put : shape.class ? define : setOwn;
  return entriesReader((rest && linker.link(rest))!, knownKeys(shape), admit, store);
}

/** A field that the view hides, or that has another key, does not come in as an entry. */
function besideFields(shape: StructShape): Admit | undefined {
  const { declared, rest } = shape;
  const otherwise = sparingMembers(shape);
  if (rest && !declared.size) return otherwise;
  return (name, target, reader) => {
    if (rest && !declared.has(name)) return otherwise?.(name, target, reader) ?? name;
    if (shape.unknownKeys !== 'refuse') return SKIPPED;
    return reader.fail('unknown_key', 'Unknown key', `unknownKeys: 'ignore' would skip it.`);
  };
}

function put(target: object, key: unknown, value: unknown): void {
  (target as Dictionary).set(key, value);
}

function keyReader({ dictionary }: StructShape, keyShape: Shape, linker: Linker): Admit {
  return (name, target, reader) => {
    let key = linker.link(keyShape).read(keyWire(name, keyShape), reader);
    if (key === FAILED) return key;
    if (key instanceof Pending)
      throw new SchemaError('A reference cannot be a key of a record or dictionary');
    if (!dictionary) key = Object(key) === key ? name : String(key);
    const taken = dictionary
      ? (target as Dictionary).has(key)
      : Object.hasOwn(target, key as string);
    return taken ? reader.fail('duplicate_entry', 'Two keys mean the same') : key;
  };
}

function keyedWriter(
  { dictionary, rest }: StructShape,
  keyShape: Shape,
  linker: Linker,
): WriteEntries {
  const link = linker.link(rest!);

  function spell(key: unknown, writer: Writer): string | typeof FAILED {
    try {
      const value = dictionary ? key : keyValue(key as string, keyShape);
      const wire = linker.link(keyShape).write(value, writer);
      if (wire === FAILED) return wire;
      const text = String(wire);
      const stands = dictionary || !unchecked(keyShape).class || text === key;
      if (stands && Object.is(keyWire(text, keyShape), wire)) return text;
      return writer.fail('invalid_value', `The key ${quote(key)} would be read as another`);
    } catch (error) {
      return writer.caught(error);
    }
  }

  return (value, wire, writer, place) => {
    place = refuseSymbols(value, writer, place);
    const named = new Map<string, unknown>();
    for (const key of dictionary ? (value as Dictionary).keys() : Object.keys(value)) {
      const name = spell(key, writer);
      if (name !== FAILED && named.has(name))
        writer.fail('duplicate_entry', 'Two keys are written alike');
      else if (name !== FAILED) named.set(name, key);
      if (writer.loose)
        place = writer.adopt(place, Object(key) === key ? kindOf(key) : String(key));
    }
    const names = [...named.keys()];
    for (const name of Object.keys(inWireOrder(writer.sort ? names.sort() : names))) {
      if (writer.halted) break;
      const key = named.get(name);
      try {
        const item = dictionary ? (value as Dictionary).get(key) : (value as Bag)[key as string];
        setOwn(wire, wireKey(name, wire, writer), link.write(item, writer));
      } catch (error) {
        writer.caught(error);
      }
      if (writer.loose) place = writer.adopt(place, name);
    }
    return place;
  };
}
