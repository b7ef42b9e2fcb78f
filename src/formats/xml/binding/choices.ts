import { innermost, unchecked } from '../../../shapes/inspect.js';
import { isBag } from '../../../shapes/keys.js';
import type { Description, Shape } from '../../../shapes/shape.js';
import { type Plan, planOf, typeNamespaces } from './plan.js';

/** One of the types that may stand in a place: the declared one, a member of its union, or a subclass. */
export interface Choice {
  /** The type without its checks. */
  readonly shape: Shape;
  readonly plan: Plan;
  readonly namespaces: readonly string[] | undefined;
  /** The `$type` that wire data needs to be of it. */
  readonly tag: string | undefined;
  /** The union's discriminator and its one value for this member, which the member's name makes needless. */
  readonly implied: readonly [key: string, form: unknown] | undefined;
}

/** All that may stand where `declared` is expected. Under `any`, that is each of the `known` types. */
export function choicesIn(
  types: Pick<Description, 'subtype'>,
  known: readonly Shape[],
  declared: Shape,
): Choice[] {
  const form = innermost(declared);
  if (form.kind === 'any') return known.map((shape) => choice(shape, shape.name, undefined));
  const union = form.kind === 'union' ? form : undefined;
  const members = (union?.members ?? [present(declared)]).filter(
    (each) => each.name !== 'null' && each.name !== 'undefined',
  );
  return members.flatMap((member) => {
    const core = unchecked(member);
    const subclasses = core.class
      ? known.flatMap(({ name }) => types.subtype(core, name!) ?? [])
      : [];
    const tagged = union && (union.tagged.has(member) || (core.class && core.kind === 'struct'));
    return [
      choice(member, tagged ? core.name : undefined, union?.discriminator),
      ...subclasses
        .filter((each) => each !== core)
        .map((each) => choice(each, each.name, union?.discriminator, core)),
    ];
  });
}

function present(shape: Shape): Shape {
  return shape.kind === 'optional' || shape.kind === 'check' ? present(shape.base) : shape;
}

function choice(
  type: Shape,
  tag: string | undefined,
  key: string | undefined,
  base = type,
): Choice {
  const shape = unchecked(type);
  const field = shape.kind === 'struct' ? shape.fields.find(({ name }) => name === key) : undefined;
  const table = field && unchecked(field.shape);
  const [only, other] = table?.kind === 'enum' ? table.written.values() : [];
  const implied = only !== undefined && other === undefined ? ([key!, only] as const) : undefined;
  return {
    shape,
    plan: planOf(type),
    namespaces: typeNamespaces(type) ?? typeNamespaces(base),
    tag,
    implied,
  };
}

/** The choice that wire data is of. It has none if it is null, undefined or a reference. */
export function choiceOf(
  wire: unknown,
  choices: readonly Choice[],
  { form }: Plan,
): Choice | undefined {
  const bag = isBag(wire) ? wire : undefined;
  if (wire === null || bag?.$ref !== undefined || bag?.$type === 'undefined') return undefined;
  const named = bag?.$type !== undefined && choices.find(({ shape }) => shape.name === bag.$type);
  if (named) return named;
  if (form.kind !== 'union')
    return bag?.$type === undefined || bag.$type === 'number'
      ? choices.find(({ tag }) => !tag)
      : undefined;
  const member = form.byWire(wire);
  return member && choices.find(({ shape }) => shape === unchecked(member));
}

/** Wire data as it is where the choice itself is declared. */
export function untagged(wire: unknown, { tag, implied }: Choice): unknown {
  if (!isBag(wire) || (tag === undefined && !implied)) return wire;
  if ('$value' in wire && wire.$id === undefined) return wire.$value;
  return { ...wire, $type: undefined, ...(implied && { [implied[0]]: undefined }) };
}

/** Undoes that. */
export function tagged(wire: unknown, { shape, tag, implied }: Choice): unknown {
  const bag = isBag(wire) ? wire : undefined;
  if (wire === null || wire === undefined || bag?.$ref !== undefined) return wire;
  if (bag && implied && !Object.hasOwn(bag, implied[0])) bag[implied[0]] = implied[1];
  if (tag === undefined) return wire;
  const isOwnWrapper =
    bag &&
    (shape.kind === 'struct' ||
      bag.$values !== undefined ||
      (bag.$id !== undefined && '$value' in bag));
  if (!isOwnWrapper) return { $type: tag, [shape.kind === 'list' ? '$values' : '$value']: wire };
  bag.$type ??= tag;
  return bag;
}
