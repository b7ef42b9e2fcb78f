import type { Format } from '../format.js';
import { Mapping, perRegistry } from './binding/mapping.js';
import { NativeReader } from './native/reader.js';
import { NativeWriter } from './native/writer.js';

/** The `encoding` of an XML declaration. */
function declaredEncoding(head: string): string | undefined {
  return /^<\?xml\s[^>]*?encoding\s*=\s*["']([^"']*)/.exec(head)?.[1];
}

const mappingOf = /* @__PURE__ */ perRegistry((types) => new Mapping(types));

/** XML, format version 1. Whatever round-trips in JSON round-trips in it. */
export const xml: Format = {
  mediaType: 'application/xml',
  write: (wire, context) => new NativeWriter(context, mappingOf(context)).document(wire),
  read: (text, context) => new NativeReader(text, context, mappingOf(context)).document(),
  declaredEncoding,
};
