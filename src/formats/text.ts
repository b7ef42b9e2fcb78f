import { clip, DecodeError, documentIssue, kindOf } from '../errors.js';
import { type Limits, maxValues } from '../limits.js';
import { bytesIn } from '../shapes/prototypes.js';
import type { Format } from './format.js';

/** Text, or the bytes of text. */
export type Input = string | Uint8Array | ArrayBuffer;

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
  const shown = sniff(bytes);
  const declared = (head: string): string | undefined => format.declaredEncoding?.(head);
  if (shown) {
    const text = decodeAs(bytes, shown);
    const label = bytes[0] > 0xee && declared(text.slice(0, 256));
    if (!label || isNameOf(label, shown)) return text;
    const message = `The document declares ${clip(label)}, but its byte-order mark says ${shown}`;
    throw new DecodeError(documentIssue('encoding', message));
  }
  const label = given ?? declared(String.fromCharCode(...bytes.subarray(0, 256)));
  // What can be read as ASCII is not UTF-16, although .NET's StringWriter says so.
  return decodeAs(bytes, label && (given || !/^utf-?16/i.test(label)) ? label : 'UTF-8');
}

function isNameOf(label: string, encoding: string): boolean {
  const [said, shown] = [label, encoding].map((name) => name.toUpperCase().replace('-', ''));
  return said === shown || said === shown.slice(0, 5);
}

function decodeAs(bytes: Uint8Array, label: string): string {
  let reason = 'Cannot read the encoding';
  try {
    // TextDecoder takes ISO-8859-1 and ASCII for windows-1252, and that for one with no gaps.
    if (/^(iso[-_]?8859-?1|latin-?1)$/i.test(label))
      return new TextDecoder('utf-16le').decode(Uint16Array.from(bytes));
    // Jest's jsdom has no TextDecoder.
    if (typeof TextDecoder === 'undefined' && /^utf-?8$/i.test(label))
      return decodeURIComponent(
        Array.from(bytes, (byte) => `%${(byte + 256).toString(16).slice(1)}`).join(''),
      );
    const decoder = new TextDecoder(label, { fatal: true });
    reason = 'The input is not valid';
    if (decoder.encoding !== 'windows-1252') return decoder.decode(bytes);
    // Some versions of Node decode it rightly only as a stream.
    const text = decoder.decode(bytes, { stream: true });
    if (!(/ascii/i.test(label) ? /[\x80-\uffff]/ : /[\x80-\x9f]/).test(text)) return text;
  } catch {
    // The reason says how far it got.
  }
  throw new DecodeError(documentIssue('encoding', `${reason} ${clip(label)}`));
}

function sniff([a, b, c, d]: Uint8Array): string | undefined {
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'UTF-8';
  if (a + b === 0 || c + d === 0) return 'UTF-32';
  if ((a === 0xff && b === 0xfe) || b === 0) return 'UTF-16LE';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b)) return 'UTF-16BE';
  return undefined;
}

/** Whether text takes more than `limit` bytes as UTF-8. */
export function isLongerThan(text: string, limit: number): boolean {
  return text.length > limit || (text.length * 3 > limit && new Blob([text]).size > limit);
}

/** Whether a well-formed document has more than `limit` of these opening brackets. */
export function hasMoreThan(text: string, brackets: string, limit: number): boolean {
  if (text.length <= 2 * limit) return false;
  let count = 0;
  for (const bracket of brackets) {
    for (let at = -1; (at = text.indexOf(bracket, at + 1)) >= 0;) if (++count > limit) return true;
  }
  return false;
}

/** A quick test that a document in JSON or XML passes if it has too many objects or values. */
export function mayHaveTooMany(text: string, limits: Limits): boolean {
  return hasMoreThan(text, '[{<', limits.maxObjects) || text.length > 2 * maxValues(limits);
}
