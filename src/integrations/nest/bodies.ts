/* Nest parses JSON and forms before any route sees them. Only their bytes have every digit and key. */
import type { Server } from 'node:http';
import type { Readable } from 'node:stream';
import type { FastifyInstance } from 'fastify';
import { essenceOf, formatFor } from '../http/negotiate.js';
import type { NodeRequest } from '../http/node.js';
import type { Service } from '../http/service.js';
import { parseMediaType } from '../media-type.js';

const PARSED_BY_NEST = /^application\/(json|x-www-form-urlencoded)\s*(;|$)/i;

const copies = new WeakMap<object, Buffer[]>();
const payloads = new WeakMap<object, Readable>();

/** Keeps the bytes of each such body as they pass, as far as one chunk beyond the limit. */
export function keepBodies(server: Server, limit: number): void {
  server.prependListener('request', (request) => {
    const { 'content-type': type = '', 'content-encoding': coding } = request.headers;
    if (coding || !PARSED_BY_NEST.test(type)) return;
    const chunks: Buffer[] = [];
    const emit = request.emit.bind(request) as (...args: unknown[]) => boolean;
    let size = 0;
    // A listener would start the stream before the parser is there to read it.
    request.emit = (event: unknown, ...args: unknown[]): boolean => {
      if (event === 'data' && size <= limit) {
        const [chunk] = args as [Buffer | string];
        chunks.push(typeof chunk === 'string' ? Buffer.from(chunk) : chunk);
        size += chunks.at(-1)!.length;
      }
      return emit(event, ...args);
    };
    copies.set(request, chunks);
  });
}

/** Fastify refuses a media type that has no parser, so ours get one that leaves the body unread. */
export function admitFormats(fastify: FastifyInstance, { formats }: Service): void {
  const others = ['application/a+json', 'application/a+xml', 'text/xml'];
  const patterns = [...formats.map(essenceOf), ...others]
    .filter((essence) => formatFor(formats, parseMediaType(essence)!.essence))
    .map((essence) => essence.replace(/\W/g, '\\$&').replace('\\/a\\+', '\\/[^;]+\\+'));
  const pattern = new RegExp(`^(${patterns.join('|')})\\s*(;|$)`, 'i');
  fastify.addContentTypeParser(pattern, (request, payload, done) => {
    payloads.set(request.raw, payload);
    done(null);
  });
}

/** The stream of a body, and the most exact form in which it has been read already. */
export function bodyOf(
  raw: NodeRequest,
  { rawBody, body }: { rawBody?: unknown; body?: unknown },
): [stream: Readable, parsed: unknown] {
  const chunks = copies.get(raw);
  return [payloads.get(raw) ?? raw, chunks?.length ? Buffer.concat(chunks) : (rawBody ?? body)];
}
