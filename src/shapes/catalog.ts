import type { Description, ListShape, Shape, StructShape } from './shape.js';

/** The shapes that `any` gives to what has no class of its own. */
export interface Containers {
  readonly array: ListShape;
  readonly object: StructShape;
  readonly nullPrototype: StructShape;
  /** An array with holes or named properties. */
  readonly sparseArray: StructShape;
}

/** The types that data can name, as the engine sees them. */
export interface Catalog extends Pick<Description, 'registered'> {
  readonly containers: Containers;
  /** The objects that are members of a registered enumeration. */
  readonly members: ReadonlyMap<unknown, unknown>;
  named(name: unknown): Shape | undefined;
  subtype(declared: Shape, name: unknown): Shape | undefined;
  /** The shape that `any` gives an object, if there is one. */
  shapeOf(value: object): Shape | undefined;
}

/** The fix for a class that has no codec. */
export function howToRegister(name: string): string {
  return `Register it: serializer.register(k.entity(${name}, { name: '${name}' })), or use k.value.`;
}
