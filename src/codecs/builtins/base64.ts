import { Refusal } from '../../errors.js';

/** Standard base64, padded. */
export function toBase64(bytes: Uint8Array): string {
  let text = '';
  // A multiple of three, so that only the last piece is padded.
  for (let at = 0; at < bytes.length; at += 6144) {
    text += btoa(String.fromCharCode.apply(null, bytes.subarray(at, at + 6144) as never));
  }
  return text;
}

/** Reads standard base64, with or without padding and line breaks. */
export function fromBase64(text: string): Uint8Array {
  let binary: string;
  try {
    binary = atob(text);
  } catch {
    throw new Refusal('invalid_value', 'Expected base64');
  }
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}
