/** Classes whose instances have no identity, so that a copy of one is as good as sharing it. */
export const values = new Set<unknown>([Date, RegExp, URL]);

/**
 * Asserts that two graphs have the same contents, the same classes and the same sharing. No deepEqual
 * sees sharing, and none survives a long chain.
 */
export function assertSameGraph(actual: unknown, expected: unknown, label = ''): void {
  const forward = new Map();
  const backward = new Map();
  type Step = { a: any; b: any; key: unknown; from?: Step };
  const work: Step[] = [{ a: actual, b: expected, key: '$' }];
  for (let step: Step | undefined; (step = work.pop());) {
    const { a, b } = step;
    const fail = (reason: string) => {
      const keys = [];
      for (let at: Step | undefined = step; at && keys.length < 20; at = at.from)
        keys.unshift(String(at.key));
      throw new Error(`${label} graphs differ at ${keys.join('.')}: ${reason}`);
    };
    if (Object(a) !== a || Object(b) !== b || typeof a === 'function') {
      if (!Object.is(a, b)) fail(`${show(a)} is not ${show(b)}`);
      continue;
    }
    if (Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) fail(`${show(a)} is not ${show(b)}`);
    if (!values.has(Object.getPrototypeOf(a)?.constructor)) {
      if (forward.get(a) === b) continue;
      if (forward.has(a) || backward.has(b)) fail('objects are shared differently');
      forward.set(a, b);
      backward.set(b, a);
    }
    const [left, right] = [partsOf(a), partsOf(b)];
    if (left.size !== right.size) fail(`keys ${[...left.keys()]} are not ${[...right.keys()]}`);
    for (const [key, value] of left) {
      if (!right.has(key)) fail(`${key} is unexpected`);
      work.push({ a: value, b: right.get(key), key, from: step });
    }
  }
}

function show(value: unknown) {
  if (Object(value) === value) return `a ${Object.getPrototypeOf(value)?.constructor.name}`;
  return `${typeof value} ${JSON.stringify(String(value).slice(0, 60))}`;
}

function partsOf(value: any): Map<string, unknown> {
  if (value instanceof Date) return new Map([['time', value.getTime()]]);
  if (value instanceof RegExp || value instanceof URL) return new Map([['text', String(value)]]);
  if (value instanceof ArrayBuffer) value = new Uint8Array(value);
  if (ArrayBuffer.isView(value)) {
    return new Map([
      ['bytes', Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('hex')],
    ]);
  }
  const parts = new Map<string, unknown>();
  for (const key of Object.getOwnPropertyNames(value)) {
    const { enumerable } = Object.getOwnPropertyDescriptor(value, key)!;
    parts.set(enumerable ? key : `(${key})`, value[key]);
  }
  if (value instanceof Set) [...value].forEach((member, i) => parts.set(`member ${i}`, member));
  if (value instanceof Map) {
    [...value].forEach(([key, item], i) => parts.set(`key ${i}`, key).set(`value ${i}`, item));
  }
  // State in #private fields shows through getters.
  const prototype = Object.getPrototypeOf(value);
  if (prototype && prototype !== Object.prototype && prototype !== Array.prototype) {
    for (const [key, { get }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      if (get) parts.set(`get ${key}`, value[key]);
    }
  }
  return parts;
}
