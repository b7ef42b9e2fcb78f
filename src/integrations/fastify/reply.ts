import type { Answer } from '../http/answer.js';
import { mergedHeaders, type NodeRequest, staleHeaders } from '../http/node.js';

/** What is used of a `FastifyReply`, whatever its server and its route's types. */
export interface AnyReply {
  readonly raw: { removeHeader(name: string): void };
  readonly request: { readonly raw: NodeRequest };
  readonly log: { error(details: object, message: string): void };
  readonly statusCode: number;
  getHeader(name: string): number | string | string[] | undefined;
  removeHeader(name: string): unknown;
  header(name: string, value: unknown): unknown;
  code(status: number): unknown;
  send(...payload: unknown[]): unknown;
}

/** Sends an answer. */
export function send<R extends AnyReply>(reply: R, answer: Answer): R {
  for (const name of staleHeaders(answer, (each) => reply.getHeader(each))) {
    reply.removeHeader(name);
    // It may have been set on Node's own response.
    reply.raw.removeHeader(name);
  }
  for (const [name, value] of mergedHeaders(answer, (each) => reply.getHeader(each))) {
    // Fastify appends cookies, and the earlier ones are in `value` already.
    reply.removeHeader(name);
    reply.header(name, value);
  }
  reply.code(answer.status);
  reply.send(answer.body);
  return reply;
}
