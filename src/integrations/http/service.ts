import {
  type DecodeError,
  EncodeError,
  type EncodeOptions,
  type Format,
  jsonFormat,
  SchemaError,
  type Serializer,
} from '../../index.js';
import { type Answer, joinVary, negotiated } from './answer.js';
import { cappedLimit } from './body.js';
import { HttpError } from './http-error.js';
import { answerFormats, essenceOf, negotiate } from './negotiate.js';
import type { HttpOptions, RespondOptions } from './options.js';
import { queryOf } from './query/pairs.js';
import { completed, type Problem, publicIssues, writeProblem } from './problem.js';

/** A request's method, URL and headers, whichever framework it came from. */
export interface Head {
  readonly method: string;
  /** The whole URL, or its path and query. */
  readonly url: string;
  header(name: string): string | undefined;
}

/** The settings and the answers that every framework shares. */
export class Service {
  readonly formats: readonly Format[];
  /** The formats' media types, as a header lists them. */
  readonly mediaTypes: string;

  constructor(
    readonly serializer: Serializer,
    readonly options: HttpOptions,
  ) {
    this.formats = [...(options.formats ?? [jsonFormat])];
    if (!this.formats.length) throw new SchemaError('formats needs at least one format');
    this.mediaTypes = this.formats.map(essenceOf).join(', ');
    // So that a bad limit fails at start-up, not on the first request.
    this.limit();
  }

  limit(bytes = this.options.bodyLimit ?? 2 ** 20): number {
    return cappedLimit(bytes, this.serializer.limits.maxSize);
  }

  error(
    head: Head,
    given: Problem,
    more: ErrorOptions & { headers?: HeadersInit } = {},
  ): HttpError {
    const problem = completed(given);
    const answer = writeProblem(problem, this.formats, head.header('accept'), more.headers);
    return new HttpError(problem, answer, head.method, more);
  }

  /** The answer to input that is not of its type. */
  refusal(head: Head, cause: DecodeError, status = 400): HttpError {
    const issues = publicIssues(cause.issues, this.options.explain);
    const more = issues.length > 1 ? ` (and ${issues.length - 1} more)` : '';
    return this.error(head, { status, detail: issues[0]?.message + more, issues }, { cause });
  }

  notAcceptable(head: Head): HttpError {
    const offered = answerFormats(this.formats).map(essenceOf).join(', ');
    return this.error(head, { status: 406, detail: `Accept one of: ${offered}` });
  }

  /** The answer that carries a value, or else the problem that keeps it from being sent. */
  answer(
    head: Head,
    value: unknown,
    { status = 200, headers: given, ...encoding }: RespondOptions,
    log: (error: EncodeError) => void = console.error,
  ): Answer {
    const headers = new Headers(given);
    // A 304 must repeat the Vary of the response that it stands for.
    if (status === 304) headers.set('vary', joinVary(headers.get('vary'), 'Accept'));
    if ([204, 205, 304].includes(status)) return { status, headers };
    try {
      const { mediaType, text } = this.encode(head, value, encoding, log);
      return negotiated(status, headers, mediaType, text);
    } catch (error) {
      if (error instanceof HttpError) return error.answer;
      throw error;
    }
  }

  /** A value in the format that a request prefers. Throws an `HttpError` if it cannot be sent. */
  encode(
    head: Head,
    value: unknown,
    options: EncodeOptions,
    log: (error: EncodeError) => void,
  ): { readonly mediaType: string; readonly text: string } {
    const offer = negotiate(this.formats, head.header('accept'));
    if (!offer) throw this.notAcceptable(head);
    const asked = !!options.expand?.length && new URLSearchParams(queryOf(head.url)).has('expand');
    const maxSize = options.maxSize ?? (asked ? (this.options.expandLimit ?? 2 ** 23) : undefined);
    try {
      const { format, mediaType } = offer;
      return { mediaType, text: this.serializer.encode(value, { ...options, maxSize, format }) };
    } catch (cause) {
      if (!(cause instanceof EncodeError)) throw cause;
      if (asked && cause.issues[0].code === 'too_large') {
        const message = `Expected an expansion of at most ${maxSize} bytes at $.expand`;
        const issues = [{ code: 'too_large', path: '$.expand', message }];
        throw this.error(head, { status: 400, detail: message, issues }, { cause });
      }
      (this.options.onEncodeError ?? log)(cause);
      throw this.error(head, { status: 500 }, { cause });
    }
  }
}
