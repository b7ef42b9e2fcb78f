import { isScalar, label } from '../../shapes/inspect.js';
import { define, getOwn, setOwn } from '../../shapes/keys.js';
import type { Bag, Shape, Slot, StructShape } from '../../shapes/shape.js';
import { quote, SchemaError } from '../../errors.js';
import type { Link, Linker, Read } from '../link.js';
import { Pending } from '../pending.js';
import type { Place } from '../place.js';
import type { TypedReader } from '../typed/reader.js';
import { FAILED } from '../walk.js';
import { shadows } from './members.js';
import { emptySpread, presentShape } from './field-write.js';

/** A slot, linked for reading. */
export interface FieldReader {
  readonly slot: Slot;
  readonly shape: Shape;
  readonly link: Pick<Link, 'read'>;
  readonly store: (target: object, value: unknown) => void;
  /** Whether it is one ordinary key, stored by assigning one ordinary property. */
  readonly simple: boolean;
  /** What an absent key means. `reset` undoes a value that `allocate` has set. */
  readonly absent: 'skip' | 'reset' | 'default' | 'missing';
  /** Whether the target is a plain object, whose keys have an order to keep. */
  readonly plain: boolean;
}

/** All that touches the keys of one struct's objects. */
export interface ReadLoop {
  /** Makes an entry point of its own, which sends objects with no metadata straight to `build`. */
  entry?(build: (wire: Bag, reader: TypedReader) => unknown, general: Read, shape: Shape): Read;
  /** An instance with no properties. */
  blank(): object;
  /** Reads the fields into `target`. Returns the struct's place, if it has one by now. */
  fill(wire: Bag, target: object, reader: TypedReader): Place | undefined;
}

const ABSENT = Symbol('absent');

/** Stores a slot's value in an instance, or in the record that a factory gets. */
export function storer({ role, property, set }: Slot, record: boolean): FieldReader['store'] {
  if (role === 'constant') return () => {};
  if (role === 'combined') return (target, value) => void Object.assign(target, value);
  if (set && !record) return set;
  if (property === '__proto__') return (target, value) => define(target, property, value);
  return (target, value) => void ((target as Bag)[property] = value);
}

/** Links the slots for reading into an instance, or into a `record` of their values. */
export function fieldReaders(owner: StructShape, linker: Linker, record: boolean): FieldReader[] {
  return owner.slots.map((slot) => {
    const { role, name, property, set, readOnly } = slot;
    const shape = presentShape(slot);
    const ordinary = role === 'property' && !readOnly && !slot.aliases.length && (record || !set);
    const accessor = owner.class && shadows(owner.class.prototype, property);
    const hasSetter = !record && !isScalar(shape) && !!(set ?? accessor);
    const resets = !record && owner.allocate && role !== 'constant' && !readOnly;
    return {
      slot,
      shape,
      link: hasSetter ? patient(linker.link(shape)) : linker.link(shape),
      store: storer(slot, record),
      simple: ordinary && !(name in Object.prototype) && property !== '__proto__',
      absent: slot.default
        ? 'default'
        : !slot.optional && !readOnly
          ? 'missing'
          : resets
            ? 'reset'
            : 'skip',
      plain: !record && !owner.class && ordinary,
    };
  });
}

/** Holds a value back while anything in it is unfinished, as for a factory: a setter may look inside. */
function patient(link: Link): FieldReader['link'] {
  return {
    read(wire, reader: TypedReader) {
      const { factoryDepth, trail } = reader;
      const mark = trail.length;
      reader.factoryDepth = reader.depth;
      const value = link.read(wire, reader);
      reader.factoryDepth = factoryDepth;
      const asItIs = trail.length === mark || value === FAILED || value instanceof Pending;
      return asItIs ? value : reader.defer([], mark, () => value);
    },
  };
}

/** Reads one field, whatever its options. */
export function readField(
  field: FieldReader,
  wire: Bag,
  target: object,
  reader: TypedReader,
  place: Place | undefined,
): Place | undefined {
  const { slot } = field;
  try {
    const item = field.simple ? wire[slot.name] : find(slot, wire, reader);
    const value =
      item === undefined
        ? whenAbsent(field, target, reader)
        : item === FAILED
          ? item
          : field.link.read(item, reader);
    if (reader.loose !== undefined) return holdField(field, value, target, reader, place);
    if (value !== ABSENT) field.store(target, value);
    return place;
  } catch (error) {
    return fieldThrew(field, error, reader, place);
  }
}

function find(slot: Slot, wire: Bag, reader: TypedReader): unknown {
  if (slot.role === 'service') return undefined;
  const keys = (slot.parts ?? [slot]).flatMap(({ name, aliases }) => [name, ...aliases]);
  const [key, second] = keys.filter((each) => getOwn(wire, each) !== undefined);
  if (slot.readOnly && key === undefined) return undefined;
  if (slot.readOnly) {
    reader.fail('read_only', 'Expected no value for a read-only field', 'Leave it out.');
    if (slot.parts) reader.loose = reader.adopt(undefined, key);
    return FAILED;
  }
  if (slot.parts) {
    const empty = emptySpread(slot, wire);
    // The parent's metadata is not the spread value's.
    return empty === false ? { ...wire, $id: undefined, $type: undefined } : empty;
  }
  if (second === undefined) return key === undefined ? key : wire[key];
  return reader.fail('duplicate_entry', `Expected only one of ${quote(key)} and ${quote(second)}`);
}

/** The value of a field whose key is absent: a symbol if it has none. */
export function whenAbsent(
  { slot, absent }: Pick<FieldReader, 'slot' | 'absent'>,
  target: object,
  reader: TypedReader,
): unknown {
  if (slot.role === 'service') {
    const service = (reader.context as Bag | undefined)?.[slot.name];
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

/** Takes charge of a field whose value left a loose place. */
export function holdField(
  field: FieldReader,
  value: unknown,
  target: object,
  reader: TypedReader,
  place: Place | undefined,
): Place {
  const { slot, store } = field;
  if (field.plain) setOwn(target, slot.property, undefined);
  return reader.hold(place, slot.parts ? undefined : slot.name, value, (final) =>
    store(target, final),
  );
}

/** Reports what a setter or a default threw. */
export function fieldThrew(
  field: FieldReader,
  error: unknown,
  reader: TypedReader,
  place: Place | undefined,
): Place {
  const fix =
    'If the property cannot be assigned, give the type "create" or "allocate", or the field "set".';
  reader.caught(error, error instanceof TypeError ? fix : undefined);
  return holdField(field, FAILED, {}, reader, place);
}

/** The field loop as closures. */
export function closureReadLoop(fields: readonly FieldReader[], Blank: new () => object): ReadLoop {
  return {
    blank: () => new Blank(),
    fill(wire, target, reader) {
      let place: Place | undefined;
      for (let i = 0; i < fields.length; i++) {
        place = readField(fields[i], wire, target, reader, place);
        if (place !== undefined && reader.halted) break;
      }
      return place;
    },
  };
}
