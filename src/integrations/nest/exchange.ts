import { HttpException } from '@nestjs/common';
import { type EncodeOptions, SchemaError, type Serializer } from '../../index.js';
import { HttpError } from '../http/http-error.js';
import { headOf, type NodeRequest, readMessage } from '../http/node.js';
import type { HttpOptions } from '../http/options.js';
import { readExpand, readQuery } from '../http/query/request.js';
import { type Head, Service } from '../http/service.js';
import { bodyOf } from './bodies.js';
import type { Use } from './routes.js';

/** How an application reads and answers. */
export interface KnotworkOptions extends HttpOptions {
  readonly serializer: Serializer;
  /** The lookups and services for reading, or a function that makes them for each request. */
  readonly context?: object | ((request: never) => object | Promise<object>);
  /** As for `encode`, but `none` by default, so that every client gets a tree. */
  readonly references?: EncodeOptions['references'];
  /** `false` leaves Nest's own exceptions as they are. By default they become problem documents too. */
  readonly problems?: boolean;
}

/** A request of Express, or of Fastify. */
export type PlatformRequest = (NodeRequest | { raw: NodeRequest }) & { body?: unknown };

/** Node's own request, on either platform. */
export function rawOf(request: PlatformRequest): NodeRequest {
  return 'raw' in request ? request.raw : request;
}

/** What the decorators do with a request. The module provides one. */
export class Exchanges {
  readonly service: Service;

  constructor(readonly options: KnotworkOptions) {
    if (typeof options?.serializer?.encode !== 'function')
      throw new SchemaError('KnotworkModule needs a serializer');
    this.service = new Service(options.serializer, options);
  }

  head(request: PlatformRequest): Head {
    return headOf(rawOf(request));
  }

  view(request: PlatformRequest, { view }: Use): EncodeOptions['view'] {
    return typeof view === 'function' ? view(request as never) : view;
  }

  /** The paths of the route, and those that the request adds. */
  expand(request: PlatformRequest, use: Use): string[] {
    const { type, expand = [], allow, maxDepth } = use;
    const rules = allow && { type, allow, maxDepth, view: this.view(request, use) };
    const asked = rules ? readExpand(this.service, this.head(request), rules) : [];
    return [...new Set([...expand, ...asked])];
  }

  async query(request: PlatformRequest, use: Use): Promise<unknown> {
    return readQuery(this.service, this.head(request), await this.#reading(request, use));
  }

  async body(request: PlatformRequest, use: Use, into?: object): Promise<unknown> {
    const raw = rawOf(request);
    // The limit is stated, since no more than that has been kept of the body.
    const own = { into, checkAccept: false, bodyLimit: this.service.limit() };
    const options = { ...(await this.#reading(request, use)), ...own };
    return readMessage(this.service, raw, ...bodyOf(raw, request), options);
  }

  async #reading(request: PlatformRequest, use: Use): Promise<object> {
    const { context: given } = this.options;
    const context: unknown = typeof given === 'function' ? await given(request as never) : given;
    return { type: use.type, view: this.view(request, use), context };
  }
}

/** Throws an `HttpError` as an exception that any filter of Nest's understands, and another as it is. */
export function rethrow(error: unknown): never {
  throw error instanceof HttpError
    ? new HttpException(error.problem, error.status, { cause: error })
    : error;
}
