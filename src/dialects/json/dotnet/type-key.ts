import type { Description, Shape } from '../../../index.js';
import type { Plan } from '../plan.js';
import { fieldOf } from '../shapes.js';
import type { TypeNames } from '../type-names.js';

/** A user's own key `$type`, as wire data spells it. */
export const TYPE_AS_DATA = '$$type';

/** What an object's `$type` means in its place. */
export interface TypeKey {
  /** The `$type` of wire data. One that names no class is kept for the engine to refuse. */
  readonly tag: unknown;
  readonly shape: Shape;
  /** Whether it is also a key of the value, as the discriminator of plain objects is. */
  readonly isData: boolean;
}

/** Json.NET's names for what has no class of the user's. */
const ANONYMOUS = /^(System\.Collections\.|System\.Dynamic\.|<>f__Anon)/;
/** A name with an assembly or an enclosing class, which `[JsonDerivedType]` would not have. */
const QUALIFIED = /[,+]/;

/** Reading and writing share this, so that what is written reads back. */
export function typeKey(
  given: unknown,
  plan: Plan,
  peek: (key: string) => unknown,
  names: TypeNames,
  types: Description,
): TypeKey {
  const { form } = plan;
  const name = names.resolve(types, plan.declared, given);
  const shape = plan.select(types, { $type: name }, peek);
  const declared = !!fieldOf(shape, TYPE_AS_DATA);
  if (name !== undefined || declared) return { tag: name, shape, isData: declared };
  const text = typeof given === 'string' ? given : '';
  const refused = { tag: given, shape: plan.select(types, { $type: given }, peek), isData: false };
  if (form.kind === 'struct' && form.class) return refused;
  if (!plan.open || ANONYMOUS.test(text)) return { tag: undefined, shape, isData: false };
  if (form.kind !== 'union')
    return QUALIFIED.test(text) ? refused : { tag: undefined, shape, isData: true };
  const plain = form.members.every((member) => !member.class);
  if (!plain && !form.fallback && form.discriminator !== TYPE_AS_DATA) return refused;
  // With no member, the engine names the key in its issue.
  const isData = shape.kind !== 'struct' || (!!form.fallback && !!shape.rest);
  return { tag: undefined, shape, isData };
}
