import { DecodeError, type FieldShape, SchemaError } from '../../index.js';
import { Coerced } from './coercion.js';
import { construct, type Model, type Property } from './model.js';
import { TO_CLASS } from './storage.js';
import { validate } from './validation/validate.js';

/** What the input had under a property's key: `undefined` if it had nothing. */
export interface Arrival {
  readonly property: Property;
  readonly value: unknown;
  /** Whether the value is no longer the plain data. */
  readonly built: boolean;
}

/** An instance that is being read. */
export interface Reading {
  readonly model: Model;
  readonly arrivals: Map<string, Arrival>;
}

const readings = new WeakMap<object, Reading>();

/** Makes an instance to read into. */
export function begin(model: Model): object {
  const instance = construct(model.type);
  readings.set(instance, { model, arrivals: new Map() });
  return instance;
}

/** The state of an instance between `begin` and `finish`. */
export function readingOf(instance: object): Reading | undefined {
  return readings.get(instance);
}

/** Takes a property's value. User code waits for `finish`, when its siblings and children are there. */
export function receive(model: Model, instance: object, arrival: Arrival): void {
  const reading = readings.get(instance);
  const { property } = arrival;
  reading?.arrivals.set(property.key, arrival);
  // The target of `into` was never begun, and has no later moment.
  if (!reading) {
    assign({ model, arrivals: new Map([[property.key, arrival]]) }, instance, arrival);
    // Afterwards, nothing tells a property that has been cleared from one that was never set.
    const cleared = arrival.value === undefined && property.rules.length;
    const refusal = cleared && validate(model, instance, [property], () => true);
    if (refusal) throw new DecodeError(refusal.issues.map((issue) => ({ ...issue, path: '$' })));
  } else if (!runsUserCode(property)) assign(reading, instance, arrival);
}

/** What the engine tells a hook of an instance that has not been read whole. */
interface Scope {
  readonly fields: readonly FieldShape[];
  readonly existed: boolean;
}

/** Finishes an instance, and then validates the properties that input could set. */
export function validating(
  model: Model,
  finisher: (instance: object) => void,
): (instance: object, context: unknown, scope?: Scope) => unknown {
  return (instance, _, scope) => {
    const arrivals = readings.get(instance)?.arrivals;
    finisher(instance);
    const shown = [...model.properties.values()].filter(({ name, key }) =>
      scope ? scope.fields.some(({ property }) => property === name) : arrivals?.has(key),
    );
    // A query may have left a property out. But a PATCH may also have met the condition for needing it.
    const isNeeded = ({ rules }: Property): boolean =>
      !scope || (scope.existed && rules.some(({ type }) => type === 'conditionalValidation'));
    return validate(model, instance, shown, isNeeded);
  };
}

/** Runs the transforms and setters of an instance. */
export function finish(instance: object): void {
  const reading = readings.get(instance);
  if (!reading) return;
  for (const arrival of reading.arrivals.values()) {
    if (!runsUserCode(arrival.property)) continue;
    try {
      assign(reading, instance, arrival);
    } catch (cause) {
      if (cause instanceof SchemaError) throw cause;
      const reason = cause instanceof Error ? cause.message : String(cause);
      throw new Error(`Cannot read "${arrival.property.key}": ${reason}`, { cause });
    }
  }
  readings.delete(instance);
}

function runsUserCode({ read, hasSetter }: Property): boolean {
  return hasSetter || !!read?.transforms.length;
}

function assign(reading: Reading, instance: object, arrival: Arrival): void {
  const { name, read } = arrival.property;
  const { exposeDefaultValues, exposeUnsetFields, forTransforms } = reading.model.settings;
  let value = arrival.value instanceof Coerced ? arrival.value.value : arrival.value;
  if (!read || (value === undefined && !read.exposed)) return;
  const target = instance as Record<string, unknown>;
  if (value === undefined && exposeDefaultValues) value = target[name];
  else {
    for (const transform of read.transforms) {
      const obj = source(reading, instance, name);
      value = transform({ value, key: name, obj, type: TO_CLASS, options: forTransforms });
    }
  }
  if (value !== undefined || exposeUnsetFields) target[name] = value;
}

/** The plain object that a transform gets as `obj`. It refuses to answer where it would be wrong. */
function source({ model, arrivals }: Reading, instance: object, name: string): object {
  const refuse = (what: string, fix: string): never => {
    throw new SchemaError(`The @Transform of ${model.type.name}.${name} ${what}. ${fix}`);
  };
  function get(key: string | symbol): unknown {
    if (typeof key === 'symbol') return undefined;
    const arrival = arrivals.get(key);
    if (arrival?.value instanceof Coerced) return arrival.value.source;
    if (arrival?.built && typeof arrival.value === 'object' && arrival.value) {
      return refuse(`reads obj.${key}, which is no longer plain data`, 'Use "value" instead.');
    }
    if (arrival) return arrival.value;
    if (model.open && !model.properties.has(key) && readings.has(instance)) {
      return Object.hasOwn(instance, key) ? Reflect.get(instance, key) : undefined;
    }
    return refuse(`reads obj.${key}, which is not read`, 'Expose a property with that key.');
  }
  return new Proxy(
    {},
    {
      get: (_, key) => get(key),
      has: (_, key) => get(key) !== undefined,
      getOwnPropertyDescriptor(_, key) {
        const value = get(key);
        return value === undefined ? value : { value, enumerable: true, configurable: true };
      },
      ownKeys: () => refuse('lists the keys of obj', 'Read them by name.'),
    },
  );
}
