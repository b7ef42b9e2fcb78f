import type { Cell, Settings } from '../cell.js';
import type { Place } from '../place.js';
import { byteLimit, type SqlType } from '../sql-type.js';
import { textOf } from './text.js';

const UUID = /^(.{8})(.{4})(.{4})(.{4})(.{12})$/;

/** Bytes in lower-case hexadecimal. */
export function toHex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

function fromHex(hex: string): Uint8Array {
  return bindable(
    new Uint8Array(hex.length / 2).map((_, i) => parseInt(hex.slice(i * 2, i * 2 + 2), 16)),
  );
}

/** Several drivers take only a Buffer for bytes, and would write any other array as text. */
function bindable(bytes: Uint8Array): Uint8Array {
  const host = globalThis as { Buffer?: { from(buffer: ArrayBufferLike): Uint8Array } };
  return host.Buffer?.from(bytes.buffer) ?? bytes;
}

function fromBase64(base64: string): Uint8Array {
  const binary = atob(base64);
  return bindable(new Uint8Array(binary.length).map((_, i) => binary.charCodeAt(i)));
}

function toBase64(bytes: Uint8Array): string {
  let binary = '';
  for (let at = 0; at < bytes.length; at += 8192) {
    binary += String.fromCharCode(...bytes.subarray(at, at + 8192));
  }
  return btoa(binary);
}

function bytesOf(raw: unknown, at: Place): Uint8Array {
  if (raw instanceof Uint8Array) return raw;
  if (raw instanceof ArrayBuffer) return new Uint8Array(raw);
  const isHex = typeof raw === 'string' && /^\\x[\da-f]*$/i.test(raw) && raw.length % 2 === 0;
  if (isHex) return fromHex(raw.slice(2));
  throw at.expected('bytes, or bytea in hex format', raw);
}

/** Binary data in a binary type. */
export function bytesCell(type: SqlType, { database }: Settings): Cell {
  const exact = type.name === 'binary' ? (type.size ?? 1) : undefined;
  const most = type.size ?? byteLimit(type, database) ?? Infinity;
  return {
    sqlType: type.text,
    write(wire, at) {
      const bytes = fromBase64(wire as string);
      const { length } = bytes;
      if (length > most || length !== (exact ?? length)) {
        throw at.expected(`${exact ?? `at most ${most}`} bytes for ${type.text}`, length);
      }
      if (!length && database === 'oracle') {
        throw at.error('invalid_value', 'Oracle stores empty bytes as NULL');
      }
      return bytes;
    },
    read: (raw, at) => toBase64(bytesOf(raw, at)),
  };
}

/** A UUID in a UUID type, or as 16 bytes in the order of its text. */
export function uuidCell(type: SqlType): Cell {
  const binary = type.family === 'binary';
  return {
    sqlType: type.text,
    write(wire, at) {
      const uuid = wire as string;
      if (!/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(uuid)) {
        throw at.expected(`a UUID in lower case, as ${type.text} gives it back`, uuid);
      }
      return binary ? fromHex(uuid.replaceAll('-', '')) : uuid;
    },
    read(raw, at) {
      if (!binary) return textOf(raw, at).toLowerCase();
      const bytes = bytesOf(raw, at);
      if (bytes.length !== 16) throw at.expected('the 16 bytes of a UUID', bytes.length);
      return toHex(bytes).replace(UUID, '$1-$2-$3-$4-$5');
    },
  };
}
