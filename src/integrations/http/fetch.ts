import type { Given, AnyCodec, Infer, Serializer, SomeType } from '../../index.js';
import { toResponse } from './answer.js';
import { chunksOf } from './body.js';
import { HttpError } from './http-error.js';
import type { HttpOptions, ReadOptions, RespondOptions } from './options.js';
import { type Body, readRequest } from './read.js';
import { type RequestCalls, requestCalls } from './requests.js';
import { type Head, Service } from './service.js';

/** Reads Fetch Requests and makes Responses. Its methods need no `this`. */
export interface Http extends RequestCalls<Request> {
  /** Resolves to the body's value, or rejects with an `HttpError`: 400, 406, 413 or 415. */
  read<X extends SomeType = AnyCodec>(
    request: Request,
    options?: ReadOptions<X>,
  ): Promise<Infer<X>>;
  /** The value in the format that the request prefers, or a problem: 406, or 500 for an `EncodeError`. */
  respond<X extends SomeType = AnyCodec>(
    request: Request,
    value: Given<X>,
    options?: RespondOptions<X>,
  ): Response;
  /** Wraps a handler, so that an `HttpError` that it throws becomes its Response. Hono needs none. */
  handle<A extends unknown[]>(
    handler: (...args: A) => Response | Promise<Response>,
  ): (...args: A) => Promise<Response>;
}

/** Carries a serializer's values in the bodies of Fetch Requests and Responses. */
export function createHttp(serializer: Serializer, options: HttpOptions = {}): Http {
  const service = new Service(serializer, options);
  return {
    read: async (request, call = {}) =>
      (await readRequest(service, headOf(request), () => bodyOf(request), call)) as never,
    respond: (request, value, call = {}) =>
      toResponse(service.answer(headOf(request), value, call), request.method),
    ...requestCalls(service, headOf),
    handle:
      (handler) =>
      async (...args) => {
        try {
          return await handler(...args);
        } catch (error) {
          if (error instanceof HttpError) return error.response;
          throw error;
        }
      },
  };
}

function headOf({ method, url, headers }: Request): Head {
  return { method, url, header: (name) => headers.get(name) ?? undefined };
}

function bodyOf(request: Request): Body | undefined {
  if (request.bodyUsed || request.body?.locked) return { parsed: undefined };
  // Only on HTTP/1.1, which alone has this header, does a half-read body stand in the next one's way.
  const linger = request.headers.has('transfer-encoding');
  return request.body ? { chunks: chunksOf(request.body, linger) } : undefined;
}
