import { admits, hasFormat, innermost, relationOf } from '../../../shapes/inspect.js';
import { ANY } from '../../../shapes/select.js';
import type { Bag, ListShape, Relation, Shape, StructShape } from '../../../shapes/shape.js';
import { isOpen, scalarReader } from '../../scalars.js';

/** What XML asks about a declared type, worked out once rather than for each value. */
export class Plan {
  /** The shape that decides the wire form. */
  readonly form: Shape;
  readonly open: boolean;
  /** Set for a relation, each of whose forms has a plan of its own. */
  readonly relation: Relation | undefined;
  /** Whether it is always text, and never has an id. */
  readonly scalar: boolean;
  /** The struct or list that stands here, unless the data names another. */
  readonly usual: StructShape | ListShape | undefined;
  readonly admitsNull: boolean;
  readonly admitsUndefined: boolean;
  /** Whether empty text can be one of its values. */
  readonly takesEmptyText: boolean;
  /** The wire value of text. */
  readonly parse: (text: string) => unknown;
  #items: Plan[] | undefined;

  constructor(readonly declared: Shape) {
    const form = (this.form = innermost(declared));
    this.relation = relationOf(declared);
    this.open = isOpen(declared);
    this.scalar = form.kind === 'scalar' || form.kind === 'enum';
    this.usual =
      form.kind === 'list' || (form.kind === 'struct' && !form.versions) ? form : undefined;
    this.admitsNull = admits(declared, null);
    this.admitsUndefined = admits(declared, undefined);
    this.takesEmptyText = takesEmptyText(declared);
    this.parse = scalarReader(declared);
  }

  /** The plan that wire data is written by. It is another only for the key or the record of a relation. */
  sideFor(wire: unknown): Plan {
    const { relation } = this;
    if (!relation || wire === null || (wire as Bag).$type === 'undefined') return this;
    return planOf(typeof wire === 'object' ? relation.target : relation.key);
  }

  /** The plan of an item, if this is a list or can be one. */
  item(index: number): Plan {
    const { form } = this;
    const items = (this.#items ??=
      form.kind === 'list' && form.items.length
        ? form.items.map(planOf)
        : [planOf(form.kind === 'json' ? form : ANY)]);
    return items[index < items.length ? index : 0];
  }
}

const plans = new WeakMap<Shape, Plan>();

export function planOf(declared: Shape): Plan {
  let plan = plans.get(declared);
  if (!plan) plans.set(declared, (plan = new Plan(declared)));
  return plan;
}

const NEVER_EMPTY = ['date', 'date-time', 'date-time-local', 'decimal', 'uuid'];

function takesEmptyText(declared: Shape): boolean {
  const form = innermost(declared);
  if (form.kind === 'enum') return form.accepted.has('');
  if (form.kind === 'union' && form.relation) return takesEmptyText(form.relation.key);
  if (form.kind === 'union')
    return form.members.some((each) => !form.tagged.has(each) && takesEmptyText(each));
  if (form.kind !== 'scalar') return true;
  return form.type === 'string' && !NEVER_EMPTY.some((format) => hasFormat(declared, format));
}

/** The namespaces that a hint gives, the one to write first. */
export function namespacesOf(
  hint: string | readonly string[] | undefined,
): readonly string[] | undefined {
  return typeof hint === 'string' ? [hint] : hint?.length ? hint : undefined;
}

/** The namespaces of a type, or of the one under its checks and conversions. */
export function typeNamespaces(shape: Shape): readonly string[] | undefined {
  return (
    namespacesOf(shape.xml?.namespace) ?? ('base' in shape ? typeNamespaces(shape.base) : undefined)
  );
}
