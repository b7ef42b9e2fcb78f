import { quote } from '../../../formats/index.js';
import { DecodeError, SchemaError, type Serializer } from '../../../index.js';
import type { ExpandOptions, QueryOptions } from '../options.js';
import type { Head, Service } from '../service.js';
import { queryString } from './format.js';
import { queryOf } from './pairs.js';

/** Reads a request's query string, or rejects with an `HttpError`. */
export async function readQuery(
  service: Service,
  head: Head,
  options: QueryOptions,
): Promise<unknown> {
  const { serializer } = service;
  const { shape } = options.type ? serializer.describe(options.type, options) : {};
  // A type that refuses unknown keys would refuse the one that `expand` answers for.
  const isOthers =
    shape?.kind === 'struct' && !shape.rest && !shape.fields.some(({ name }) => name === 'expand');
  const query = queryOf(head.url).replace(/(^|&)expand=[^&]*/g, (pair) => (isOthers ? '' : pair));
  try {
    return await serializer.decodeAsync(query, { ...options, format: queryString });
  } catch (error) {
    throw error instanceof DecodeError ? service.refusal(head, error) : error;
  }
}

/** The paths of a request's `expand`, whether it repeats the key or has commas. */
export function askedPaths({ url }: Head): string[] {
  const values = new URLSearchParams(queryOf(url)).getAll('expand');
  return [...new Set(values.flatMap((value) => value.split(',')))].filter(Boolean).sort();
}

/** The paths that a request asks for. Throws an `HttpError` if one of them is not allowed. */
export function readExpand(service: Service, head: Head, options: ExpandOptions): string[] {
  const asked = askedPaths(head);
  const choices = allowedPaths(service.serializer, options);
  const refused = asked.find((path) => !choices.includes(path));
  if (refused === undefined) return asked;
  const expected = choices.length ? `one of ${choices.map(quote).join(', ')}` : 'nothing';
  const message = `Expected ${expected}, got ${quote(refused)} at $.expand`;
  const issues = [{ code: 'invalid_value', path: '$.expand', message }];
  throw service.error(head, { status: 400, detail: message, issues });
}

/** Each allowed path, and each relation on the way to one, as deep as they may go. */
export function allowedPaths(serializer: Serializer, options: ExpandOptions): string[] {
  const { type, view, allow, maxDepth = Infinity } = options;
  if (!Array.isArray(allow)) throw new SchemaError('allow takes an array of paths');
  serializer.describe(type, { view, expand: allow });
  const leading = allow.flatMap((path: string) =>
    path.split('.').map((_, index, steps) => steps.slice(0, index + 1)),
  );
  const paths = leading.filter(({ length }) => length <= maxDepth).map((steps) => steps.join('.'));
  return [...new Set(paths)].filter((path) => {
    try {
      return serializer.describe(type, { view, expand: [path] });
    } catch (error) {
      if (error instanceof SchemaError) return false;
      throw error;
    }
  });
}
