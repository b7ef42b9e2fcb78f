import { fromBase64, toBase64 } from './base64.js';
import type { Codec } from './codec.js';
import { conversion } from './convert.js';
import { string } from './scalars.js';
import type { ClassOf } from '../shapes/shape.js';

/** A buffer, or a view of one, as the base64 of the bytes that it shows. */
export function binary<T extends ArrayBuffer | ArrayBufferView>(
  name: string,
  type: ClassOf<T>,
  wrap: (buffer: ArrayBuffer) => T,
): Codec<T> {
  const to = (data: T): string =>
    toBase64(
      ArrayBuffer.isView(data)
        ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
        : new Uint8Array(data),
    );
  const from = (text: string): T => wrap(fromBase64(text).buffer);
  return conversion(string, { to, from }, { name, class: type, identity: true, format: 'byte' });
}

/** A Uint8Array as base64. A Buffer is written the same way, and is read as a Uint8Array. */
export const bytes: Codec<Uint8Array> = /* @__PURE__ */ binary<Uint8Array>(
  'Uint8Array',
  Uint8Array,
  (buffer) => new Uint8Array(buffer),
);
