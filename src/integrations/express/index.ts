import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Given, AnyCodec, Infer, Serializer, SomeType } from '../../index.js';
import type { Answer } from '../http/answer.js';
import { HttpError } from '../http/http-error.js';
import { headOf, mergedHeaders, readMessage, staleHeaders } from '../http/node.js';
import type { HttpOptions, ReadOptions, RespondOptions } from '../http/options.js';
import type { Problem } from '../http/problem.js';
import { Service } from '../http/service.js';

/** Reads and answers in Express, or in a plain `node:http` server. Its methods need no `this`. */
export interface ExpressHttp {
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
  /** A problem of your own, to throw. */
  error(request: IncomingMessage, problem: Problem, headers?: HeadersInit): HttpError;
  /** Error middleware, for after the routes. It sends `HttpError`s and what Express's parsers refuse. */
  problems(
    error: unknown,
    request: IncomingMessage,
    response: ServerResponse,
    next: (error: unknown) => void,
  ): void;
}

/** By the `type` of body-parser's errors. Their own messages quote the input. */
const PARSER_PROBLEMS = new Map<unknown, Problem>([
  ['entity.parse.failed', { status: 400, detail: 'The body is malformed' }],
  ['entity.too.large', { status: 413, detail: 'The body is too large' }],
  ['request.aborted', { status: 400, detail: 'The body broke off before its end' }],
  ['request.size.invalid', { status: 400, detail: 'The body does not match its Content-Length' }],
  ['querystring.parse.rangeError', { status: 400, detail: 'The body is nested too deeply' }],
  ['parameters.too.many', { status: 413, detail: 'The body has too many parameters' }],
  ['charset.unsupported', { status: 415, detail: 'The charset is not supported' }],
  ['encoding.unsupported', { status: 415, detail: 'The Content-Encoding is not supported' }],
]);

function parserProblem(error: unknown, { headers }: IncomingMessage): Problem | undefined {
  const { type, status, code } = (error ?? {}) as Record<string, unknown>;
  // An error of zlib, Brotli or Zstandard is passed on with no `type`. Only the status is the parser's.
  const undecodable =
    status === 400 && headers['content-encoding'] && /^(Z_|ERR__ERROR_|ZSTD_)/.test(String(code));
  return undecodable
    ? { status: 400, detail: 'The body does not match its Content-Encoding' }
    : PARSER_PROBLEMS.get(type);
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
    error: (request, problem, headers) => service.error(headOf(request), problem, { headers }),
    problems(error, request, response, next) {
      const known = parserProblem(error, request);
      const refusal = known ? service.error(headOf(request), known) : error;
      if (refusal instanceof HttpError && !response.headersSent) send(response, refusal.answer);
      else next(error);
    },
  };
}

function send(response: ServerResponse, answer: Answer): void {
  response.statusCode = answer.status;
  for (const name of staleHeaders(answer, (each) => response.getHeader(each))) {
    response.removeHeader(name);
  }
  for (const [name, value] of mergedHeaders(answer, (each) => response.getHeader(each))) {
    response.setHeader(name, value);
  }
  response.end(response.req.method === 'HEAD' ? undefined : answer.body);
}
