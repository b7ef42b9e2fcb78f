import { isObject } from '../../../shapes/keys.js';
import type { Bag, Shape, Slot, StructShape } from '../../../shapes/shape.js';
import type { Linker } from '../../link.js';
import type { Definition } from '../../read/deferred.js';
import { Reader } from '../../read/reader.js';
import { Writer } from '../../write/writer.js';

/** Gives the one text that all spellings of a key have, or nothing for data that is no key. */
export type Identify = (wire: unknown, reader: Reader) => string | undefined;

/** The first record of a type that has a key. The later ones are copies of it. */
export interface Original {
  readonly id: string;
  readonly shape: StructShape;
  readonly identify: Identify;
  readonly definition: Definition;
  readonly wire: Bag;
  /** The object to add to, once it has been read. */
  target: unknown;
  /** The copy that gave each field which this lacks. */
  added: Map<Slot, Bag> | undefined;
}

/** The records of one document that have a key. */
export class Records {
  readonly byShape = new Map<StructShape, Map<string, Original>>();
  /** By the wire data of an original, or of a copy. */
  readonly byWire = new Map<unknown, Original>();
  /** The pairs of wire data that have been compared. */
  readonly compared = new Map<unknown, Set<unknown>>();

  add(original: Original): void {
    const { shape, id, wire } = original;
    this.byShape.set(
      shape,
      (this.byShape.get(shape) ?? new Map<string, Original>()).set(id, original),
    );
    this.byWire.set(wire, original);
  }

  find(shape: StructShape, id: string): Original | undefined {
    return this.byShape.get(shape)?.get(id);
  }
}

const tables = new WeakMap<Reader, Records>();

/** The records that a reader has met. */
export function recordsOf(reader: Reader): Records {
  let records = tables.get(reader);
  if (!records) tables.set(reader, (records = new Records()));
  return records;
}

/** How the keys of one type are told apart. */
export function identifier(key: Shape, linker: Linker): Identify {
  if (key.kind === 'optional' || key.kind === 'check') return identifier(key.base, linker);
  if (key.kind === 'scalar' && key.type !== 'bigint') {
    const type = key.type === 'integer' ? 'number' : key.type;
    return (wire) => (typeof wire === type ? String(wire) : undefined);
  }
  // Its issues are reported where it is read in earnest.
  return (wire, { limits, source }) => {
    const link = linker.link(key);
    const reader = new Reader(limits, source);
    const value = link.read(wire, reader);
    const spelt = reader.issues ? {} : new Writer(limits, limits.maxDepth).root(value, link.write);
    return isObject(spelt) ? undefined : String(spelt);
  };
}
