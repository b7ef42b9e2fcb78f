import type { Catalog } from '../../shapes/catalog.js';
import { define } from '../../shapes/keys.js';
import { prototypeOf } from '../../shapes/prototypes.js';
import type { Bag, Shape } from '../../shapes/shape.js';

/** The nearest registered base of an error whose own class has no codec. */
export function baseOfError(value: object, schema: Catalog): Shape | undefined {
  if (!Object.hasOwn(value, 'stack') && !Object.hasOwn(value, 'message')) return undefined;
  let base: Shape | undefined;
  for (let at: object | null = value; at; at = prototypeOf(at)) {
    // A prototype is to `shapeOf` an instance of its parent.
    const shape = schema.shapeOf(at);
    if (!(shape?.kind === 'struct' && shape.abstract)) base ??= shape;
    if (at === Error.prototype) return base;
  }
  return undefined;
}

/**
 * An error as an instance of `base`. Of what the base does not declare it keeps only primitives, since
 * the objects that libraries hang on their errors hold sockets and credentials.
 */
export function asBase(error: object, base: Shape): object {
  const prototype = base.class!.prototype as Error;
  if (base.kind !== 'struct' || base.name === 'DOMException') return delegate(error, prototype);
  const copy = Object.create(prototype) as Error;
  for (const key of new Set(['name', ...Object.keys(error)])) {
    const value = (error as Bag)[key];
    const primitive = Object(value) !== value && typeof value !== 'symbol';
    if (primitive && !(key === 'name' && value === prototype.name)) define(copy, key, value);
  }
  for (const { property } of base.slots) {
    if (property in error) define(copy, property, (error as Bag)[property], false);
  }
  return copy;
}

/** A conversion says itself what it takes, so it gets the whole error. */
function delegate(error: object, prototype: object): object {
  return new Proxy(Object.create(prototype) as object, {
    get(_, key): unknown {
      const value: unknown = Reflect.get(error, key);
      return typeof value === 'function' && key !== 'constructor' ? value.bind(error) : value;
    },
  });
}
