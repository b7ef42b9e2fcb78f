import {
  type CallHandler,
  type ExecutionContext,
  Inject,
  Logger,
  type NestInterceptor,
  UseInterceptors,
} from '@nestjs/common';
import { map, type Observable } from 'rxjs';
import type { SomeType } from '../../index.js';
import { joinVary } from '../http/answer.js';
import { negotiate } from '../http/negotiate.js';
import { Exchanges, type PlatformRequest, rethrow } from './exchange.js';
import { type EncodeRouteOptions, routeOf } from './routes.js';

/** What the responses of Express and of Fastify have in common. */
interface PlatformResponse {
  readonly statusCode: number;
  getHeader(name: string): unknown;
  header(name: string, value: string): unknown;
}

/** Writes what a method returns as a type, in the format that the request prefers. */
export function Encode(type: SomeType, options: EncodeRouteOptions = {}): MethodDecorator {
  return (target, key, descriptor) => {
    routeOf(descriptor.value as object).response = { ...options, type };
    // Without the module, the application then fails to start, rather than send the value as it is.
    UseInterceptors(KnotworkInterceptor)(target, key, descriptor);
  };
}

class KnotworkInterceptor implements NestInterceptor {
  readonly #logger = new Logger('Knotwork');

  constructor(readonly exchanges: Exchanges) {}

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const { exchanges } = this;
    const { service, options } = exchanges;
    const http = context.switchToHttp();
    const request = http.getRequest<PlatformRequest>();
    const response = http.getResponse<PlatformResponse>();
    const use = routeOf(context.getHandler()).response!;
    const head = exchanges.head(request);

    // A request that cannot be answered is refused before it has any effect.
    const expand = answering(() => {
      if (!negotiate(service.formats, head.header('accept'))) throw service.notAcceptable(head);
      return exchanges.expand(request, use);
    });
    const write = (value: unknown): string | undefined => {
      response.header(
        'vary',
        joinVary(String((response.getHeader('vary') as string) ?? ''), 'Accept'),
      );
      if ([204, 205, 304].includes(response.statusCode)) return undefined;
      const { type, pretty, references = options.references ?? 'none' } = use;
      const call = { type, pretty, references, expand, view: exchanges.view(request, use) };
      const log = (error: Error): void => this.#logger.error(error.message, error.stack);
      const { mediaType, text } = service.encode(head, value, call, log);
      response.header('content-type', `${mediaType}; charset=utf-8`);
      return text;
    };
    return next.handle().pipe(map((value) => answering(() => write(value))));
  }
}
Inject(Exchanges)(KnotworkInterceptor, undefined, 0);

function answering<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    return rethrow(error);
  }
}
