/* How ORMs say what they have loaded. Nothing here makes one of them run a query. */
import { isObject } from './keys.js';
import { findProperty } from './prototypes.js';
import type { Bag, ManagedList } from './shape.js';

/** MikroORM's `Collection` and `Reference`. */
interface Wrapper {
  isInitialized(): boolean;
  unwrap?(): unknown;
}

function isWrapper(value: unknown): value is Wrapper {
  return typeof (value as Partial<Wrapper> | undefined)?.isInitialized === 'function';
}

/** Reads a property, unless that would start to load it. */
export function peek(owner: object, property: string): unknown {
  // An instance of a class has such a getter only if its class has one.
  const prototype = Object.getPrototypeOf(owner) as object | null;
  const ordinary = prototype && prototype !== Object.prototype && !(property in prototype);
  const getter = ordinary ? undefined : findProperty(owner, property)?.get;
  // A lazy relation of TypeORM queries when it is read, and keeps what it has loaded beside itself.
  const lazy = getter && String(getter).includes('Promise.resolve(');
  return (owner as Bag)[lazy ? `__${property}__` : property];
}

/** What a relation's property holds, or `undefined` if that has yet to be loaded. */
export function whenLoaded(value: unknown): unknown {
  if (!isObject(value) || Array.isArray(value)) return value;
  if (typeof (value as Bag).then === 'function') return undefined;
  return Symbol.iterator in value && isWrapper(value) && !value.isInitialized() ? undefined : value;
}

/** The record in a reference, or else the value itself. */
export function unwrapped(value: unknown): unknown {
  return isWrapper(value) && value.unwrap ? value.unwrap() : value;
}

/** Whether a record is one that MikroORM has made from its key alone. */
export function isPlaceholder(record: object): boolean {
  return (record as { __helper?: Bag }).__helper?.__initialized === false;
}

/** Whether a value is a collection that tracks its changes. */
export function isManagedList(value: unknown): value is ManagedList & Wrapper {
  return isWrapper(value) && Symbol.iterator in value && 'set' in value;
}
