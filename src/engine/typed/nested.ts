import { clip, DecodeError, EncodeError, type Issue } from '../../errors.js';
import type { Walk } from '../walk.js';

/** Takes over the issues of an `encode` or a `decode` that a user's function has called. */
export function takeIssues(walk: Walk, error: unknown): boolean {
  const issues = error instanceof DecodeError || error instanceof EncodeError ? error.issues : [];
  for (const issue of issues) walk.record((path) => rebase(issue, path));
  return issues.length > 0;
}

/** An issue of a nested call, moved under the value that made the call. */
function rebase(issue: Issue, root: string): Issue {
  const path = root + issue.path.slice(1);
  const [before, after] = [issue.path, path].map((each) => ` at ${clip(each, 200)}`);
  const message = issue.message.includes(before)
    ? issue.message.replace(before, () => after)
    : issue.message + after;
  return { ...issue, path, message };
}
