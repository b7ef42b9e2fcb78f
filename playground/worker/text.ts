import { xml } from '#package/formats/xml/index.js';
import { createSerializer, jsonFormat } from '#package/index.js';

/** A payload as a text area holds it. Bytes are decoded as Knotwork does, or else as UTF-8 with replacements. */
export function textOf(content: string | Uint8Array): string {
  return (typeof content === 'string' ? content : decode(content)).replace(/\r\n?/g, '\n');
}

function decode(bytes: Uint8Array): string {
  const format = {
    mediaType: jsonFormat.mediaType,
    declaredEncoding: xml.declaredEncoding,
    write: jsonFormat.write,
    read: (text: string) => text,
  };
  const result = createSerializer({ compile: false }).safeDecode(bytes, { format });
  return result.ok ? (result.value as string) : new TextDecoder().decode(bytes);
}
