import type { ServerResponse } from 'node:http';
import type { Answer } from '../http/answer.js';
import { mergedHeaders, staleHeaders } from '../http/node.js';

/** Ends one of Node's responses with an answer. */
export function send(response: ServerResponse, answer: Answer): void {
  response.statusCode = answer.status;
  for (const name of staleHeaders(answer, (each) => response.getHeader(each))) {
    response.removeHeader(name);
  }
  for (const [name, value] of mergedHeaders(answer, (each) => response.getHeader(each))) {
    response.setHeader(name, value);
  }
  response.end(response.req.method === 'HEAD' ? undefined : answer.body);
}
