import { admits, hasFormat, innermost, select, unescapeKey } from '../../formats/index.js';
import type { Description, FieldShape, Relation, Shape } from '../../index.js';
import { ANY, isOpen, type Struct, type Time, timeOf } from './shapes.js';

/** What the dialects ask about a declared type, worked out once rather than for each value. */
export class Plan {
  /** The shape that decides the wire form. */
  readonly form: Shape;
  readonly open: boolean;
  readonly time: Time | undefined;
  readonly instant: boolean;
  readonly decimal: boolean;
  readonly admitsNull: boolean;
  readonly admitsUndefined: boolean;
  /** The type of a scalar that is spelt as in native JSON, and is never an id. */
  readonly plain: 'string' | 'integer' | 'boolean' | 'enum' | undefined;
  /** Set for a relation, each of whose forms has a plan of its own. */
  readonly relation: Relation | undefined;
  /** The struct or list that stands here, unless the data names another. */
  readonly #usual: Shape | undefined;

  constructor(readonly declared: Shape) {
    const form = (this.form = innermost(declared));
    this.relation = form.kind === 'union' ? form.relation : undefined;
    this.open = isOpen(declared);
    this.time = timeOf(declared);
    this.instant = this.time === 'Date';
    this.decimal = hasFormat(declared, 'decimal');
    this.admitsNull = admits(declared, null);
    this.admitsUndefined = admits(declared, undefined);
    const type = form.kind === 'scalar' ? form.type : form.kind === 'enum' ? form.kind : undefined;
    this.plain =
      this.time || this.decimal || type === 'number' || type === 'bigint' ? undefined : type;
    this.#usual =
      form.kind === 'list' || (form.kind === 'struct' && !form.versions) ? form : undefined;
  }

  /** The `$type` that it has as a member of a union. */
  get name(): string | undefined {
    let shape = this.declared;
    while (shape.kind === 'check') shape = shape.base;
    return shape.name;
  }

  /** The plan of a relation's key, or of its record. */
  sideFor(node: unknown): Plan {
    return planOf(typeof node === 'object' ? this.relation!.target : this.relation!.key);
  }

  /** The shape of one node of wire data: see `select`. */
  select(types: Description, wire: object, peek?: (key: string) => unknown): Shape {
    const untagged = (wire as { $type?: unknown }).$type === undefined;
    return (untagged && this.#usual) || select(types, this.declared, wire, peek);
  }
}

/** A field, with its key as the other side has it and the steps of its path. */
export interface Member {
  readonly field: FieldShape;
  readonly key: string;
  readonly steps: readonly string[];
  /** Whether every object seems to have that key, as with `toString`. */
  readonly inherited: boolean;
  readonly plan: Plan;
}

/** The fields of a struct, in order and by each key that the other side may send. */
export interface Members {
  readonly all: readonly Member[];
  readonly byKey: ReadonlyMap<string, Keyed>;
  /** The same by keys in lower case, without those that only their case tells apart. */
  readonly byLowerKey: ReadonlyMap<string, Keyed | undefined>;
  /** Each name that is kept from its other keys, such as a hidden field's, by its lower case. */
  readonly reserved: ReadonlyMap<string, string>;
}

/** A field, with the key of wire data that it was sent under. */
export type Keyed = readonly [wireKey: string, Member];

const plans = new WeakMap<Shape, Plan>();
const members = new WeakMap<Struct, Members>();

export function planOf(declared: Shape): Plan {
  let plan = plans.get(declared);
  if (!plan) plans.set(declared, (plan = new Plan(declared)));
  return plan;
}

export function membersOf(shape: Struct): Members {
  let found = members.get(shape);
  if (found) return found;
  const all = shape.fields.map((field): Member => {
    const { name, property } = field;
    // The property of a spread value's field is a path.
    const steps = name.includes('.') ? [property] : property.split('.');
    return {
      field,
      key: unescapeKey(name),
      steps,
      inherited: name in Object.prototype,
      plan: planOf(field.shape),
    };
  });
  const byKey = all.flatMap((member) =>
    [member.field.name, ...member.field.aliases].map(
      (key) => [unescapeKey(key), [key, member] as const] as const,
    ),
  );
  const byLowerKey = new Map<string, Keyed | undefined>();
  for (const [key, keyed] of byKey) {
    const lower = key.toLowerCase();
    byLowerKey.set(
      lower,
      byLowerKey.has(lower) && byLowerKey.get(lower)?.[1] !== keyed[1] ? undefined : keyed,
    );
  }
  const names = [...shape.declared, ...byKey.map(([key]) => key)];
  const reserved = new Map(names.map((name) => [name.toLowerCase(), name]));
  members.set(shape, (found = { all, byKey: new Map(byKey), byLowerKey, reserved }));
  return found;
}

/** The plan of a list's item. */
export function itemOf(shape: Shape, index: number): Plan {
  if (shape.kind !== 'list') return planOf(ANY);
  return planOf(shape.items[isPositional(shape) ? index : 0] ?? ANY);
}

/** Whether each item of a list has a type of its own. */
export function isPositional(shape: Shape): boolean {
  return shape.kind === 'list' && (shape.collection === 'tuple' || shape.collection === 'entry');
}
