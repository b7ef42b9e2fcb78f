import { admits, quote } from '../../formats/index.js';
import {
  type Given,
  DecodeError,
  type DecodeOptions,
  type EncodeOptions,
  type Format,
  type Infer,
  type Input,
  jsonFormat,
  SchemaError,
  type Serializer,
  type SomeType,
} from '../../index.js';
import type { Bytes } from '../bytes.js';
import {
  isAttributeText,
  type MessageAttributes,
  readAttributes,
  required,
  writeAttributes,
} from './attributes.js';
import { chooseFormat } from './content-type.js';
import {
  type Binding,
  headerError,
  type MessageHeaders,
  readHeaders,
  writeHeaders,
} from './headers.js';
import { isStructured, readStructured } from './structured.js';

type Types = Readonly<Record<string, SomeType>>;

/** How messages are set up. */
export interface MessagesOptions<T extends Types> {
  /** The codec or class of each type of message, by its name in `ce-type`. */
  readonly types: T;
  /** Names the producer, as a URI reference. Only writing needs it. */
  readonly source?: string;
  /** The formats that are read. The first is written by default. JSON alone by default. */
  readonly formats?: readonly Format[];
  /** How headers are written: `http` by default. Those of every binding are read. */
  readonly binding?: Binding;
}

/** A message, ready for any broker. */
export interface EncodedMessage {
  readonly headers: Record<string, string>;
  readonly body: Bytes;
}

/** A message as a broker delivers it. */
export interface ReceivedMessage<H = MessageHeaders | undefined> {
  readonly headers: H;
  readonly body: Uint8Array | ArrayBuffer | string | null;
}

/** A message that was read. Testing `type` narrows `value`. */
export type DecodedMessage<T extends Types> = {
  [Name in keyof T & string]: {
    readonly ok: true;
    readonly type: Name;
    readonly value: Infer<T[Name]>;
    readonly attributes: MessageAttributes;
  };
}[keyof T & string];

/** A message that cannot be read, as it arrived, for a dead-letter queue. */
export interface MessageFailure<H = MessageHeaders | undefined> {
  readonly ok: false;
  readonly error: DecodeError;
  readonly headers: H;
  /** The bytes that were given, not a copy. */
  readonly body: Uint8Array;
}

type ReadOptions = Pick<DecodeOptions, 'view' | 'context'>;

/** A list of arguments for each name, so that a union of names needs a value that suits them all. */
type Outgoing<T extends Types, Name extends keyof T & string> = {
  [Each in Name]: [
    type: Each,
    value: Given<T[Each]>,
    options?: Omit<EncodeOptions, 'type'> & Partial<MessageAttributes>,
  ];
}[Name];

/** Writes and reads the messages of a set of types. Its methods need no `this`. */
export interface Messages<T extends Types> {
  /** Writes a value as a message, or throws `EncodeError`. Its `id` is random by default. */
  encode<Name extends keyof T & string>(...message: Outgoing<T, Name>): EncodedMessage;
  /** Reads a message. Only a `SchemaError` and the failure of a lookup are thrown. */
  decode<H extends MessageHeaders | undefined>(
    message: ReceivedMessage<H>,
    options?: ReadOptions,
  ): DecodedMessage<T> | MessageFailure<H>;
  /** Like `decode`, for a context whose lookups return promises. */
  decodeAsync<H extends MessageHeaders | undefined>(
    message: ReceivedMessage<H>,
    options?: ReadOptions,
  ): Promise<DecodedMessage<T> | MessageFailure<H>>;
}

const utf8 = /* @__PURE__ */ new TextEncoder();

/** Carries values as CloudEvents. They are written in binary mode: the document as the body, the rest in headers. */
export function createMessages<T extends Types>(
  serializer: Serializer,
  options: MessagesOptions<T>,
): Messages<T> {
  const { source, formats = [jsonFormat], binding = 'http' } = options;
  const types = new Map(Object.entries(options.types));
  if (!formats.length) throw new SchemaError('formats needs at least one format');
  if (!['http', 'nats', 'kafka'].includes(binding)) {
    throw new SchemaError(`binding is 'http', 'nats' or 'kafka'`);
  }
  for (const name of types.keys()) {
    if (!isAttributeText(name)) throw new SchemaError(`${quote(name)} cannot name a message type`);
  }
  const unknown = (name: string): string =>
    `Unknown message type ${quote(name)}. Add it to "types".`;

  function open(
    message: ReceivedMessage,
    { view, context }: ReadOptions = {},
  ): { type: string; attributes: MessageAttributes; body: Input; call: DecodeOptions } {
    const headers = readHeaders(message.headers ?? {});
    const contentType = headers.get('content-type');
    const { texts, body } = isStructured(contentType)
      ? readStructured(serializer, contentType!, message.body ?? '')
      : { texts: headers, body: message.body ?? '' };
    const name = required(texts, 'type');
    const attributes = readAttributes(texts);
    const type = types.get(name);
    if (!type) throw headerError('unknown_type', unknown(name));
    const absent = (typeof body === 'string' ? body.length : body.byteLength)
      ? undefined
      : noData(type, view);
    if (absent) return { type: name, attributes, body: absent, call: { type, view, context } };
    const how = chooseFormat(formats, texts.get('datacontenttype') ?? texts.get('content-type'));
    return { type: name, attributes, body, call: { ...how, type, view, context } };
  }

  /** The document that an event without data stands for, if its type is declared to have an empty value. */
  function noData(type: SomeType, view: ReadOptions['view']): string | undefined {
    const { shape } = serializer.describe(type, { view });
    if (shape.kind === 'any' || shape.kind === 'json') return undefined;
    return admits(shape, undefined)
      ? '{"$type":"undefined"}'
      : admits(shape, null)
        ? 'null'
        : undefined;
  }

  return {
    encode(...[name, value, call = {}]) {
      const type = types.get(name);
      if (!type) throw new SchemaError(unknown(name));
      const { format = formats[0] } = call;
      const attributes = writeAttributes(name, { ...call, source: call.source ?? source });
      return {
        headers: writeHeaders(attributes, format.mediaType, binding),
        body: utf8.encode(serializer.encode(value as never, { ...call, type, format })),
      };
    },
    decode(message, given) {
      try {
        const { type, attributes, body, call } = open(message, given);
        const value: unknown = serializer.decode(body, call);
        return { ok: true, type, value, attributes } as DecodedMessage<T>;
      } catch (error) {
        return failure(error, message);
      }
    },
    async decodeAsync(message, given) {
      try {
        const { type, attributes, body, call } = open(message, given);
        const value: unknown = await serializer.decodeAsync(body, call);
        return { ok: true, type, value, attributes } as DecodedMessage<T>;
      } catch (error) {
        return failure(error, message);
      }
    },
  };
}

function failure<H>(error: unknown, { headers, body }: ReceivedMessage<H>): MessageFailure<H> {
  if (!(error instanceof DecodeError)) throw error;
  if (ArrayBuffer.isView(body)) return { ok: false, error, headers, body };
  const bytes = typeof body === 'string' ? utf8.encode(body) : new Uint8Array(body ?? []);
  return { ok: false, error, headers, body: bytes };
}
