import {
  createParamDecorator,
  type ExecutionContext,
  Inject,
  type PipeTransform,
} from '@nestjs/common';
import { SchemaError, type SomeType } from '../../index.js';
import { Exchanges, type PlatformRequest, rethrow } from './exchange.js';
import { type Route, type RouteOptions, routeOf, type Use } from './routes.js';

/** Applies the body of a PATCH to an object, wholly or not at all, and resolves to that object. */
export type ApplyPatch<T> = (target: T) => Promise<T>;

type Take = (exchanges: Exchanges, request: PlatformRequest, route: Route) => unknown;

/** Gives a parameter the body, read as a type. */
export function DecodeBody(type: SomeType, options?: RouteOptions): ParameterDecorator {
  const use = { ...options, type };
  return noting('body', use, (exchanges, request) => exchanges.body(request, use));
}

/** Gives a parameter an `ApplyPatch`, to call with the object that the body is to change. */
export function DecodePatch(type: SomeType, options?: RouteOptions): ParameterDecorator {
  const use = { ...options, type };
  return noting('patch', use, (exchanges, request): ApplyPatch<object> => {
    return (target) => {
      if (!target) throw new SchemaError('A PATCH needs the object to change');
      return exchanges.body(request, use, target).catch(rethrow) as Promise<object>;
    };
  });
}

/** Gives a parameter the query string, read as a type. */
export function DecodeQuery(type: SomeType, options?: RouteOptions): ParameterDecorator {
  const use = { ...options, type };
  return noting('query', use, (exchanges, request) => exchanges.query(request, use));
}

/** Gives a parameter the paths that the method's `@Encode` will expand, so that it can load them. */
export function Expand(): ParameterDecorator {
  return parameter((exchanges, request, { response }) => {
    if (!response) throw new SchemaError('@Expand needs @Encode on its method');
    return exchanges.expand(request, response);
  });
}

function noting(part: keyof Route, use: Use, take: Take): ParameterDecorator {
  return (target, key, index) => {
    routeOf(Reflect.get(target, key!) as object)[part] = use;
    parameter(take)(target, key, index);
  };
}

/** The factory of a parameter gets nothing injected, so it leaves its work to a pipe. */
function parameter(take: Take): ParameterDecorator {
  const factory = (_: unknown, context: ExecutionContext) => (exchanges: Exchanges) =>
    take(exchanges, context.switchToHttp().getRequest(), routeOf(context.getHandler()));
  return createParamDecorator(factory)(undefined, KnotworkPipe);
}

class KnotworkPipe implements PipeTransform {
  constructor(readonly exchanges: Exchanges) {}

  async transform(take: (exchanges: Exchanges) => unknown): Promise<unknown> {
    try {
      return await take(this.exchanges);
    } catch (error) {
      return rethrow(error);
    }
  }
}
Inject(Exchanges)(KnotworkPipe, undefined, 0);
