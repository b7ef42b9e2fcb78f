import type { Shape } from '../../shapes/shape.js';
import type { Walk } from '../walk.js';

/**
 * Calls `make` once per object. A shared input then has a shared output, whose identity the engine
 * keeps like any other's.
 */
export function once(
  walk: Walk,
  shape: Shape,
  input: unknown,
  make: (input: unknown) => unknown,
): unknown {
  if (typeof input !== 'object' || input === null) return make(input);
  const memos = (walk.converted ??= new Map<Shape, Map<unknown, unknown>>());
  let memo = memos.get(shape);
  if (!memo) memos.set(shape, (memo = new Map<unknown, unknown>()));
  if (!memo.has(input)) memo.set(input, make(input));
  return memo.get(input);
}
