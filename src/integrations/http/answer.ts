import type { Bytes } from '../bytes.js';

/** A response, before a framework has it. */
export interface Answer {
  readonly status: number;
  readonly headers: Headers;
  readonly body?: Bytes;
  /** Set if it is a problem document, in place of the value that the handler meant to send. */
  readonly isProblem?: boolean;
}

/** An answer whose text was chosen by the Accept header. It takes `headers` over. */
export function negotiated(
  status: number,
  headers: Headers,
  mediaType: string,
  text: string,
): Answer {
  const body = new TextEncoder().encode(text);
  headers.set('content-type', `${mediaType}; charset=utf-8`);
  headers.set('content-length', String(body.length));
  headers.set('vary', joinVary(headers.get('vary'), 'Accept'));
  return { status, headers, body };
}

/** One Vary header with each name of the given ones, once. */
export function joinVary(...values: readonly (string | null | undefined)[]): string {
  const names = values.flatMap((value) => value?.match(/[^\s,]+/g) ?? []);
  if (names.includes('*')) return '*';
  const lower = names.map((name) => name.toLowerCase());
  return names.filter((_, index) => lower.indexOf(lower[index]) === index).join(', ');
}

/** A Fetch Response. That to a HEAD request has the headers alone. */
export function toResponse({ status, headers, body }: Answer, method: string): Response {
  return new Response(method === 'HEAD' ? null : body, { status, headers: new Headers(headers) });
}
