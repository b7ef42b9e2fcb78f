import type { Description, Shape } from './shape.js';

/** The types that data can name, as the engine sees them. */
export interface Catalog extends Pick<Description, 'registered'> {
  /** What `any` makes of an array and of a plain object. */
  readonly array: Shape;
  readonly object: Shape;
  /** The objects that are members of a registered enumeration. */
  readonly members?: ReadonlyMap<unknown, unknown>;
  named(name: unknown): Shape | undefined;
  subtype(declared: Shape, name: unknown): Shape | undefined;
  /** The shape of a `registered` subclass where its base is `declared`, unless it cannot stand there. */
  subclassIn(declared: Shape, registered: Shape): Shape | undefined;
  /** The shape that `any` gives an object, if there is one. */
  shapeOf(value: object): Shape | undefined;
}

/** The fix for a class that has no codec. */
export function howToRegister(name: string): string {
  return `Register it: serializer.register(k.entity(${name}, { name: '${name}' })), or use k.value.`;
}
