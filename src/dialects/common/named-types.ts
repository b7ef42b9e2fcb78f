import { type Description, SchemaError, type Shape } from '../../index.js';

/** Every type with a name that is registered, or that the declared type leads to. */
export function namedTypes(types: Description): Shape[] {
  const found = new Set([types.shape, ...types.registered()]);
  for (const shape of found) for (const part of partsOf(shape)) found.add(part);
  return [...found].filter(({ name }) => name !== undefined);
}

function partsOf(shape: Shape): readonly Shape[] {
  if ('base' in shape) return [shape.base];
  if (shape.kind === 'list') return shape.items;
  if (shape.kind === 'union') return shape.members;
  if (shape.kind !== 'struct') return [];
  return shape.fields.map((field) => field.shape).concat(shape.rest ?? [], shape.key ?? []);
}

/** The type that an option names. Throws `SchemaError` unless it is known and has fields. */
export function typeInOption(
  option: string,
  name: string,
  known: readonly Shape[],
): Extract<Shape, { kind: 'struct' }> {
  for (const shape of known) if (shape.name === name && shape.kind === 'struct') return shape;
  throw new SchemaError(`${option} names "${name}", which is no known type with fields`);
}
