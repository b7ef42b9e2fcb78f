import { kindOf, quote, SchemaError } from '../../../errors.js';
import { unchecked } from '../../../shapes/inspect.js';
import { setOwn } from '../../../shapes/keys.js';
import type { Bag, Shape, StructShape } from '../../../shapes/shape.js';
import type { Link, Linker } from '../../link.js';
import { Deferred } from '../../read/deferred.js';
import { FAILED, type Missing } from '../../walk.js';
import type { Writer } from '../../write/writer.js';
import { sparingMembers } from '../entries/members.js';
import { type Admit, entriesReader, type Fill, SKIPPED } from '../entries/read.js';
import { entriesWriter, refuseSymbols, type WriteEntries } from '../entries/write.js';
import { assertKeyType, keyValue, keyWire } from './key-types.js';
import { keysOf } from './slots.js';

type Dictionary = Map<unknown, unknown>;

/** Writes the keys that no field of a declared type has, if they are data. */
export function otherKeysWriter(shape: StructShape, linker: Linker): WriteEntries | undefined {
  if (!shape.rest) return undefined;
  const keyShape = assertKeyType(shape);
  const writeEntries = entriesWriter(shape, linker.link(shape.rest), knownKeys(shape, linker));
  if (!keyShape) return writeEntries;
  const keyLink = linker.link(keyShape);
  return (value, wire, writer) =>
    writeEntries(withSpeltKeys(value, shape, keyLink, writer), wire, writer);
}

/** Reads the keys that no field of a declared type has, unless it ignores them. */
export function otherKeysReader(shape: StructShape, linker: Linker): Fill | undefined {
  const { rest } = shape;
  if (!rest && (shape.unknownKeys !== 'refuse' || shape.inline)) return undefined;
  const keyShape = assertKeyType(shape);
  const admit = keyShape ? keyReader(shape, keyShape, linker) : besideFields(shape);
  return entriesReader(shape, (rest && linker.link(rest))!, knownKeys(shape, linker), admit);
}

function knownKeys(shape: StructShape, linker: Linker): Set<string> {
  return new Set(linker.slotsOf(shape).flatMap(keysOf));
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

function keyReader({ dictionary }: StructShape, keyShape: Shape, linker: Linker): Admit {
  return (name, target, reader) => {
    let key = linker.link(keyShape).read(keyWire(name, keyShape), reader);
    if (key === FAILED) return key;
    if (key instanceof Deferred)
      throw new SchemaError('A reference cannot be a key of a record or dictionary');
    if (!dictionary) key = Object(key) === key ? name : String(key);
    const taken = dictionary
      ? (target as Dictionary).has(key)
      : Object.hasOwn(target, key as string);
    return taken ? reader.fail('duplicate_entry', 'Two keys mean the same') : key;
  };
}

/** The entries of a record or a dictionary as a plain object, whose keys are those of the wire. */
function withSpeltKeys(value: object, shape: StructShape, keyLink: Link, writer: Writer): Bag {
  const { dictionary } = shape;
  const keyShape = shape.key!;

  function spell(key: unknown): string | Missing {
    const wire = keyLink.write(dictionary ? key : keyValue(key as string, keyShape), writer);
    if (wire === FAILED) return FAILED;
    const text = String(wire);
    const stands = dictionary || !unchecked(keyShape).class || text === key;
    if (stands && Object.is(keyWire(text, keyShape), wire)) return text;
    return writer.fail('invalid_value', `The key ${quote(key)} would be read as another`);
  }

  if (!dictionary) refuseSymbols(value, writer);
  const spelt: Bag = {};
  for (const key of dictionary ? (value as Dictionary).keys() : Object.keys(value)) {
    writer.at(Object(key) === key ? kindOf(key) : String(key));
    try {
      const name = spell(key);
      if (typeof name !== 'string') continue;
      if (Object.hasOwn(spelt, name)) writer.fail('duplicate_entry', 'Two keys are written alike');
      setOwn(
        spelt,
        name,
        dictionary ? (value as Dictionary).get(key) : (value as Bag)[key as string],
      );
    } catch (error) {
      writer.caught(error);
    }
  }
  return spelt;
}
