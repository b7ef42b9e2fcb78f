import { Refusal } from '../../../errors.js';
import { hidesState } from '../../../shapes/hidden-state.js';
import { label } from '../../../shapes/inspect.js';
import { define } from '../../../shapes/keys.js';
import type { Bag, StructShape } from '../../../shapes/shape.js';
import { verifyBuilt } from '../../links/classes.js';
import { getSlot, storer } from '../../links/struct/slots.js';
import type { Walk } from '../../walk.js';
import { REMOVED } from './change.js';

/** A new object like `current`, with what has been staged. All else is kept, hidden fields too. */
export function mergedCopy(current: object, staged: Bag, shape: StructShape, walk: Walk): unknown {
  const { create } = shape;
  const copy = create ? argumentsOf(current, shape) : shallowCopy(current, shape);
  for (const [property, value] of Object.entries(staged)) {
    const slot = shape.slots.find((each) => each.property === property && each.role !== 'combined');
    if (value === REMOVED && !(slot && shape.class)) delete copy[property];
    else if (slot) storer(slot, shape, !!create)(copy, value === REMOVED ? undefined : value);
    else define(copy, property, value);
  }
  return create ? verifyBuilt(create(copy), shape, walk) : copy;
}

/** The same for a Map. */
export function mergedMap(current: Map<unknown, unknown>, staged: Map<unknown, unknown>): unknown {
  const copy = new Map(current);
  for (const [key, value] of staged) {
    if (value === REMOVED) copy.delete(key);
    else copy.set(key, value);
  }
  return copy;
}

/** What a factory would need to build an object again. */
function argumentsOf(current: object, shape: StructShape): Bag {
  const record: Bag = { ...current };
  for (const property of shape.declared) {
    const slot = shape.slots.find((each) => each.property === property);
    if (slot?.role === 'constant') continue;
    if (slot?.role === 'combined') storer(slot, shape, true)(record, getSlot(current, slot, shape));
    else if (slot) record[property] = getSlot(current, slot, shape);
    else if (property in current) record[property] = (current as Bag)[property];
    else if (hidesState(current)) throw cannotMerge(shape);
  }
  return record;
}

function shallowCopy(current: object, shape: StructShape): Bag {
  if (!shape.class) return { ...current };
  const properties = Object.entries(Object.getOwnPropertyDescriptors(current));
  // An accessor of its own may be bound to it, and would change it through the copy.
  if (hidesState(current) || properties.some(([, { set }]) => set)) throw cannotMerge(shape);
  const copy = Object.create(Reflect.getPrototypeOf(current)) as Bag;
  for (const [key, { value, enumerable }] of properties) define(copy, key, value, enumerable);
  return copy;
}

function cannotMerge(shape: StructShape): Refusal {
  const reason = `Cannot merge into a ${label(shape)}, not all of which can be seen`;
  return new Refusal('invalid_value', reason, 'Send all of it, as application/json.');
}
