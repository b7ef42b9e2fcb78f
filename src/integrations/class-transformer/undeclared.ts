import type * as k from '../../index.js';
import { coercionOf } from './coercion.js';
import type { Model } from './model.js';
import { implicit } from './property-type.js';
import { finish } from './reading.js';
import { designType } from './storage.js';

type Finisher = (instance: object) => void;

const finishers = new WeakMap<Model, Finisher>();

/**
 * Finishes an instance under `enableImplicitConversion`. A property with only another library's decorator
 * has an emitted type, but cannot be listed beforehand. So it is read as it comes, and converted here.
 */
export function finisherOf(model: Model, registry: () => k.Serializer): Finisher {
  function convert(value: unknown, type: unknown): unknown {
    if (value === null || value === undefined) return value;
    if (Array.isArray(value))
      return type === Array ? value : value.map((item) => convert(item, type));
    const coercion = coercionOf(type);
    if (coercion) return coercion.read(value);
    const { codec, builds } = implicit(type);
    const plain = Object.getPrototypeOf(value) === Object.prototype;
    return builds && plain ? registry().fromWire(registry().toWire(value), { type: codec }) : value;
  }

  if (!finishers.has(model)) {
    finishers.set(model, (instance) => {
      for (const [key, value] of Object.entries(instance)) {
        const type = model.properties.has(key) ? undefined : designType(model.type, key);
        if (type) Reflect.set(instance, key, convert(value, type));
      }
      finish(instance);
    });
  }
  return finishers.get(model)!;
}
