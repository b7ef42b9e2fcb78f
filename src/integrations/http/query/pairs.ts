import { errorAt } from '../../../formats/index.js';

/** A key and a value, no longer percent-encoded. */
export type Pair = readonly [key: string, text: string];

/** The pairs of a query string. Unlike `URLSearchParams`, it refuses what is not UTF-8. */
export function parsePairs(query: string, most: number): Pair[] {
  const pairs: Pair[] = [];
  for (const { 0: pair, index } of query.matchAll(/[^&]+/g)) {
    if (pairs.length >= most)
      throw errorAt(query, index, `Expected at most ${most} values`, 'too_large');
    const [key, text = ''] = pair.slice(+(!index && pair[0] === '?')).split(/=(.*)/s);
    try {
      pairs.push([unescape(key), unescape(text)]);
    } catch {
      throw errorAt(query, index, 'Expected percent-encoded UTF-8');
    }
  }
  return pairs.filter(([key, text]) => key || text);
}

function unescape(text: string): string {
  return decodeURIComponent(text.replaceAll('+', ' '));
}

/** A query string, without its question mark. */
export function printPairs(pairs: readonly Pair[]): string {
  return new URLSearchParams(pairs as unknown as string[][]).toString();
}

/** The query string of a URL, or of a request's path. */
export function queryOf(url: string): string {
  return /^[^?#]*\?([^#]*)/.exec(url)?.[1] ?? '';
}
