export { type Client, type ClientOptions, createClient, ResponseError } from './client.js';
export { createHttp, type Http } from './fetch.js';
export { HttpError } from './http-error.js';
export type {
  ExpandOptions,
  HttpOptions,
  QueryOptions,
  ReadOptions,
  RespondOptions,
} from './options.js';
export type { RequestCalls } from './requests.js';
export { queryString } from './query/format.js';
export type { Problem, ProblemIssue, ReceivedProblem } from './problem.js';
export type { CallOptions, Received } from './client.js';
