import { linkConvert } from '../engine/links/convert.js';
import { SchemaError } from '../errors.js';
import { type Codec, codec, type Infer, type SomeType } from './codec.js';
import { isScalar } from '../shapes/inspect.js';
import type { ConvertShape, Named, TypeXml } from '../shapes/shape.js';

/** Two functions that undo each other. What either throws becomes an issue at the value's path. */
export interface Mapping<T, B> {
  readonly to: (value: T) => B;
  readonly from: (base: B) => T;
}

/** @internal */
type Traits = Named &
  Partial<Pick<ConvertShape, 'identity' | 'format' | 'lookup' | 'anyClass' | 'covers' | 'link'>>;

/** @internal The one mechanism behind `convert`, one-value classes, dates and binary data. */
export function conversion<T, B>(base: SomeType, mapping: Mapping<T, B>, traits: Traits): Codec<T> {
  const { to, from } = mapping as Mapping<unknown, unknown>;
  if (typeof to !== 'function' || typeof from !== 'function') {
    throw new SchemaError(`${traits.name ?? 'k.convert'} needs both "to" and "from"`);
  }
  // A static factory passed as `Currency.of` still finds its class in `this`.
  const bound = traits.class ? from.bind(traits.class) : from;
  return codec({
    kind: 'convert',
    ...traits,
    resolve(schema) {
      const shape = schema.shape(base);
      return {
        kind: 'convert',
        link: linkConvert,
        base: shape,
        identity: !isScalar(shape),
        to,
        from: bound,
        ...traits,
      };
    },
  });
}

/**
 * Any two-way mapping onto another type. If that type is an object or a list, shared values stay
 * shared.
 */
export function convert<B extends SomeType, T>(
  base: B,
  mapping: Mapping<T, Infer<B>> & { readonly xml?: Pick<TypeXml, 'boolean'> },
): Codec<T> {
  return conversion(base, mapping, mapping?.xml ? { xml: { boolean: mapping.xml.boolean } } : {});
}
