import * as k from '../../index.js';
import { underBase } from './base-url.js';
import { cappedLimit, chunksOf, collect } from './body.js';
import type { Bytes } from '../bytes.js';
import { parseMediaType, syntaxOf } from '../media-type.js';
import { formatFor } from './negotiate.js';
import { readErrorBody, readProblem, type ReceivedProblem } from './problem.js';

/** How a client is set up. */
export interface ClientOptions {
  /** What a request's path is added to, such as `/api/v1`. A whole URL is used as it is. */
  readonly baseUrl?: string | URL;
  /** What it sends and asks for. JSON by default, and a JSON answer is always understood. */
  readonly format?: k.Format;
  readonly headers?: HeadersInit;
  /** The bytes of a response's body. `limits.maxSize` by default, and never above it. */
  readonly bodyLimit?: number;
  /** In place of the global `fetch`. */
  readonly fetch?: (url: string, init: RequestInit) => Response | Promise<Response>;
}

/** One request: what `fetch` takes, the value to send, and the type to expect. */
export interface CallOptions<S extends k.SomeType, R extends k.SomeType> extends Omit<
  RequestInit,
  'method' | 'body'
> {
  readonly send?: Omit<k.EncodeOptions<S>, 'format'> & { readonly value: k.Given<S> };
  /** Without it, the response's body is not read. */
  readonly receive?: Omit<k.DecodeOptions<R>, 'format' | 'encoding'>;
}

/** A successful response. */
export interface Received<T> {
  readonly value: T;
  readonly status: number;
  readonly headers: Headers;
}

/** Calls a service. It rejects with `ResponseError`, or with `DecodeError` for a body of the wrong type. */
export interface Client {
  request<S extends k.SomeType = k.AnyCodec, R extends k.SomeType = k.AnyCodec>(
    method: string,
    url: string | URL,
    options: CallOptions<S, R> & { readonly receive: object },
  ): Promise<Received<k.Infer<R>>>;
  request<S extends k.SomeType = k.AnyCodec>(
    method: string,
    url: string | URL,
    options?: CallOptions<S, never>,
  ): Promise<Received<undefined>>;
}

/**
 * A response that is not a success, or cannot be read. It is no `HttpError` and has no `status` of its
 * own, so that a framework does not pass another service's answer on as yours.
 */
export class ResponseError extends Error {
  override name = 'ResponseError';

  constructor(
    message: string,
    /** Its body can still be read, unless that was above `bodyLimit`. */
    readonly response: Response,
    /** The problem document, if the body was sent as one. */
    readonly problem?: ReceivedProblem,
    /** The body, if it had one: parsed if it is JSON, and otherwise as text. */
    readonly body?: unknown,
  ) {
    super(message);
  }
}

/** Makes a typed client on `fetch`. */
export function createClient(serializer: k.Serializer, options: ClientOptions = {}): Client {
  const { baseUrl, format = k.jsonFormat } = options;
  const limit = cappedLimit(options.bodyLimit ?? Infinity, serializer.limits.maxSize);

  async function request(
    method: string,
    url: string | URL,
    { send, receive, ...init }: CallOptions<k.SomeType, k.SomeType> = {},
  ): Promise<Received<unknown>> {
    const headers = new Headers({ accept: format.mediaType });
    if (send) headers.set('content-type', `${format.mediaType}; charset=utf-8`);
    for (const given of [options.headers, init.headers]) {
      new Headers(given).forEach((value, name) => headers.set(name, value));
    }
    const body = send && serializer.encode(send.value, { ...send, format });
    const target = underBase(baseUrl, url);
    const response = await (options.fetch ?? fetch)(target, { ...init, method, headers, body });
    return {
      value: await valueOf(response, receive),
      status: response.status,
      headers: response.headers,
    };
  }

  async function valueOf(response: Response, receive?: k.DecodeOptions): Promise<unknown> {
    const { ok, status, headers } = response;
    if (ok && !receive) return void response.body?.cancel().catch(() => {});
    const declared = parseMediaType(headers.get('content-type') ?? '');
    const reading = {
      format: declared && formatFor([format, k.jsonFormat], declared.essence),
      encoding: declared?.parameters.get('charset'),
    };
    const bytes = await collect(chunksOf(response.body), limit);
    if (!bytes) {
      const message = ok ? `The response is above bodyLimit (${limit})` : `Status ${status}`;
      throw new ResponseError(message, response);
    }
    if (!ok || !bytes.length || !reading.format) {
      const body = bytes.length ? readErrorBody(bytes, reading.encoding) : undefined;
      const essence = declared?.essence ?? 'no Content-Type';
      const xml = syntaxOf(essence) === 'application/xml' ? reading.format : undefined;
      const isProblem = !ok && essence.startsWith('application/problem+');
      const problem = isProblem ? readProblem(body, status, xml) : undefined;
      const reason = problem?.detail ?? problem?.title;
      const message = ok
        ? `Expected ${format.mediaType}, got ${bytes.length ? essence : 'no body'}`
        : `Status ${status}${reason ? `: ${reason}` : ''}`;
      throw new ResponseError(message, unread(response, bytes), problem, body);
    }
    return serializer.decodeAsync(bytes, { ...receive, ...reading });
  }

  return { request } as Client;
}

/** A response as it was before its body was read. */
function unread(response: Response, bytes: Bytes): Response {
  if (!response.bodyUsed) return response;
  const { url, redirected, type } = response;
  return Object.defineProperties(new Response(bytes.length ? bytes : null, response), {
    url: { value: url },
    redirected: { value: redirected },
    type: { value: type },
  });
}
