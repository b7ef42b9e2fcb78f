import { innermost } from '../../formats/index.js';
import type { FieldShape, Shape } from '../../index.js';

/** The shape of a JSON object. */
export type Struct = Extract<Shape, { kind: 'struct' }>;

/** The shape of a JSON array, or of a Map. */
export type List = Extract<Shape, { kind: 'list' }>;

/** The type of what has no declared one. */
export const ANY: Shape = { kind: 'any' };

/** Whether the data, rather than the declared type, must say what stands in a place. */
export function isOpen(declared: Shape): boolean {
  const { kind } = innermost(declared);
  return kind === 'any' || kind === 'union';
}

/** What a type's text says of time. `Date` is an instant in milliseconds, and the rest are Temporal's. */
export type Time = 'Date' | 'Instant' | 'PlainDate' | 'PlainDateTime' | 'PlainTime' | 'Duration';

/** Which of those a type is written as, if any. */
export function timeOf(shape: Shape): Time | undefined {
  if (!('base' in shape)) return undefined;
  const format = 'format' in shape ? shape.format : undefined;
  if (format === 'date-time' && shape.name === 'Date') return 'Date';
  if (format === 'date') return 'PlainDate';
  if (format === 'date-time-local') return 'PlainDateTime';
  const temporal = /^Temporal\.(Instant|Plain(Date|DateTime|Time)|Duration)$/.exec(
    shape.name ?? '',
  );
  return (temporal?.[1] as Time | undefined) ?? timeOf(shape.base);
}

/** Whether this is a Map that the wire holds as pairs. */
export function isMap(shape: Shape): shape is List & { collection: 'map' } {
  return shape.kind === 'list' && shape.collection === 'map';
}

/** Whether this is a record or a dictionary, all of whose keys are data. */
export function isRecord(shape: Struct): boolean {
  return !shape.class && shape.rest !== undefined;
}

/** Whether `shape` is of the class of `base`, or of a subclass. */
export function descends(shape: Shape, base: Shape): boolean {
  if (!shape.class || !base.class) return false;
  return (
    shape.class === base.class ||
    Object.prototype.isPrototypeOf.call(base.class.prototype, shape.class.prototype as object)
  );
}

const tables = new WeakMap<Struct, Map<string, FieldShape>>();

/** The field that a key of the wire belongs to, by name or by alias. */
export function fieldOf(shape: Shape, key: string): FieldShape | undefined {
  if (shape.kind !== 'struct') return undefined;
  let table = tables.get(shape);
  if (!table) {
    table = new Map();
    for (const field of shape.fields)
      for (const name of [field.name, ...field.aliases]) table.set(name, field);
    tables.set(shape, table);
  }
  return table.get(key);
}
