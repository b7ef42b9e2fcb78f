import { innermost, itemAt, reaches, relationOf } from '../../../shapes/inspect.js';
import { getOwn, isBag, isId, isObject, looksReserved } from '../../../shapes/keys.js';
import { select } from '../../../shapes/select.js';
import type { Bag, Shape, StructShape } from '../../../shapes/shape.js';
import type { Linker } from '../../link.js';
import { keysOf } from '../../links/struct/slots.js';
import { Reader } from '../../read/reader.js';
import { Missing } from '../../walk.js';
import { Writer } from '../../write/writer.js';
import { alike } from '../alike.js';
import { sameType } from './same-type.js';

/** A part of a definition, the type of a place that refers to it, and the type that it was read as. */
type Task = [wire: unknown, expected: Shape, actual: Shape];

/**
 * The type that reads a definition may skip keys, fill in defaults and tidy text, and the value then
 * shows none of that. This looks at the data itself, for what another type would have taken otherwise.
 */
export class SameReading {
  readonly #seen = new Map<Shape, Set<unknown>>();
  #work: Task[] = [];

  constructor(
    readonly linker: Linker,
    readonly reader: Reader,
  ) {}

  test(wire: unknown, expected: Shape, actual: Shape): boolean {
    this.#work = [[wire, expected, actual]];
    for (let task; (task = this.#work.pop());) if (!this.#step(...task)) return false;
    return true;
  }

  #step(wire: unknown, expected: Shape, actual: Shape): boolean {
    if (sameType(expected, actual) || innermost(expected).kind === 'any') return true;
    if (!isObject(wire)) return this.#sameScalar(wire, expected, actual);
    const seen = this.#seen.get(expected) ?? new Set();
    if (seen.has(wire) || innermost(actual).kind === 'json') return true;
    this.#seen.set(expected, seen.add(wire));
    const { $ref, $values = wire } = wire as Bag;
    const definition = isId($ref) && this.reader.definitions?.[$ref];
    if (definition) return this.#work.push([definition.wire, expected, definition.shape!]) > 0;

    const types = this.linker.schema;
    const [wanted, first] = [expected, actual].map((shape) => select(types, shape, wire));
    if (wanted.kind === 'struct' && first.kind === 'struct' && isBag(wire))
      return !!first.migrate || this.#sameKeys(wire, wanted, first);
    if (wanted.kind === 'list' && first.kind === 'list' && Array.isArray($values)) {
      $values.forEach((item, i) =>
        this.#work.push([item, itemAt(wanted, i) ?? expected, itemAt(first, i)]),
      );
    }
    return true;
  }

  #sameKeys(wire: Bag, wanted: StructShape, first: StructShape): boolean {
    const isSent = (keys: string[]): string | undefined =>
      keys.find((key) => getOwn(wire, key) !== undefined);
    for (const slot of first.slots) {
      const other = wanted.slots.find(({ property }) => property === slot.property);
      const key = isSent(keysOf(slot));
      if (key === undefined && slot.default) {
        if (!other?.default || !alike(other.default(), slot.default())) return false;
      } else if (key !== undefined && other && !slot.parts && !other.parts)
        this.#work.push([wire[key], other.shape, slot.shape]);
      else if (key !== undefined && wanted.rest && !other && !slot.parts)
        this.#work.push([wire[key], wanted.rest, slot.shape]);
    }
    const [read, takes] = [first, wanted].map(({ slots }) => new Set(slots.flatMap(keysOf)));
    for (const [key, item] of Object.entries(wire)) {
      if (item === undefined || read.has(key) || (looksReserved(key) && key[1] !== '$')) continue;
      const field = wanted.fields.find(({ name }) => name === key);
      const other = field?.shape ?? (wanted.declared.has(key) ? undefined : wanted.rest);
      if (first.rest && !first.declared.has(key)) {
        if (other) this.#work.push([item, other, first.rest]);
      } else if (other || takes.has(key) || wanted.unknownKeys === 'refuse') return false;
    }
    return true;
  }

  /** Whether the first type left a scalar as it was, or the expected one reads it to the same value. */
  #sameScalar(wire: unknown, expected: Shape, actual: Shape): boolean {
    const isLookup = (shape: Shape): boolean =>
      (shape.kind === 'convert' && !!shape.lookup) || !!relationOf(shape);
    if (innermost(actual) === actual && actual.kind !== 'enum' && actual.kind !== 'union')
      return true;
    if (isLookup(actual) || reaches(actual, isLookup, ({ kind }) => kind === 'struct')) return true;
    const { limits, source } = this.reader;
    const read = (shape: Shape): unknown =>
      this.linker.link(shape).read(wire, new Reader(limits, source));
    const value = read(actual);
    const { write } = this.linker.link(actual);
    if (new Writer(limits, limits.maxDepth).root(value, write) === wire) return true;
    const other = read(expected);
    return !(other instanceof Missing) && alike(other, value);
  }
}
