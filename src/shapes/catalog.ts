import { hidesState, howToConvert } from './hidden-state.js';
import type { Description, KeepDigits, Shape } from './shape.js';

/** The types that data can name, as the engine sees them. */
export interface Catalog extends Pick<Description, 'registered'> {
  /** What `any` makes of an array and of a plain object. */
  readonly array: Shape;
  readonly object: Shape;
  /** The objects and symbols that are members of a registered enumeration. */
  readonly members?: ReadonlyMap<unknown, unknown>;
  named(name: unknown): Shape | undefined;
  subtype(declared: Shape, name: unknown): Shape | undefined;
  /** The shape of a `registered` subclass where its base is `declared`, unless it cannot stand there. */
  subclassIn(declared: Shape, registered: Shape): Shape | undefined;
  /** The shape that `any` gives an object, if there is one. */
  shapeOf(value: object | symbol): Shape | undefined;
  /** A shape whose relations along some paths are written as records. */
  expand?(shape: Shape, paths: readonly string[]): Shape;
  /** What JSON text of a type needs after it has been parsed, if the type has a decimal. */
  digitsFor?(shape: Shape, text: string): KeepDigits | undefined;
}

/** The fix for a class that has no codec, given one of its instances. */
export function howToRegister(name: string, instance: object): string {
  if (/^(Promise|Weak\w+)$/.test(name))
    return 'It holds no data, so leave it out by declaring fields.';
  if (hidesState(instance)) return howToConvert(name);
  return `Register it: serializer.register(k.entity(${name}, { name: '${name}' })), or use k.value.`;
}
