import { DecodeError, type Format, jsonFormat, SchemaError } from '../../index.js';
import type { Bytes } from '../bytes.js';
import { collect, inflate } from './body.js';
import type { HttpError } from './http-error.js';
import { parseMediaType, syntaxOf } from '../media-type.js';
import { essenceOf, formatFor, negotiate } from './negotiate.js';
import type { ReadOptions } from './options.js';
import type { Head, Service } from './service.js';

type Coding = 'identity' | 'gzip' | 'deflate';

/** A body that is still to be read, or what a framework's own parser made of it. */
export type Body = { readonly chunks: AsyncIterable<Uint8Array> } | { readonly parsed: unknown };

/**
 * Reads a request's value, or rejects with an `HttpError`. A body that the headers rule out is not
 * opened: once a Request's body is touched, Hono's Node server can no longer skip it.
 */
export async function readRequest(
  service: Service,
  head: Head,
  open: () => Body | undefined,
  { bodyLimit, checkAccept = true, ...decoding }: ReadOptions,
): Promise<unknown> {
  const { serializer, formats } = service;
  const limit = service.limit(bodyLimit);
  if (checkAccept && !negotiate(formats, head.header('accept'))) throw service.notAcceptable(head);
  const announced = ['content-type', 'content-length', 'transfer-encoding'].some((name) =>
    head.header(name),
  );
  if (announced ? head.header('content-length') === '0' : !open()) throw empty(service, head);
  const declared = parseMediaType(head.header('content-type') ?? '');
  const format = declared && formatFor(formats, declared.essence);
  if (!format) throw unsupportedType(service, head);
  if (Number(head.header('content-length')) > limit) throw tooLarge(service, head, limit);
  const coding = codingOf(service, head);

  const body = open();
  if (!body) throw empty(service, head);
  const data =
    'chunks' in body ? await receive(service, head, body.chunks, coding, limit) : body.parsed;
  if (data instanceof Uint8Array) {
    if (!data.length) throw empty(service, head);
    if (data.length > limit) throw tooLarge(service, head, limit);
  }
  const encoding = declared.parameters.get('charset');
  try {
    return await (isWire(data, format)
      ? serializer.fromWireAsync(data, { ...decoding, format })
      : serializer.decodeAsync(data as Uint8Array | string, { ...decoding, format, encoding }));
  } catch (cause) {
    if (!(cause instanceof DecodeError)) throw cause;
    const unknownCharset = cause.issues[0]?.code === 'encoding' && !isKnownCharset(encoding);
    throw service.refusal(head, cause, unknownCharset ? 415 : 400);
  }
}

/** Tells parsed JSON from a document, and refuses what could be either or is neither. */
function isWire(data: unknown, format: Format): boolean {
  if (data instanceof Uint8Array) return false;
  if (typeof data === 'string') {
    if (syntaxOf(essenceOf(format)) !== 'application/json') return false;
  } else if (data !== undefined && readsParsed(format)) return true;
  throw new SchemaError(
    'The body has already been read. Keep other body parsers off this route, or have them leave bytes.',
  );
}

/** The other dialects have forms that only the text tells apart, such as seconds and milliseconds. */
function readsParsed(format: Format): boolean {
  return format.read === jsonFormat.read || (!!format.tree && !!format.readData);
}

function codingOf(service: Service, head: Head): Coding {
  const coding = head.header('content-encoding')?.toLowerCase().replace(/^x-/, '') || 'identity';
  if (coding === 'identity' || coding === 'gzip' || coding === 'deflate') return coding;
  const detail = 'Send the body uncompressed, or with Content-Encoding gzip or deflate';
  const headers = { 'accept-encoding': 'gzip, deflate' };
  throw service.error(head, { status: 415, detail }, { headers });
}

async function receive(
  service: Service,
  head: Head,
  chunks: AsyncIterable<Uint8Array>,
  coding: Coding,
  limit: number,
): Promise<Uint8Array> {
  const take = async (source: AsyncIterable<Uint8Array>, detail: string): Promise<Bytes> => {
    const bytes = await collect(source, limit).catch((cause: unknown) => {
      throw service.error(head, { status: 400, detail }, { cause });
    });
    if (!bytes) throw tooLarge(service, head, limit);
    return bytes;
  };
  const sent = await take(chunks, 'The body broke off before its end');
  return coding === 'identity'
    ? sent
    : take(inflate(sent, coding), `The body is not valid ${coding}`);
}

function isKnownCharset(label?: string): boolean {
  try {
    return !!new TextDecoder(label);
  } catch {
    return false;
  }
}

function empty(service: Service, head: Head): HttpError {
  const detail = 'Expected a body, got none at $';
  const issues = [{ code: 'syntax', path: '$', message: detail }];
  return service.error(head, { status: 400, detail, issues });
}

function tooLarge(service: Service, head: Head, limit: number): HttpError {
  const detail = `Expected a body of at most ${limit} bytes at $`;
  const issues = [{ code: 'too_large', path: '$', message: detail }];
  return service.error(head, { status: 413, detail, issues });
}

/** The 415 for a Content-Type, with the header that lists those that would do. */
export function unsupportedType(service: Service, head: Head): HttpError {
  const { mediaTypes } = service;
  const headers = { [head.method === 'PATCH' ? 'accept-patch' : 'accept']: mediaTypes };
  const detail = `Send a Content-Type of: ${mediaTypes}`;
  return service.error(head, { status: 415, detail }, { headers });
}
