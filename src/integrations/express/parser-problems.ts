import type { IncomingMessage } from 'node:http';
import type { Problem } from '../http/problem.js';

/** By the `type` of body-parser's errors. Their own messages quote the input. */
const PARSER_PROBLEMS = new Map<unknown, Problem>([
  ['entity.parse.failed', { status: 400, detail: 'The body is malformed' }],
  ['entity.too.large', { status: 413, detail: 'The body is too large' }],
  ['request.aborted', { status: 400, detail: 'The body broke off before its end' }],
  ['request.size.invalid', { status: 400, detail: 'The body does not match its Content-Length' }],
  ['querystring.parse.rangeError', { status: 400, detail: 'The body is nested too deeply' }],
  ['parameters.too.many', { status: 413, detail: 'The body has too many parameters' }],
  ['charset.unsupported', { status: 415, detail: 'The charset is not supported' }],
  ['encoding.unsupported', { status: 415, detail: 'The Content-Encoding is not supported' }],
]);

/** The problem behind an error of Express's own body parsers, if it is one. */
export function parserProblem(error: unknown, { headers }: IncomingMessage): Problem | undefined {
  const { type, status, code } = (error ?? {}) as Record<string, unknown>;
  // An error of zlib, Brotli or Zstandard is passed on with no `type`. Only the status is the parser's.
  const undecodable =
    status === 400 && headers['content-encoding'] && /^(Z_|ERR__ERROR_|ZSTD_)/.test(String(code));
  return undecodable
    ? { status: 400, detail: 'The body does not match its Content-Encoding' }
    : PARSER_PROBLEMS.get(type);
}
