import { isObject } from '../../shapes/keys.js';

/** Whether a container of wire data nests more than `levels` deep. */
export function isDeeper(root: unknown, levels: number): boolean {
  const path: Iterator<unknown>[] = [[root].values()];
  while (path.length) {
    const next = path[path.length - 1].next();
    if (next.done) path.pop();
    else if (isObject(next.value)) {
      if (path.length > levels) return true;
      const children: unknown[] = Array.isArray(next.value)
        ? next.value
        : Object.values(next.value);
      path.push(children.values());
    }
  }
  return false;
}
