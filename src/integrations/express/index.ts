import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Given, AnyCodec, Infer, Serializer, SomeType } from '../../index.js';
import { HttpError } from '../http/http-error.js';
import { headOf, readMessage } from '../http/node.js';
import type { HttpOptions, ReadOptions, RespondOptions } from '../http/options.js';
import { type RequestCalls, requestCalls } from '../http/requests.js';
import { Service } from '../http/service.js';
import { parserProblem } from './parser-problems.js';
import { send } from './send.js';

/** Reads and answers in Express, or in a plain `node:http` server. Its methods need no `this`. */
export interface ExpressHttp extends RequestCalls<IncomingMessage> {
  /** Resolves to the body's value, or rejects with an `HttpError`: 400, 406, 413 or 415. */
  read<X extends SomeType = AnyCodec>(
    request: IncomingMessage & { body?: unknown },
    options?: ReadOptions<X>,
  ): Promise<Infer<X>>;
  /** Sends the value in the format that the request prefers, or a problem: 406, or 500 for an `EncodeError`. */
  respond<X extends SomeType = AnyCodec>(
    response: ServerResponse,
    value: Given<X>,
    options?: RespondOptions<X>,
  ): void;
  /** Error middleware, for after the routes. It sends `HttpError`s and what Express's parsers refuse. */
  problems(
    error: unknown,
    request: IncomingMessage,
    response: ServerResponse,
    next: (error: unknown) => void,
  ): void;
}

/** Carries a serializer's values in the bodies of Express's requests and responses. */
export function createExpress(serializer: Serializer, options: HttpOptions = {}): ExpressHttp {
  const service = new Service(serializer, options);
  return {
    read: (request, call = {}) =>
      readMessage(service, request, request, request.body, call) as Promise<never>,
    respond(response, value, call = {}) {
      const status = call.status ?? response.statusCode;
      send(response, service.answer(headOf(response.req), value, { ...call, status }));
    },
    ...requestCalls(service, headOf),
    problems(error, request, response, next) {
      const known = parserProblem(error, request);
      const refusal = known ? service.error(headOf(request), known) : error;
      if (refusal instanceof HttpError && !response.headersSent) send(response, refusal.answer);
      else next(error);
    },
  };
}
