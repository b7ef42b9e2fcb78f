import type { Readable } from 'node:stream';
import type { FastifyBaseLogger, FastifyPluginCallback, FastifyReply } from 'fastify';
import type { Given, AnyCodec, Infer, Serializer, SomeType } from '../../index.js';
import type { Answer } from '../http/answer.js';
import { HttpError } from '../http/http-error.js';
import {
  headOf,
  mergedHeaders,
  type NodeRequest,
  readMessage,
  staleHeaders,
} from '../http/node.js';
import type { HttpOptions, ReadOptions, RespondOptions } from '../http/options.js';
import type { Problem } from '../http/problem.js';
import { unsupportedType } from '../http/read.js';
import { Service } from '../http/service.js';

/** What is used of a `FastifyRequest`, whatever its server and its route's types. */
export interface AnyRequest {
  readonly raw: NodeRequest;
  readonly body: unknown;
  readonly routeOptions: { readonly bodyLimit: number };
}

/** The same of a `FastifyReply`. */
export interface AnyReply {
  readonly raw: { removeHeader(name: string): void };
  readonly request: { readonly raw: NodeRequest };
  readonly log: Pick<FastifyBaseLogger, 'error'>;
  readonly statusCode: number;
  getHeader(name: string): number | string | string[] | undefined;
  removeHeader(name: string): unknown;
  header(name: string, value: unknown): unknown;
  code(status: number): unknown;
  send(...payload: unknown[]): unknown;
}

/** Reads and answers in Fastify. Its methods need no `this`. */
export interface FastifyHttp {
  /**
   * In the scope that registers it, leaves every body to `read`, so `request.body` is undefined, and
   * sends `HttpError`s. Other errors go on to the enclosing scope's handler.
   */
  readonly plugin: FastifyPluginCallback;
  /** Resolves to the body's value, or rejects with an `HttpError`: 400, 406, 413 or 415. */
  read<X extends SomeType = AnyCodec>(
    request: AnyRequest,
    options?: ReadOptions<X>,
  ): Promise<Infer<X>>;
  /** Sends the value in the format that the request prefers, or a problem. Return it from the handler. */
  respond<X extends SomeType = AnyCodec, R extends AnyReply = FastifyReply>(
    reply: R,
    value: Given<X>,
    options?: RespondOptions<X>,
  ): R;
  /** A problem of your own, to throw. */
  error(request: AnyRequest, problem: Problem, headers?: HeadersInit): HttpError;
}

/** Carries a serializer's values in Fastify. Without a `bodyLimit`, that of the route holds. */
export function createFastify(serializer: Serializer, options: HttpOptions = {}): FastifyHttp {
  const service = new Service(serializer, options);

  const plugin: FastifyPluginCallback = (scope, _, done) => {
    scope.removeAllContentTypeParsers();
    scope.addContentTypeParser('*', (request, payload, parsed) => {
      payloads.set(request, payload);
      parsed(null);
    });
    scope.setErrorHandler((error, request, reply) => {
      // Fastify refuses a malformed Content-Type before any parser sees it.
      const malformed = (error as { code?: unknown }).code === 'FST_ERR_CTP_INVALID_MEDIA_TYPE';
      const refusal = malformed ? unsupportedType(service, headOf(request.raw)) : error;
      if (!(refusal instanceof HttpError)) throw error;
      send(reply, refusal.answer);
    });
    done();
  };

  return {
    // Without the symbol, the plugin would change only a scope of its own.
    plugin: Object.assign(plugin, { [Symbol.for('skip-override')]: true }),
    read(request, call = {}) {
      const { raw, body, routeOptions } = request;
      const bodyLimit = call.bodyLimit ?? options.bodyLimit ?? routeOptions.bodyLimit;
      const stream = payloads.get(request) ?? raw;
      return readMessage(service, raw, stream, body, { ...call, bodyLimit }) as Promise<never>;
    },
    respond(reply, value, call = {}) {
      const status = call.status ?? reply.statusCode;
      const log = (err: Error): void => reply.log.error({ err }, err.message);
      return send(
        reply,
        service.answer(headOf(reply.request.raw), value, { ...call, status }, log),
      );
    },
    error: (request, problem, headers) => service.error(headOf(request.raw), problem, { headers }),
  };
}

/** Each request's unread body, as `preParsing` hooks left it. */
const payloads = new WeakMap<AnyRequest, Readable>();

function send<R extends AnyReply>(reply: R, answer: Answer): R {
  for (const name of staleHeaders(answer, (each) => reply.getHeader(each))) {
    reply.removeHeader(name);
    // It may have been set on Node's own response.
    reply.raw.removeHeader(name);
  }
  for (const [name, value] of mergedHeaders(answer, (each) => reply.getHeader(each))) {
    // Fastify appends cookies, and the earlier ones are in `value` already.
    reply.removeHeader(name);
    reply.header(name, value);
  }
  reply.code(answer.status);
  reply.send(answer.body);
  return reply;
}
