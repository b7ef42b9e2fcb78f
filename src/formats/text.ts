import { clip, DecodeError, documentIssue, kindOf } from '../errors.js';
import { bytesIn } from '../shapes/prototypes.js';
import type { Format } from './format.js';

/** Text, or the bytes of text. */
export type Input = string | Uint8Array | ArrayBuffer;

/** What windows-1252 has from 0x80 to 0x9F, with U+FFFD where it has nothing. */
const WINDOWS_1252 = '€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ';

/** The bytes of an input that is not a string. */
export function bytesOf(input: unknown): Uint8Array {
  if (ArrayBuffer.isView(input) || kindOf(input) === 'ArrayBuffer')
    return bytesIn(input as ArrayBuffer);
  const message = `Expected a string or bytes, got ${kindOf(input)} at $. Parsed data goes to fromWire.`;
  throw new DecodeError(documentIssue('invalid_type', message));
}

/**
 * Decodes bytes. The encoding is the first of: what the bytes themselves show (a byte-order mark, or
 * the zeros of UTF-16), the one `given` by a transport, the one that the document declares, UTF-8.
 */
export function decodeText(bytes: Uint8Array, format: Format, given?: string): string {
  const declared = (): string | undefined =>
    format.declaredEncoding?.(String.fromCharCode(...bytes.subarray(0, 256)));
  const label = sniff(bytes) ?? given ?? declared() ?? 'UTF-8';
  const refuse = (reason: string): never => {
    throw new DecodeError(documentIssue('encoding', `${reason} ${clip(label)}`));
  };
  const invalid = 'The input is not valid';
  // TextDecoder takes these three for one, and some versions of Node decode that one wrongly.
  const latin1 = /^(iso[-_]?8859-?1|latin-?1)$/i.test(label);
  const ascii = /^(us-)?ascii$/i.test(label);
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(latin1 ? 'latin1' : label, { fatal: true });
  } catch {
    return refuse('Cannot read the encoding');
  }
  try {
    if (decoder.encoding !== 'windows-1252') return decoder.decode(bytes);
  } catch {
    refuse(invalid);
  }
  const units = Uint16Array.from(bytes, (byte) => {
    const unit = latin1 || byte >> 5 !== 4 ? byte : WINDOWS_1252.charCodeAt(byte - 128);
    return unit === 0xfffd || (ascii && byte > 127) ? refuse(invalid) : unit;
  });
  return new TextDecoder('utf-16le').decode(units);
}

function sniff([a, b, c, d]: Uint8Array): string | undefined {
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'UTF-8';
  if ((a === 0 && b === 0) || (c === 0 && d === 0)) return 'UTF-32';
  if ((a === 0xff && b === 0xfe) || (a && b === 0)) return 'UTF-16LE';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b)) return 'UTF-16BE';
  return undefined;
}

/** Whether text takes more than `limit` bytes as UTF-8. */
export function isLongerThan(text: string, limit: number): boolean {
  if (text.length * 3 <= limit) return false;
  let size = text.length;
  for (let i = 0; i < text.length && size <= limit; i++) {
    const unit = text.charCodeAt(i);
    if (unit > 0x7f) size += unit > 0x7ff && unit >> 11 !== 27 ? 2 : 1;
  }
  return size > limit;
}
