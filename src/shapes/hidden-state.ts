import { isNative } from './prototypes.js';

/** A `#private` name in use, or what TypeScript, Babel and esbuild make of such a field for older hosts. */
const PRIVATE_USE = /[\w$)\]?]\.#([\w$]+)/g;
const DOWNLEVELLED = /\b_[\w$]+\.set\(this,|_classPrivateFieldInitSpec\(this|__privateAdd\(this/;

/**
 * Whether an object has state that is not in its properties: in a native class, in `#private` fields or
 * in a WeakMap. The classes from `described` upwards are not looked at.
 */
export function hidesState(value: object, described?: unknown): boolean {
  const blank = Object.create(Reflect.getPrototypeOf(value)) as object;
  const bare = !Object.getOwnPropertyNames(value).length;
  for (
    let at = Reflect.getPrototypeOf(value);
    at && at !== described;
    at = Reflect.getPrototypeOf(at)
  ) {
    const { constructor: type } = at as { constructor?: unknown };
    if (typeof type !== 'function' || type.prototype !== at) continue;
    if (isNative(type)) return type.name !== 'Object' && !/^\w*Error$/.test(type.name);
    if (hasPrivateFields(Function.prototype.toString.call(type))) return true;
    if (bare && knowsMore(value, blank, at)) return true;
  }
  return false;
}

function hasPrivateFields(source: string): boolean {
  const isField = (name: string): boolean => {
    const escaped = name.replaceAll('$', '\\$');
    const other = `\\b(static|get|set)\\s*#${escaped}(?![\\w$])|(?<!\\.)#${escaped}\\s*\\(`;
    return !new RegExp(other).test(source);
  };
  return (
    DOWNLEVELLED.test(source) || [...source.matchAll(PRIVATE_USE)].some(([, name]) => isField(name))
  );
}

/** Whether a getter tells an object with no properties from a `blank` one of its class. */
function knowsMore(value: object, blank: object, prototype: object): boolean {
  return Object.values(Object.getOwnPropertyDescriptors(prototype)).some(({ get }) => {
    const [real, none] = [value, blank].map((each) => {
      try {
        const answer: unknown = get?.call(each);
        return typeof answer === 'object' || typeof answer === 'function' ? !!answer : answer;
      } catch {
        return knowsMore;
      }
    });
    return !Object.is(real, none);
  });
}

/** The fix for a class whose state a codec without `fields` would lose. */
export function howToConvert(name: string): string {
  return `Its state is not in its properties, so say how to write it: k.value(${name}, { name: '${name}', as, to, from }).`;
}
