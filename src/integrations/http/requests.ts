import type { AnyCodec, Infer, SomeType } from '../../index.js';
import type { HttpError } from './http-error.js';
import type { ExpandOptions, QueryOptions } from './options.js';
import type { Problem } from './problem.js';
import { readExpand, readQuery } from './query/request.js';
import type { Head, Service } from './service.js';

/** The calls that need only the head of a request, and so are the same in every framework. */
export interface RequestCalls<R> {
  /** Resolves to the value of the query string, or rejects with an `HttpError` of 400. */
  query<X extends SomeType = AnyCodec>(request: R, options?: QueryOptions<X>): Promise<Infer<X>>;
  /** The paths of the request's `?expand=`, for `respond`. It throws an `HttpError` of 400 for any other. */
  expand(request: R, options: ExpandOptions): string[];
  /** A problem of your own, to throw. */
  error(request: R, problem: Problem, headers?: HeadersInit): HttpError;
}

/** Those calls, for one kind of request. */
export function requestCalls<R>(service: Service, headOf: (request: R) => Head): RequestCalls<R> {
  return {
    query: (request, call = {}) => readQuery(service, headOf(request), call) as Promise<never>,
    expand: (request, call) => readExpand(service, headOf(request), call),
    error: (request, problem, headers) => service.error(headOf(request), problem, { headers }),
  };
}
