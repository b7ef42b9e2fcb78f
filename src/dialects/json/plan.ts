import { innermost, select, unescapeKey } from '../../formats/index.js';
import type { Description, FieldShape, Shape } from '../../index.js';
import { admits, ANY, isInstant, isOpen, type Struct } from './shapes.js';

/** What the dialects ask about a declared type, worked out once rather than for each value. */
export class Plan {
  /** The shape that decides the wire form. */
  readonly form: Shape;
  readonly open: boolean;
  readonly instant: boolean;
  readonly admitsNull: boolean;
  readonly admitsUndefined: boolean;
  /** The type of a scalar that is spelt as in native JSON, and is never an id. */
  readonly plain: 'string' | 'integer' | 'boolean' | 'enum' | undefined;
  /** The struct or list that stands here, unless the data names another. */
  readonly #usual: Shape | undefined;

  constructor(readonly declared: Shape) {
    const form = (this.form = innermost(declared));
    this.open = isOpen(declared);
    this.instant = isInstant(declared);
    this.admitsNull = admits(declared, null);
    this.admitsUndefined = admits(declared, undefined);
    const type = form.kind === 'scalar' ? form.type : form.kind === 'enum' ? form.kind : undefined;
    this.plain = this.instant || type === 'number' || type === 'bigint' ? undefined : type;
    this.#usual =
      form.kind === 'list' || (form.kind === 'struct' && !form.versions) ? form : undefined;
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
  readonly byKey: ReadonlyMap<string, readonly [wireKey: string, Member]>;
}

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
  members.set(shape, (found = { all, byKey: new Map(byKey) }));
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
