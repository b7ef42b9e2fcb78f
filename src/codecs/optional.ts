import { linkOptional } from '../engine/links/optional.js';
import { type Codec, codec, type Infer, type SomeType, type Type } from './codec.js';

function orEmpty<T>(base: SomeType, empty: null | undefined): Codec<T> {
  return codec({
    kind: 'optional',
    resolve: (schema) => ({
      kind: 'optional',
      empty,
      base: schema.shape(base),
      link: linkOptional,
    }),
  });
}

/** Also admits `undefined`. As a field, it is then left out. */
export function optional<B extends SomeType>(base: B): Codec<Infer<B> | undefined> {
  return orEmpty(base, undefined);
}

/** Also admits `null`. */
export function nullable<B extends SomeType>(base: B): Codec<Infer<B> | null> {
  return orEmpty(base, null);
}

/** Refers to a codec that is defined later, for recursive types that have no class. */
export function lazy<T>(get: () => Type<T>): Codec<T> {
  return codec({ kind: 'lazy', resolve: (schema) => schema.shape(get()) });
}
