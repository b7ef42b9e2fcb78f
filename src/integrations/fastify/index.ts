import type { Readable } from 'node:stream';
import type { FastifyPluginCallback, FastifyReply } from 'fastify';
import type { Given, AnyCodec, Infer, Serializer, SomeType } from '../../index.js';
import { HttpError } from '../http/http-error.js';
import { headOf, type NodeRequest, readMessage } from '../http/node.js';
import type { HttpOptions, ReadOptions, RespondOptions } from '../http/options.js';
import { unsupportedType } from '../http/read.js';
import { type RequestCalls, requestCalls } from '../http/requests.js';
import { Service } from '../http/service.js';
import { type AnyReply, send } from './reply.js';

export type { AnyReply };

/** What is used of a `FastifyRequest`, whatever its server and its route's types. */
export interface AnyRequest {
  readonly raw: NodeRequest;
  readonly body: unknown;
  readonly routeOptions: { readonly bodyLimit: number };
}

/** Reads and answers in Fastify. Its methods need no `this`. */
export interface FastifyHttp extends RequestCalls<AnyRequest> {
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
    ...requestCalls(service, ({ raw }: AnyRequest) => headOf(raw)),
  };
}

/** Each request's unread body, as `preParsing` hooks left it. */
const payloads = new WeakMap<AnyRequest, Readable>();
