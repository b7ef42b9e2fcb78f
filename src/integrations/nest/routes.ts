import type { EncodeOptions, SomeType } from '../../index.js';

/** Options of every decorator. */
export interface RouteOptions {
  /** The view, or a function that picks it for each request. */
  readonly view?: EncodeOptions['view'] | ((request: never) => EncodeOptions['view']);
}

/** Options of `@Encode`. */
export interface EncodeRouteOptions
  extends RouteOptions, Pick<EncodeOptions, 'expand' | 'references' | 'pretty'> {
  /** The paths that a client may add with `?expand=`. */
  readonly allow?: readonly string[];
  /** The most steps that such a path may have. */
  readonly maxDepth?: number;
}

/** A type, and how a route uses it. */
export type Use = EncodeRouteOptions & { readonly type: SomeType };

/** What the decorators of one method say. */
export type Route = Partial<Record<'body' | 'patch' | 'query' | 'response', Use>>;

/** `@nestjs/swagger` copies this metadata of a method into its operation. */
const EXTENSIONS = 'swagger/apiExtension';

/** The key under which an operation holds its route, until `completeDocument` takes it. */
export const ROUTE = 'x-knotwork';

interface Metadata {
  getOwnMetadata(key: string, target: object): Record<string, unknown> | undefined;
  defineMetadata(key: string, value: unknown, target: object): void;
}

/** The route of a method. It is in a function, which no copy of the document takes apart or prints. */
export function routeOf(method: object): Route {
  const metadata = Reflect as unknown as Metadata;
  const extensions = metadata.getOwnMetadata(EXTENSIONS, method);
  if (extensions?.[ROUTE]) return (extensions[ROUTE] as () => Route)();
  const route: Route = {};
  metadata.defineMetadata(EXTENSIONS, { ...extensions, [ROUTE]: () => route }, method);
  return route;
}
