export { type Client, type ClientOptions, createClient, ResponseError } from './client.js';
export { createHttp, type Http } from './fetch.js';
export { HttpError } from './http-error.js';
export type { HttpOptions, ReadOptions, RespondOptions } from './options.js';
export type { Problem, ProblemIssue, ReceivedProblem } from './problem.js';
export type { CallOptions, Received } from './client.js';
