import { quote, SchemaError } from '../../../errors.js';
import { isScalar, label } from '../../../shapes/inspect.js';
import { getOwn, setOwn } from '../../../shapes/keys.js';
import { shadows } from '../../../shapes/prototypes.js';
import type { Bag, Shape, Slot, StructShape } from '../../../shapes/shape.js';
import type { Link, Linker, Read } from '../../link.js';
import type { Key } from '../../place.js';
import type { Step } from '../../read/deferred.js';
import type { Build, Reader } from '../../read/reader.js';
import { FAILED, Missing } from '../../walk.js';
import type { Fill } from '../entries/read.js';
import { readArgument } from '../factory.js';
import { emptySpread, keysOf, presentShape, storer } from './slots.js';

/** A slot, linked for reading. */
export interface FieldReader {
  readonly slot: Slot;
  /** Its step in a path. The parts of a spread field have their own. */
  readonly key: Key;
  readonly shape: Shape;
  readonly link: Pick<Link, 'read'>;
  readonly store: (target: object, value: unknown) => void;
  /** Whether it is one ordinary key, stored by assigning one ordinary property. */
  readonly simple: boolean;
  /** What an absent key means. `reset` undoes a value that `allocate` has set. */
  readonly absent: 'skip' | 'reset' | 'default' | 'missing';
  /** Whether its property is added even while its value is deferred, so that keys keep their order. */
  readonly reserves: boolean;
}

/** All that touches the keys of one struct's objects. */
export interface ReadLoop {
  /** Makes an entry point of its own, which sends objects with no metadata straight to `build`. */
  entry?(build: Build, general: Read, shape: Shape, blank: () => object | undefined): Read;
  /** An instance with no properties. */
  blank(): object;
  readonly fill: Fill;
}

/** What `whenAbsent` gives if there is nothing to store. */
export const ABSENT = Symbol('absent');

/** Links the slots for reading into an instance, or into a `record` of their values. */
export function fieldReaders(owner: StructShape, linker: Linker, record: boolean): FieldReader[] {
  return linker.slotsOf(owner).map((slot) => {
    const { role, name, property, set, readOnly } = slot;
    // An absent key changes nothing in a PATCH, so there `undefined` has to be spelt out.
    const shape = owner.partial ? slot.shape : presentShape(slot);
    const ordinary = role === 'property' && !readOnly && !slot.aliases.length && (record || !set);
    const accessor = owner.class && shadows(owner.class.prototype, property);
    const hasSetter = !record && !!(set ?? accessor);
    const resets = !record && owner.allocate && role !== 'constant' && !readOnly;
    return {
      slot,
      key: slot.parts ? undefined : name,
      shape,
      link: hasSetter && !isScalar(shape) ? forSetter(linker.link(shape)) : linker.link(shape),
      store: storer(slot, owner, record),
      simple: ordinary && !(name in Object.prototype) && property !== '__proto__',
      absent: slot.default
        ? 'default'
        : !slot.optional && !readOnly
          ? 'missing'
          : resets
            ? 'reset'
            : 'skip',
      reserves: role !== 'combined' && (record || (!hasSetter && !owner.allocate)),
    };
  });
}

const SETTER: Step = { kind: 'setter', run: (value) => value };

/** Holds a value back while anything in it is unfinished, since a setter may look inside. */
function forSetter(link: Link): FieldReader['link'] {
  return {
    read(wire, reader) {
      const mark = reader.log.length;
      const value = readArgument(link, wire, reader);
      const asItIs = reader.log.length === mark || value === FAILED;
      return asItIs ? value : reader.defer(undefined, mark, SETTER, value);
    },
  };
}

/** Reads one field, whatever its options. It takes and returns what `Reader.wait` does. */
export function readField(
  field: FieldReader,
  wire: Bag,
  target: object,
  reader: Reader,
  late: Missing | undefined,
): Missing | undefined {
  const { slot } = field;
  const { depth } = reader;
  reader.at(field.key);
  try {
    const item = field.simple ? wire[slot.name] : find(slot, wire, reader);
    const value =
      item === undefined
        ? whenAbsent(field, target, reader)
        : item === FAILED
          ? item
          : field.link.read(item, reader);
    if (value instanceof Missing) return waitForField(field, value, target, reader, late);
    if (value !== ABSENT) field.store(target, value);
    return late;
  } catch (error) {
    return fieldThrew(field, error, reader, depth);
  }
}

function find(slot: Slot, wire: Bag, reader: Reader): unknown {
  const [key, second] = keysOf(slot).filter((each) => getOwn(wire, each) !== undefined);
  if (slot.readOnly && key === undefined) return undefined;
  if (slot.readOnly) {
    if (slot.parts) reader.at(key);
    return reader.fail('read_only', 'Expected no value for a read-only field', 'Leave it out.');
  }
  if (slot.parts) {
    const empty = emptySpread(slot, wire);
    // The parent's metadata is not the spread value's.
    return empty === false ? { ...wire, $id: undefined, $type: undefined } : empty;
  }
  if (second === undefined) return key === undefined ? key : wire[key];
  return reader.fail('duplicate_entry', `Expected only one of ${quote(key)} and ${quote(second)}`);
}

/** The value of a field whose key is absent, or `ABSENT`. */
export function whenAbsent(
  { slot, absent }: Pick<FieldReader, 'slot' | 'absent'>,
  target: object,
  reader: Reader,
): unknown {
  if (slot.role === 'service') {
    const service = (reader.options.context as Bag | undefined)?.[slot.name];
    if (service !== undefined) return service;
    throw new SchemaError(`The service "${slot.property}" needs context.${slot.name}`);
  }
  if (absent === 'default') return slot.default!();
  if (absent === 'missing')
    return reader.fail('missing_field', `Expected ${label(slot.shape)}, got nothing`);
  const current =
    absent === 'reset' ? (slot.get ? slot.get(target) : (target as Bag)[slot.property]) : undefined;
  return current === undefined || typeof current === 'function' ? ABSENT : undefined;
}

/** Takes charge of a field whose value is missing. */
export function waitForField(
  field: FieldReader,
  value: Missing,
  target: object,
  reader: Reader,
  late: Missing | undefined,
): Missing {
  if (field.reserves) setOwn(target, field.slot.property, undefined);
  return reader.wait(late, value, target, field.key, field.store);
}

/** Reports what a setter or a default threw, while its struct was open at `depth`. */
export function fieldThrew(
  field: FieldReader,
  error: unknown,
  reader: Reader,
  depth: number,
): Missing {
  const fix =
    'If the property cannot be assigned, give the type "create" or "allocate", or the field "set".';
  reader.depth = depth;
  reader.at(field.key);
  return reader.caught(error, error instanceof TypeError ? fix : undefined);
}

/** The field loop as closures. */
export function closureReadLoop(fields: readonly FieldReader[], Blank: new () => object): ReadLoop {
  return {
    blank: () => new Blank(),
    fill(wire, target, reader) {
      let late: Missing | undefined;
      for (let i = 0; i < fields.length; i++) {
        late = readField(fields[i], wire, target, reader, late);
        if (late !== undefined && reader.halted) break;
      }
      return late;
    },
  };
}
