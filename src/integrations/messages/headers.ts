import { quote } from '../../formats/index.js';
import { DecodeError, type IssueCode } from '../../index.js';

/** The CloudEvents protocol binding that decides how headers are spelt. */
export type Binding = 'http' | 'nats' | 'kafka';

type Scalar = string | number | boolean | Date | Uint8Array;
type HeaderValue = Scalar | readonly Scalar[] | null | undefined;
type HeaderRecord = Readonly<Record<string, HeaderValue>>;

/** Headers as clients hand them over: an object, pairs as in Fetch and NATS, or node-rdkafka's list of objects. */
export type MessageHeaders = HeaderRecord | Iterable<readonly [string, HeaderValue] | HeaderRecord>;

/** The header of an attribute: in HTTP and NATS, in Kafka, and in AMQP. */
const PREFIXED = /^(?:ce[-_]|cloudevents[_:])(.+)/;

const utf8 = /* @__PURE__ */ new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** An error about a message's headers, which have no path of their own. */
export function headerError(code: IssueCode, message: string): DecodeError {
  return new DecodeError([{ code, path: '$', message }]);
}

/** Spells attributes as the headers of a binding's binary mode. */
export function writeHeaders(
  attributes: Readonly<Record<string, string>>,
  contentType: string,
  binding: Binding,
): Record<string, string> {
  const headers: Record<string, string> = { 'content-type': contentType };
  if (binding === 'nats') headers['ce-datacontenttype'] = escape(contentType);
  for (const [name, text] of Object.entries(attributes)) {
    if (binding === 'kafka') headers[`ce_${name}`] = text;
    else headers[`ce-${name}`] = escape(text);
  }
  return headers;
}

/**
 * The attributes in the headers of any binding, by name, with `content-type` under its own.
 * Other headers are not looked at. Throws `DecodeError`.
 */
export function readHeaders(headers: MessageHeaders): Map<string, string> {
  const attributes = new Map<string, string>();
  for (const [spelling, values] of pairsOf(headers)) {
    const header = spelling.toLowerCase();
    const name = header === 'content-type' ? header : PREFIXED.exec(header)?.[1];
    if (name === undefined) continue;
    for (const value of [values ?? []].flat()) {
      const text = textOf(header, value);
      if ((attributes.get(name) ?? text) !== text) {
        throw headerError(
          'duplicate_entry',
          `The header ${quote(header)} has two different values`,
        );
      }
      attributes.set(name, text);
    }
  }
  return attributes;
}

function pairsOf(headers: MessageHeaders): (readonly [string, HeaderValue])[] {
  return [...(Symbol.iterator in headers ? headers : [headers])].flatMap((each) =>
    Array.isArray(each) ? [each as [string, HeaderValue]] : Object.entries(each as HeaderRecord),
  );
}

function textOf(header: string, value: Scalar): string {
  // AMQP has a type of its own for times.
  if (value instanceof Date) return value.toJSON() ?? String(value);
  try {
    const text = ArrayBuffer.isView(value) ? utf8.decode(value) : String(value);
    return header.startsWith('ce-') ? unescape(text) : text;
  } catch {
    throw headerError('encoding', `The header ${quote(header)} is not valid UTF-8`);
  }
}

/** Percent-encodes spaces, double quotes, percent signs and all that is not printable ASCII. */
function escape(text: string): string {
  return text.replace(/[^!#$&-~]+/g, encodeURIComponent);
}

/** A `%` that starts no escape is kept, since some SDKs write values as they are. */
function unescape(text: string): string {
  const quoted = /^"((?:[^"\\]|\\.)*)"$/.exec(text)?.[1].replace(/\\(.)/g, '$1');
  return (quoted ?? text).replace(/(?:%[\da-f]{2})+/gi, decodeURIComponent);
}
