import { quote } from '../../formats/index.js';
import { date, EncodeError, safeDecode, SchemaError } from '../../index.js';
import { headerError } from './headers.js';
import { asUriReference, isAbsolute } from './uri.js';

/** What a message says about itself: its CloudEvents attributes. */
export interface MessageAttributes {
  /** Unique within its source, and the same on each delivery. */
  readonly id: string;
  /** A URI reference that names the producer, such as `/shop/orders`. */
  readonly source: string;
  readonly time?: Date;
  readonly subject?: string;
  readonly dataschema?: string;
  /** Every other attribute, such as `traceparent`. Names are lower-case letters and digits. */
  readonly extensions: Readonly<Record<string, string>>;
}

const STANDARD = new Set([
  ...['specversion', 'type', 'id', 'source', 'time', 'subject', 'dataschema'],
  ...['data', 'datacontenttype', 'content-type'],
]);

/** What CloudEvents bans from a string. */
const BANNED = /[\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}]/u;

/** Whether text can be the value of a standard attribute. */
export function isAttributeText(text: unknown): text is string {
  return typeof text === 'string' && text !== '' && !BANNED.test(text);
}

/** Each attribute of a new message as text. Throws `EncodeError` for one that CloudEvents forbids. */
export function writeAttributes(
  type: string,
  given: Partial<MessageAttributes>,
): Record<string, string> {
  const { id = randomId(), source, time, subject, dataschema, extensions = {} } = given;
  if (source === undefined) {
    throw new SchemaError('A message needs a source. Give one to createMessages or to encode.');
  }
  const texts: Record<string, string> = { specversion: '1.0', type };
  for (const [name, text] of Object.entries({ id, source, subject, dataschema })) {
    if (text === undefined) continue;
    texts[name] = isAttributeText(text) ? text : refuse(name, 'printable text, not empty');
  }
  texts.source = asUriReference(source);
  if (dataschema !== undefined && !isAbsolute((texts.dataschema = asUriReference(dataschema))))
    refuse('dataschema', 'a URI with a scheme');
  if (time !== undefined) {
    const year = time.getUTCFullYear();
    if (!(year >= 0 && year <= 9999)) refuse('time', 'a valid date in the years 0 to 9999');
    texts.time = time.toISOString();
  }
  for (const [name, text] of Object.entries(extensions)) {
    if (!/^[a-z\d]+$/.test(name)) refuse(name, 'a name of lower-case letters and digits');
    if (STANDARD.has(name)) refuse(name, 'a name that CloudEvents does not reserve');
    texts[name] = text === '' || isAttributeText(text) ? text : refuse(name, 'printable text');
  }
  return texts;
}

/** Validates what `readHeaders` found. Throws `DecodeError`. */
export function readAttributes(texts: ReadonlyMap<string, string>): MessageAttributes {
  const version = required(texts, 'specversion');
  if (version !== '1.0') {
    throw headerError('unsupported_version', `Expected CloudEvents 1.0, got ${quote(version)}`);
  }
  const [time, subject, dataschema] = ['time', 'subject', 'dataschema'].map((n) => texts.get(n));
  return {
    id: required(texts, 'id'),
    source: required(texts, 'source'),
    ...(time && { time: readTime(time) }),
    ...(subject && { subject }),
    ...(dataschema && { dataschema }),
    extensions: Object.fromEntries([...texts].filter(([name]) => !STANDARD.has(name))),
  };
}

/** The text of an attribute that every message must have. Throws `DecodeError`. */
export function required(texts: ReadonlyMap<string, string>, name: string): string {
  const text = texts.get(name);
  if (!text)
    throw headerError(
      'missing_field',
      `Expected the attribute ${name}, as in a header ce-${name} or ce_${name}`,
    );
  return text;
}

function readTime(text: string): Date {
  const result = safeDecode(JSON.stringify(text.toUpperCase()), { type: date });
  if (result.ok) return result.value;
  throw headerError('invalid_value', `Expected an RFC 3339 time in ce-time, got ${quote(text)}`);
}

function refuse(name: string, expected: string): never {
  const message = `Expected ${expected} for the attribute ${quote(name)}`;
  throw new EncodeError([{ code: 'invalid_value', path: '$', message }]);
}

/** Browsers have `randomUUID` only on secure pages. */
function randomId(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}
