import type { IncomingMessage, ServerResponse } from 'node:http';
import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException } from '@nestjs/common';
import { BaseExceptionFilter, type HttpAdapterHost } from '@nestjs/core';
import { parserProblem } from '../express/parser-problems.js';
import { send as end } from '../express/send.js';
import { type AnyReply, send } from '../fastify/reply.js';
import { HttpError } from '../http/http-error.js';
import type { Problem } from '../http/problem.js';
import { type Exchanges, type PlatformRequest, rawOf } from './exchange.js';

/** Sends our refusals, and Nest's own exceptions, as problem documents. */
export class ProblemFilter implements ExceptionFilter {
  constructor(
    readonly exchanges: Exchanges,
    readonly adapters: HttpAdapterHost,
  ) {}

  catch(exception: HttpException | HttpError, host: ArgumentsHost): void {
    if (host.getType() !== 'http') throw exception;
    const http = host.switchToHttp();
    const response = http.getResponse<ServerResponse | AnyReply>();
    const refusal = this.#refusal(exception, http.getRequest());
    const { httpAdapter } = this.adapters;
    if (!refusal || httpAdapter.isHeadersSent(response))
      new BaseExceptionFilter(httpAdapter).catch(exception, host);
    else if ('raw' in response) send(response, refusal.answer);
    else end(response, refusal.answer);
  }

  #refusal(exception: HttpException | HttpError, request: PlatformRequest): HttpError | undefined {
    const { exchanges } = this;
    if (exception instanceof HttpError) return exception;
    if (exception.cause instanceof HttpError) return exception.cause;
    if (exchanges.options.problems === false) return undefined;
    const problem =
      parserProblem(exception.cause, rawOf(request) as IncomingMessage) ?? problemOf(exception);
    return problem && exchanges.service.error(exchanges.head(request), problem);
  }
}
Catch(HttpException, HttpError)(ProblemFilter);

/** An exception that was given a body of its own is meant to send that. */
function problemOf(exception: HttpException): Problem | undefined {
  const body = exception.getResponse();
  const given = typeof body === 'string' ? { message: body } : body;
  const isUsual = Object.keys(given).every((key) => /^(statusCode|message|error)$/.test(key));
  const lines: unknown[] = [(given as { message?: unknown }).message].flat();
  if (!isUsual || lines.some((line) => typeof line !== 'string')) return undefined;
  return { status: exception.getStatus(), detail: lines.join('; ') };
}
