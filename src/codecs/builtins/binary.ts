import { bytesIn } from '../../shapes/prototypes.js';
import type { ClassOf, Shape } from '../../shapes/shape.js';
import { fromBase64, toBase64 } from './base64.js';
import { scalarClass } from './shapes.js';

export const BYTES = /* @__PURE__ */ binary(
  'Uint8Array',
  Uint8Array,
  (buffer) => new Uint8Array(buffer),
);

/** ArrayBuffer, and the views of one that this host has. */
export function binaryShapes(): Shape[] {
  type View = new (buffer: ArrayBuffer) => ArrayBufferView;
  const host = globalThis as unknown as Record<string, View & { from(b: ArrayBuffer): Uint8Array }>;
  const names =
    'Int8Array Uint8ClampedArray Int16Array Uint16Array Int32Array Uint32Array Float16Array Float32Array Float64Array BigInt64Array BigUint64Array DataView Buffer';
  const views = names
    .split(' ')
    .filter((name) => host[name])
    .map((name) =>
      binary(name, host[name], (buffer) =>
        name === 'Buffer' ? host[name].from(buffer) : new host[name](buffer),
      ),
    );
  return [BYTES, binary('ArrayBuffer', ArrayBuffer, (buffer) => buffer), ...views];
}

/** A buffer, or a view of one, as the base64 of the bytes that it shows. */
function binary<T extends ArrayBuffer | ArrayBufferView>(
  name: string,
  type: ClassOf<T>,
  wrap: (buffer: ArrayBuffer) => T,
): Shape {
  const to = (data: T): string => toBase64(bytesIn(data));
  const from = (base64: string): T => wrap(fromBase64(base64).buffer as ArrayBuffer);
  return scalarClass(name, type, to, from, { format: 'byte', identity: true });
}
