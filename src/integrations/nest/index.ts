export { type ApplyPatch, DecodeBody, DecodePatch, DecodeQuery, Expand } from './parameters.js';
export { Encode } from './encode.js';
export { type KnotworkAsyncOptions, KnotworkModule } from './module.js';
export type { KnotworkOptions } from './exchange.js';
export type { EncodeRouteOptions, RouteOptions } from './routes.js';
export { completeDocument } from './swagger.js';
