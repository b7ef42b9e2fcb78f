import { SchemaError } from '../../../index.js';
import { isPortableName } from '../../../formats/xml/characters.js';
import { XML, XMLNS, XSI } from '../../../formats/xml/namespaces.js';
import { XS } from './schema-types.js';

/** The user's prefixes, each with its URI. `''` is the default namespace. */
export type Prefixes = Readonly<Record<string, string>>;

/** Refuses prefixes that XML does not allow. */
export function checkPrefixes(format: string, prefixes: Prefixes = {}): void {
  for (const [prefix, uri] of Object.entries(prefixes)) {
    const valid = typeof uri === 'string' && uri.trim() && uri !== XML && uri !== XMLNS;
    if (!valid || (prefix && (!isPortableName(prefix) || /^xml(ns)?$/.test(prefix))))
      throw new SchemaError(
        `${format} cannot bind the prefix "${prefix}" to "${uri}". prefixes maps each prefix to its URI.`,
      );
  }
}

/** The usual prefix of a namespace, or else a numbered one. */
export function usualPrefix(uri: string, number: number): string {
  return uri === XSI ? 'xsi' : uri === XS ? 'xs' : `ns${number}`;
}
