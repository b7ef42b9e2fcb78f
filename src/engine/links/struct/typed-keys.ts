import { kindOf, quote, SchemaError } from '../../../errors.js';
import { isScalar, unchecked } from '../../../shapes/inspect.js';
import { setOwn } from '../../../shapes/keys.js';
import type { Bag, Shape, StructShape } from '../../../shapes/shape.js';
import type { Link, Linker } from '../../link.js';
import { Deferred } from '../../read/deferred.js';
import { FAILED, type Missing } from '../../walk.js';
import type { Writer } from '../../write/writer.js';
import type { Admit } from '../entries/read.js';
import { refuseSymbols } from '../entries/write.js';
import { keyValue, keyWire } from './key-types.js';
import type { KeyLink } from './other-keys.js';

type Dictionary = Map<unknown, unknown>;

/** Links the keys of a record or a dictionary that has a type for them. */
export function linkKeys(shape: StructShape, linker: Linker): KeyLink {
  const key = shape.key!;
  if (!isScalar(key)) {
    throw new SchemaError(
      'The keys of a record or dictionary need a one-value form. k.map takes any key.',
    );
  }
  const link = linker.link(key);
  return {
    spell: (value, writer) => withSpeltKeys(value, shape, link, writer),
    admit: keyReader(shape, key, link),
  };
}

function keyReader({ dictionary }: StructShape, keyShape: Shape, keyLink: Link): Admit {
  return (name, target, reader) => {
    let key = keyLink.read(keyWire(name, keyShape), reader);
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
