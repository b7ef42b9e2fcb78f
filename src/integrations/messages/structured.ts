import { quote } from '../../formats/index.js';
import { bytes, type Format, type Input, json, jsonFormat, type Serializer } from '../../index.js';
import { parseMediaType, syntaxOf } from '../media-type.js';
import { essenceOf } from './content-type.js';
import { headerError } from './headers.js';

/** An event's attributes as text, and its data. */
export interface Event {
  readonly texts: ReadonlyMap<string, string>;
  readonly body: Input;
}

/** Whether a content type says that the attributes are inside the body. */
export function isStructured(contentType = ''): boolean {
  return essenceOf(contentType).startsWith('application/cloudevents');
}

/** Takes apart an event in the JSON event format. Throws `DecodeError`. */
export function readStructured(serializer: Serializer, contentType: string, body: Input): Event {
  const essence = essenceOf(contentType);
  if (essence !== 'application/cloudevents+json')
    throw headerError('invalid_value', `Expected one event in JSON, got ${quote(essence)}`);
  const encoding = parseMediaType(contentType)?.parameters.get('charset');
  const event = serializer.decode(body, { type: json, encoding });
  if (typeof event !== 'object' || !event || Array.isArray(event))
    throw headerError('invalid_type', `Expected an event, got ${quote(event)}`);

  const { data, data_base64: base64, ...attributes } = event;
  const texts = new Map<string, string>();
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value !== 'object') texts.set(name, String(value));
    else if (value)
      throw headerError('invalid_type', `Expected text in the attribute ${quote(name)}`);
  }
  if (typeof base64 === 'string') {
    if (data !== undefined && data !== null)
      throw headerError('duplicate_entry', 'Expected only one of "data" and "data_base64"');
    return { texts, body: serializer.fromWire(base64, { type: bytes }) };
  }
  const declared = texts.get('datacontenttype') ?? 'application/json';
  texts.set('datacontenttype', declared);
  if (data === undefined) return { texts, body: '' };
  const isJson = /^(application|text)\/json$/.test(syntaxOf(essenceOf(declared)));
  if (!isJson && typeof data === 'string') return { texts, body: data };
  return {
    texts,
    body: sourceOfData(serializer.decode(body, { format: AS_TEXT, encoding }) as string),
  };
}

/** Gives a document's text, as a serializer has decoded it from its bytes. */
const AS_TEXT: Format = { ...jsonFormat, read: (text) => text };

/** The text of the member `data`, in valid JSON. Parsing would have rounded its decimals and long integers. */
function sourceOfData(text: string): string {
  let [depth, start, source] = [0, -1, ''];
  for (let at = 0, key = ''; at < text.length; at++) {
    const char = text[at];
    if (char === '"') {
      const first = at;
      while (text[++at] !== '"') if (text[at] === '\\') at++;
      if (depth === 1) key = text.slice(first, at + 1);
    } else if (char === '{' || char === '[') depth++;
    else if (char === ':' && depth === 1) start = JSON.parse(key) === 'data' ? at + 1 : -1;
    else if (char === ',' || char === '}' || char === ']') {
      if (depth === 1 && start >= 0) source = text.slice(start, at);
      if (char !== ',') depth--;
    }
  }
  return source;
}
