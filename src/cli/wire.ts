import type { FieldShape, Shape } from '../index.js';

/** An object in wire data. */
export type Bag = Record<string, unknown>;

/** One value inside a container of wire data. */
export interface Child {
  /** Its index or its key on the wire. The `$value` of a wrapper has none. */
  readonly key?: number | string;
  readonly wire: unknown;
  readonly declared: Shape;
  readonly field?: FieldShape;
}

const ANY: Shape = { kind: 'any' };

/** Every object and array in wire data. */
export function containersOf(wire: unknown): Bag[] {
  const found = [wire].filter(isContainer);
  for (const container of found) {
    for (const child of Object.values(container)) if (isContainer(child)) found.push(child);
  }
  return found;
}

/** Whether wire data is an object or an array. */
export function isContainer(wire: unknown): wire is Bag {
  return typeof wire === 'object' && wire !== null;
}

/** The values in a container whose shape has been selected, each with the type of its place. */
export function childrenOf(container: Bag, shape: Shape): Child[] {
  const items = container.$values ?? container;
  if (Array.isArray(items)) {
    const shapes = shape.kind === 'list' ? shape.items : [ANY];
    return items.map((wire: unknown, key) => ({ key, wire, declared: shapes[key] ?? shapes[0] }));
  }
  if ('$value' in container)
    return [{ wire: container.$value, declared: shape.kind === 'convert' ? shape.base : ANY }];
  const struct = shape.kind === 'struct' ? shape : undefined;
  return Object.entries(container)
    .filter(([key, wire]) => key !== '$id' && key !== '$type' && wire !== undefined)
    .map(([key, wire]) => {
      const field = struct?.fields.find(
        ({ name, aliases }) => name === key || aliases.includes(key),
      );
      return { key, wire, field, declared: field?.shape ?? struct?.rest ?? ANY };
    });
}
