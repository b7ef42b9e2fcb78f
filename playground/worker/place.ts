import { isStackOverflow } from '#package/errors.js';
import type { Issue } from '#package/index.js';
import { keysOf } from '#package/integrations/validators/paths.js';
import type { PlacedIssue, Span } from '../protocol.js';
import { jsonOutline } from './json-outline.js';
import type { Outline } from './outline.js';
import { xmlOutline } from './xml-outline.js';

type Place = Span & { readonly exact: boolean };

const NOWHERE: Place = { start: 0, end: 0, exact: false };

/** Finds each issue in the text, by its line and column if it has them, and otherwise by its path. */
export function placeIssues(issues: readonly Issue[], text: string): PlacedIssue[] {
  const lineStarts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
  const outline = issues.some(({ line }) => line === undefined) ? outlineOf(text) : undefined;

  function placeOf(issue: Issue): Place {
    if (issue.line === undefined) return outline ? follow(outline, issue) : NOWHERE;
    const start = lineStarts[issue.line - 1] + (issue.column ?? 1) - 1;
    return { start, end: Math.min(start + 1, text.length), exact: true };
  }

  return issues.map((issue) => {
    const place = placeOf(issue);
    const line = lineStarts.findLastIndex((start) => start <= place.start) + 1;
    const column = place.start - lineStarts[line - 1] + 1;
    return { code: issue.code, message: issue.message, ...place, line, column };
  });
}

function outlineOf(text: string): Outline<unknown> | undefined {
  try {
    return /^\s*</.test(text) ? xmlOutline(text) : jsonOutline(text);
  } catch (error) {
    if (isStackOverflow(error)) return undefined;
    throw error;
  }
}

function follow<T>(outline: Outline<T>, issue: Issue): Place {
  // A very long path has lost its middle, so only its start can be followed.
  const [path, rest] = issue.path.split(/…(?=\.[\w$]|\[)/, 2);
  let value = outline.root;
  for (const key of keysOf({ ...issue, path })) {
    const next =
      outline.child(value, key) ?? outline.child(outline.definition(value) ?? value, key);
    if (!next) return { ...outline.span(value), exact: false };
    value = next;
  }
  // A fault in a definition that stands apart has the path of a reference to it.
  const inDefinition = issue.code === 'invalid_value' ? outline.definition(value) : undefined;
  return { ...outline.span(inDefinition ?? value), exact: rest === undefined };
}
