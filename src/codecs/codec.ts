import { DEFAULTS } from '../limits.js';
import { Engines, type Target, type View } from './registry/engines.js';
import { LINKER } from './registry/registry.js';
import type { Schema } from './registry/schema.js';
import type { ClassOf, Named, Shape } from '../shapes/shape.js';

/** Carries `T` for the compiler. The property does not exist at run time. */
export interface Typed<Out, In = Out> {
  readonly '~type': { readonly out: Out; readonly in: (value: In) => void };
}

/** Describes how values of type `T` are written and read. `serializer.describe` shows its shape. */
export interface Codec<T> extends Typed<T>, UnknownCodec {}

/** A codec of some type. */
export interface UnknownCodec extends Named {
  readonly kind: Shape['kind'] | 'lazy';
  /** @internal */
  resolve(schema: Schema): Shape;
  /** @internal */
  readonly [LINKER]?: (type: SomeType, view: View) => Target;
}

/** A codec of `T`, a class that stands for its registered codec, or a function that gives either. */
export type Type<T> = Codec<T> | (() => Codec<T> | ClassOf<T>) | ClassOf<T>;

/** A codec or a class, of some type, or a function that gives one. */
export type SomeType = UnknownCodec | ClassOf<unknown>;

/** The values that a codec, a class or a field describes. */
export type Infer<X> = X extends { readonly '~type': { readonly out: infer T } }
  ? T
  : Unwrapped<X> extends { readonly '~type': { readonly out: infer T } }
    ? T
    : Unwrapped<X> extends { prototype: infer T }
      ? T
      : never;

/** What a function such as `() => Team` gives. `Date` can be called too, but is a class. */
export type Unwrapped<X> = X extends abstract new (...args: never) => unknown
  ? X
  : X extends () => infer R
    ? R
    : X;

let shared: Engines | undefined;

/** Nothing can be registered with it, so it is no global state. */
function standalone(type: SomeType, view: View): Target {
  return (shared ??= new Engines({}, DEFAULTS)).target(type, view);
}

/** Gives a definition its static type, and what `encode` and `decode` need in order to follow it. */
export function codec<T>(definition: UnknownCodec): Codec<T> {
  return { ...definition, [LINKER]: standalone } as UnknownCodec as Codec<T>;
}

/** A codec whose shape depends on no other type. */
export function leaf<T>(shape: Shape): Codec<T> {
  return codec({ ...shape, resolve: () => shape });
}
