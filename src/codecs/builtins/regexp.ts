import { Refusal } from '../../errors.js';
import type { Limits } from '../../limits.js';

/** What the host spends on the parts of a pattern that it expands into sets of characters. */
const COSTS: [flags: RegExp, part: RegExp, cost: number][] = [
  [/[uv]/, /\\p\{/gi, 100],
  [/i.*v|v.*i/, /\\[pwsd]|-/gi, 130],
  [/v/, /\\p\{\w*(Sequence|RGI_|Basic_)/g, 3000],
  [/i.*v|v.*i/, /\\p\{\w*(Sequence|RGI_|Basic_)/g, 17_000],
];

/** While it parses a pattern, the host takes some 150 bytes for each character. */
const CHARACTERS_PER_UNIT = 2;

const budgets = new WeakMap<object, { spent: number; readonly paid: Set<string> }>();

/** Reads `/pattern/flags`. */
export function parseRegExp(source: string): RegExp {
  const end = source.lastIndexOf('/');
  if (source[0] !== '/' || end < 1) throw new SyntaxError('Expected /pattern/flags');
  return new RegExp(source.slice(1, end), source.slice(end + 1));
}

/** Charges a call for a regular expression, since a dozen bytes can cost the host a megabyte. */
export function vetRegExp(source: unknown, call: { readonly limits: Limits }): void {
  const text = source as string;
  const { maxRegExpCost } = call.limits;
  let affordable = text.length <= CHARACTERS_PER_UNIT * maxRegExpCost;
  const flags = text.slice(text.lastIndexOf('/') + 1).slice(0, 10);
  if (affordable && /[uv]/.test(flags)) {
    const budget = budgets.get(call) ?? { spent: 0, paid: new Set<string>() };
    budgets.set(call, budget);
    // The host remembers a pattern that it has just built.
    if (budget.paid.has(text)) return;
    for (const [when, part, cost] of COSTS) {
      if (when.test(flags)) budget.spent += cost * (text.match(part)?.length ?? 0);
    }
    affordable = budget.spent <= maxRegExpCost;
    if (affordable) budget.paid.add(text);
  }
  if (affordable) return;
  const reason = `Expected regular expressions that cost at most ${maxRegExpCost}`;
  throw new Refusal('too_large', reason, 'The limit is limits.maxRegExpCost.');
}
