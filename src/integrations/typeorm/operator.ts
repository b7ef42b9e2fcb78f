import type { FindOperator, ValueTransformer } from 'typeorm';
import { SchemaError } from '../../index.js';

/**
 * Fits `Any`, `Like`, `ILike` or `JsonContains` to a column of ours. TypeORM hands a transformer their
 * operands as if each were a value to store, and the transformer cannot tell that it is none.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- a pattern is no value of its column's type
export function typeormOperator(operator: FindOperator<any>): FindOperator<any> {
  const { type } = operator;
  const operand: unknown = operator.value;
  if (!['any', 'like', 'ilike', 'jsonContains'].includes(type))
    throw new SchemaError(`typeormOperator takes Any, Like, ILike or JsonContains, not ${type}`);
  let value = operand;
  const transformValue = (transformers: ValueTransformer | ValueTransformer[]): void => {
    if (type !== 'any') return;
    const stored = (item: unknown): unknown =>
      [transformers].flat().reduce((each, { to }): unknown => to(each), item);
    value = (operand as unknown[]).map(stored);
  };
  return Object.create(operator, {
    value: { get: () => value },
    transformValue: { value: transformValue },
  }) as FindOperator<unknown>;
}
