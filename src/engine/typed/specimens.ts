import { define } from '../../shapes/keys.js';
import type { StructShape } from '../../shapes/shape.js';

const specimens = new WeakMap<StructShape, unknown[]>();

/**
 * Keeps a struct as it is parsed, with and without an id, and the `blank` that it is read into, for as
 * long as its shape lives. `Engine` says why.
 */
export function keepStructSpecimens(shape: StructShape, blank: object): void {
  const keys = shape.fields.map(({ name }) => name);
  for (const { property } of shape.slots) define(blank, property, null);
  specimens.set(shape, [blank, parsed(keys), parsed(['$id', ...keys])]);
}

function parsed(keys: string[]): unknown {
  return JSON.parse(JSON.stringify(Object.fromEntries(keys.map((key) => [key, null]))));
}
