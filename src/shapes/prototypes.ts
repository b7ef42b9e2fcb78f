import { isObject } from './keys.js';
import type { ClassOf } from './shape.js';

/**
 * A value's prototype, with another realm's built-in (an iframe's, or a test sandbox's) replaced
 * by this realm's, and the nameless subclass that Node makes for an error code by its parent.
 */
export function prototypeOf(value: object): object | null {
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (!prototype || prototype === Object.prototype) return prototype;
  const disguised =
    value instanceof Error && Object.getOwnPropertyDescriptor(prototype, 'constructor')?.get;
  if (prototype instanceof Object && !disguised) return prototype;
  const maker: unknown = prototype.constructor;
  const native = isNative(maker) && (disguised || maker.prototype === prototype);
  const local = native && (globalThis as unknown as Record<string, ClassOf<object>>)[maker.name];
  return local ? (local.prototype as object) : prototype;
}

/** Whether a class is the host's own. */
export function isNative(type: unknown): type is ClassOf<unknown> {
  return (
    typeof type === 'function' &&
    /\[native code\]\s*\}\s*$/.test(Function.prototype.toString.call(type))
  );
}

/** The host's Date, even while a test runner's fake timers have put a subclass in its place. */
export const RealDate = /* @__PURE__ */ realClass(Date);

function realClass(type: DateConstructor): DateConstructor {
  const parent = Object.getPrototypeOf(type.prototype) as object;
  return 'getTime' in parent ? realClass(parent.constructor as DateConstructor) : type;
}

/**
 * The built-in prototype that a test runner's double stands for: a fake timer's Date, or the host's own
 * Uint8Array where jsdom has put its window's in the global's place.
 */
export function standsFor(prototype: object | null): unknown {
  const type = prototype?.constructor;
  if (type?.prototype !== prototype) return undefined;
  if (type === Date || ('getTime' in prototype! && 'isFake' in type)) return RealDate.prototype;
  return (
    isNative(type) &&
    (globalThis as unknown as Record<string, ClassOf<object> | undefined>)[type.name]?.prototype
  );
}

/** Whether a value is a direct instance: not one of a subclass. */
export function isExactly(value: unknown, prototype: unknown): value is object {
  if (!isObject(value)) return false;
  return Object.getPrototypeOf(value) === prototype || prototypeOf(value) === prototype;
}

/** Whether a value is an object of no class. */
export function isPlain(value: unknown): value is object {
  return isObject(value) && (prototypeOf(value) ?? Object.prototype) === Object.prototype;
}

/** Whether one class descends from another. */
export function isSubclass(child?: ClassOf<unknown>, parent?: ClassOf<unknown>): boolean {
  return !!child && !!parent && {}.isPrototypeOf.call(parent.prototype, child.prototype as object);
}

/** Whether an array has every index and nothing else. */
export function isDense(array: unknown[]): boolean {
  if (Object.values(array).length !== array.length) return false;
  // A named property can make up the count for a hole.
  for (let i = 0; i < array.length; i++) if (array[i] === undefined && !(i in array)) return false;
  return true;
}

/** The bytes of a buffer, or those that a view shows. */
export function bytesIn(data: ArrayBuffer | ArrayBufferView): Uint8Array {
  return ArrayBuffer.isView(data)
    ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
    : new Uint8Array(data);
}

/** The property that a key names on an object or on its prototypes. */
export function findProperty(owner: unknown, key: string): PropertyDescriptor | undefined {
  if (!(key in (owner as object))) return undefined;
  for (let at = owner; at; at = Object.getPrototypeOf(at)) {
    const found = Object.getOwnPropertyDescriptor(at, key);
    if (found) return found;
  }
  return undefined;
}

/** Whether an own property of this name would hide a method or an accessor of the class. */
export function shadows(prototype: unknown, key: string): boolean {
  const found = findProperty(prototype, key);
  return found !== undefined && (!('value' in found) || typeof found.value === 'function');
}
