import { formatPath } from '../../formats/index.js';
import { DecodeError, type Issue, type IssueCode } from '../../index.js';

/** Where a node of the document is. */
export interface Place {
  readonly parent?: Place;
  /** The object or array of the document that has it under `key`. */
  readonly holder?: object;
  readonly key?: string | number;
  readonly depth: number;
}

export function below(parent: Place, holder: object, key: string | number): Place {
  return { parent, holder, key, depth: parent.depth + 1 };
}

export function pathOf(place: Place): string {
  const keys = [];
  for (let at = place; at.parent; at = at.parent) keys.push(at.key!);
  return formatPath(keys.reverse());
}

export function issueAt(code: IssueCode, reason: string, place: Place, fix?: string): Issue {
  const path = pathOf(place);
  return { code, path, message: `${reason} at ${path}${fix ? `. ${fix}` : ''}` };
}

export function refuse(code: IssueCode, reason: string, place: Place, fix?: string): never {
  throw new DecodeError([issueAt(code, reason, place, fix)]);
}
