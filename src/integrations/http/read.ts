import { DecodeError, type Format, jsonFormat, SchemaError } from '../../index.js';
import type { Bytes } from '../bytes.js';
import { collect, inflate } from './body.js';
import type { HttpError } from './http-error.js';
import { parseMediaType, syntaxOf } from '../media-type.js';
import { essenceOf, formatFor, negotiate } from './negotiate.js';
import type { ReadOptions } from './options.js';
import type { Head, Service } from './service.js';

const MERGE_PATCH = 'application/merge-patch+json';

type Coding = 'identity' | 'gzip' | 'deflate';

/** A body that is still to be read, or what a framework's own parser made of it. */
export type Body = { readonly chunks: AsyncIterable<Uint8Array> } | { readonly parsed: unknown };

/** What the framework has done to a body: nothing, passed it through a stream, or read it whole. */
export type Handled = 'no' | 'piped' | 'read';

/**
 * Reads a request's value, or rejects with an `HttpError`. A body that the headers rule out is not
 * opened: once a Request's body is touched, Hono's Node server can no longer skip it.
 */
export async function readRequest(
  service: Service,
  head: Head,
  open: () => Body | undefined,
  { bodyLimit, checkAccept = true, ...decoding }: ReadOptions,
  handled: Handled = 'no',
): Promise<unknown> {
  const { serializer, formats, options } = service;
  // A parser that has read the body has had a limit of its own, to which our default gives way.
  const limit = service.limit(
    bodyLimit ?? options.bodyLimit ?? (handled === 'read' ? Infinity : undefined),
  );
  if (checkAccept && !negotiate(formats, head.header('accept'))) throw service.notAcceptable(head);
  const announced = ['content-type', 'content-length', 'transfer-encoding'].some((name) =>
    head.header(name),
  );
  if (announced ? head.header('content-length') === '0' : !open()) throw empty(service, head);
  const declared = parseMediaType(head.header('content-type') ?? '');
  const format = declared && formatFor(formats, declared.essence);
  if (!format) throw unsupportedType(service, head);
  if (Number(head.header('content-length')) > limit) throw tooLarge(service, head, limit);
  const coding = codingOf(service, head, handled);
  const merge = decoding.merge ?? (!!decoding.into && declared.essence === MERGE_PATCH);
  const call = { ...decoding, format, merge };

  const body = open();
  if (!body) throw empty(service, head);
  const data =
    'chunks' in body
      ? await receive(service, head, body.chunks, coding, limit, handled)
      : body.parsed;
  if (data instanceof Uint8Array) {
    if (!data.length) throw empty(service, head);
    if (data.length > limit) throw tooLarge(service, head, limit);
  }
  const encoding = declared.parameters.get('charset');
  try {
    return await (isWire(data, format)
      ? serializer.fromWireAsync(data, call)
      : serializer.decodeAsync(data as Uint8Array | string, { ...call, encoding }));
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

function codingOf(service: Service, head: Head, handled: Handled): Coding {
  const coding = head.header('content-encoding')?.toLowerCase().replace(/^x-/, '') || 'identity';
  if (coding === 'identity' || coding === 'gzip' || coding === 'deflate') return coding;
  if (handled !== 'no') return 'identity';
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
  handled: Handled,
): Promise<Uint8Array> {
  const take = async (source: AsyncIterable<Uint8Array>, detail: string): Promise<Bytes> => {
    const bytes = await collect(source, limit).catch((cause: unknown) => {
      throw service.error(head, { status: 400, detail }, { cause });
    });
    if (!bytes) throw tooLarge(service, head, limit);
    return bytes;
  };
  const sent = await take(chunks, 'The body broke off before its end');
  // A hook that decompresses, as that of @fastify/compress does, leaves the header in place.
  return coding === 'identity' || (handled === 'piped' && !isCompressed(sent))
    ? sent
    : take(inflate(sent, coding), `The body is not valid ${coding}`);
}

/** Whether bytes start as those of gzip or of zlib do. */
function isCompressed([first, second]: Uint8Array): boolean {
  return first === 0x1f
    ? second === 0x8b
    : (first & 0x8f) === 8 && (first * 256 + second) % 31 === 0;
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
