import { type FieldShape, SchemaError, type Shape } from '../../index.js';
import { innermost } from '../../formats/index.js';
import { typeInOption } from '../common/named-types.js';

/** The shape of an object. */
export type Struct = Extract<Shape, { kind: 'struct' }>;

/** The shape of an array, a tuple, a Set or a Map. */
export type List = Extract<Shape, { kind: 'list' }>;

/** Self-describing data. */
export const ANY: Shape = { kind: 'any' };

/** Whether a declared type leaves it to the data to say what it is. */
export function isOpen(declared: Shape): boolean {
  return ['any', 'union', 'json'].includes(innermost(declared).kind);
}

/** Whether a shape is a record or a dictionary, which Java has as a Map. */
export function isKeyed(shape: Shape): shape is Struct & { rest: Shape } {
  return shape.kind === 'struct' && !shape.class && !shape.fields.length && !!shape.rest;
}

/** The members of a union, or the one type, each without its checks and conversions. */
export function alternatives(declared: Shape): Shape[] {
  const shape = innermost(declared);
  return shape.kind === 'union' ? shape.members.map(innermost) : [shape];
}

/** What an option says of each type, by its name. A subclass inherits what is said of its base. */
export class PerType<T> {
  readonly #entries: [Struct, T][];

  constructor(option: string, given: Readonly<Record<string, T>>, known: readonly Shape[]) {
    this.#entries = Object.entries(given).map(([name, value]) => [
      typeInOption(option, name, known),
      value,
    ]);
    this.#entries.sort(([one], [other]) => ancestors(other) - ancestors(one));
  }

  /** What holds for a type, the nearest first. */
  of({ name, class: type }: Shape): T[] {
    return this.#entries
      .filter(([base]) => base.name === name || inherits(type?.prototype, base))
      .map(([, value]) => value);
  }
}

function inherits(prototype: unknown, { class: base }: Shape): boolean {
  return !!base && Object.prototype.isPrototypeOf.call(base.prototype, prototype as object);
}

function ancestors(shape: Shape): number {
  let count = 0;
  for (let each: unknown = shape.class?.prototype; each; each = Object.getPrototypeOf(each))
    count++;
  return count;
}

/** The field that an option names by its property or by its key. */
export function isField(field: FieldShape, name: string): boolean {
  return field.property === name || field.name === name;
}

/** Refuses an option that a format does not have. */
export function assertOptions(format: string, options: object, known: readonly string[]): void {
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined)
    throw new SchemaError(`${format} has no option "${unknown}". It takes ${known.join(', ')}.`);
}
