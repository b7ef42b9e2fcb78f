/** Whether a function gives a type rather than being a class. Compiled for old hosts, it has a prototype. */
export function isThunk(type: unknown): type is () => never {
  if (typeof type !== 'function' || type.length) return false;
  const short = /^function\s*[\w$]*\(\)\s*\{\s*return\s+[\w$.]+;?\s*\}$/;
  return !type.prototype || short.test(Function.prototype.toString.call(type));
}
