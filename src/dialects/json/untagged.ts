import type { UnionShape } from '../../index.js';
import { type Plan, planOf } from './plan.js';

/**
 * The member of a union that a string, a number or a boolean stands for when there is no `$type`: the
 * only one that is written as that JSON type, or else the only one that is also read from it.
 */
export function memberFor(
  union: UnionShape,
  node: unknown,
  numericDates: boolean,
): Plan | undefined {
  const own = union.byWire(node);
  if (own) return planOf(own);
  const type = typeof node === 'bigint' ? 'number' : typeof node;
  const plans = [...union.tagged].map(planOf);
  const writes = plans.filter((plan) => isWrittenAs(plan, node, type));
  // Where a string is another member's, a date that came as text would be misread.
  const dates = type === 'number' && numericDates && !union.byWire('');
  const reads = (plan: Plan): boolean =>
    type === 'string' ? isNumeral(plan) : dates && plan.instant;
  const [first, second] = writes.length ? writes : plans.filter(reads);
  return second ? undefined : first;
}

function isNumeral({ decimal, form }: Plan): boolean {
  return decimal || (form.kind === 'scalar' && form.type === 'bigint');
}

function isWrittenAs(plan: Plan, node: unknown, type: string): boolean {
  const { form } = plan;
  if (form.kind === 'enum') return form.accepted.has(node);
  if (form.kind !== 'scalar') return false;
  return type === (isNumeral(plan) || form.type === 'integer' ? 'number' : form.type);
}
