import { isObject } from './shapes/keys.js';

/**
 * tRPC's stream copies each plain result into an object with no prototype before a transformer sees
 * it. This undoes that, in the two forms of its chunks: a head of parts by index, and `[id, status, part]`.
 * A part is `[[result], ...promises]`.
 */
export function withPlainResults(chunk: unknown): unknown {
  if (Array.isArray(chunk)) {
    const [id, status, part] = chunk as unknown[];
    const streamed = chunk.length === 3 && typeof id === 'number' && typeof status === 'number';
    return streamed && holdsCopy(part) ? [id, status, plain(part)] : chunk;
  }
  const parts = isBare(chunk) ? Object.entries(chunk) : [];
  const isHead = parts.length && parts.every(([key, part]) => /^\d+$/.test(key) && isPart(part));
  if (!isHead) return chunk;
  return Object.fromEntries(
    parts.map(([key, part]) => [key, holdsCopy(part) ? plain(part) : part]),
  );
}

type Part = [[object], ...unknown[]];

function isBare(value: unknown): value is object {
  return isObject(value) && Object.getPrototypeOf(value) === null;
}

function isPart(value: unknown): value is Part {
  return Array.isArray(value) && Array.isArray(value[0]) && value[0].length <= 1;
}

function holdsCopy(value: unknown): value is Part {
  return isPart(value) && isBare(value[0][0]);
}

function plain([[result], ...promises]: Part): Part {
  return [[{ ...result }], ...promises];
}
