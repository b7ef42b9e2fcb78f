import type { IncomingMessage } from 'node:http';
import type { Http2ServerRequest } from 'node:http2';
import type { Readable } from 'node:stream';
import { type Answer, joinVary } from './answer.js';
import { LINGER_MS } from './body.js';
import type { ReadOptions } from './options.js';
import { type Body, readRequest } from './read.js';
import type { Head, Service } from './service.js';

/** A request of Node's, in either version of HTTP. */
export type NodeRequest = IncomingMessage | Http2ServerRequest;

/** The method and headers of one of Node's requests. */
export function headOf({ method = 'GET', url = '/', headers }: NodeRequest): Head {
  return { method, url, header: (name) => headers[name]?.toString() };
}

/** Reads a request from `stream`, or takes `parsed` if another parser has been there first. */
export async function readMessage(
  service: Service,
  message: NodeRequest,
  stream: Readable,
  parsed: unknown,
  options: ReadOptions,
): Promise<unknown> {
  try {
    return await readRequest(
      service,
      headOf(message),
      () => bodyOf(message, stream, parsed),
      options,
      stream.readableEnded ? 'read' : stream === message ? 'no' : 'piped',
    );
  } finally {
    if (!stream.readableEnded && !stream.destroyed) discardRest(message, stream);
  }
}

function bodyOf(
  { headers, httpVersionMajor }: NodeRequest,
  stream: Readable,
  parsed: unknown,
): Body | undefined {
  const framed = headers['content-length'] ?? headers['transfer-encoding'];
  if (!framed && !headers['content-type'] && httpVersionMajor === 1) return undefined;
  if (stream.readableEnded) return { parsed };
  // Destroying a request destroys its socket, on which the 413 has yet to be sent.
  return { chunks: stream.iterator({ destroyOnReturn: false }) };
}

function discardRest(message: NodeRequest, stream: Readable): void {
  const timer = setTimeout(() => message.destroy(), LINGER_MS).unref();
  const done = (): void => clearTimeout(timer);
  stream.once('end', done).once('close', done).on('error', done).resume();
}

type HeaderOf = (name: string) => number | string | string[] | undefined;

/** Headers that describe a value, or say how long to keep it. */
const OF_THE_VALUE = [
  ...['cache-control', 'cdn-cache-control', 'surrogate-control', 'expires', 'age'],
  ...['etag', 'last-modified', 'location', 'content-location', 'content-disposition'],
  ...['content-encoding', 'content-language', 'content-range', 'accept-ranges'],
  ...['content-digest', 'repr-digest', 'digest', 'content-md5'],
];

/** The headers to take off a response before it carries an answer. A ban on storing it stays. */
export function staleHeaders({ isProblem }: Answer, existing: HeaderOf): string[] {
  const forbidsStoring = (name: string): boolean =>
    name.endsWith('-control') && /\bno-store\b/i.test(String(existing(name)));
  return isProblem ? OF_THE_VALUE.filter((name) => !forbidsStoring(name)) : [];
}

/** An answer's headers, with its Vary and its cookies added to those that a response already has. */
export function mergedHeaders(
  { headers }: Answer,
  existing: HeaderOf,
): Map<string, string | string[]> {
  const merged = new Map<string, string | string[]>(headers);
  if (headers.has('vary')) {
    merged.set('vary', joinVary(existing('vary')?.toString(), headers.get('vary')));
  }
  if (headers.has('set-cookie')) {
    const earlier = [existing('set-cookie') ?? []].flat().map(String);
    merged.set('set-cookie', [...earlier, ...headers.getSetCookie()]);
  }
  return merged;
}
