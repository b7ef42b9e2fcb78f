import type { Bytes } from '../bytes.js';

import { SchemaError } from '../../index.js';

/** A body limit that is valid, and no higher than what the serializer reads. */
export function cappedLimit(limit: number, maxSize: number): number {
  if (typeof limit !== 'number' || !(limit >= 0)) {
    throw new SchemaError('bodyLimit is a number of bytes, such as 1_000_000');
  }
  return Math.min(limit, maxSize);
}

/** Joins chunks. As soon as they pass `limit` bytes, it stops reading and returns nothing. */
export async function collect(
  chunks: AsyncIterable<Uint8Array>,
  limit: number,
): Promise<Bytes | undefined> {
  // A list of the chunks would cost a hundred times the limit if each were one byte long.
  let buffer = new Uint8Array(0);
  let size = 0;
  for await (const chunk of chunks) {
    const end = size + chunk.length;
    if (end > limit) return undefined;
    if (end > buffer.length) {
      const larger = new Uint8Array(Math.min(limit, Math.max(end, 2 * buffer.length)));
      larger.set(buffer);
      buffer = larger;
    }
    buffer.set(chunk, size);
    size = end;
  }
  return buffer.subarray(0, size);
}

/**
 * How long a client may go on sending a body that has been refused. To close at once would reset the
 * connection, and could lose the answer; to stop reading would stall the next request on it.
 */
export const LINGER_MS = 5_000;

/**
 * The chunks of a stream, which not every host can iterate. If they are not all taken it is cancelled:
 * at once, or with `linger`, after what is left of it has been discarded in the background.
 */
export async function* chunksOf(
  stream: ReadableStream<Uint8Array> | null,
  linger = false,
): AsyncGenerator<Uint8Array> {
  if (!stream) return;
  const reader = stream.getReader();
  try {
    for (let next; !(next = await reader.read()).done;) yield next.value;
  } finally {
    // Not awaited: for a cloned request it settles only once the other copy is cancelled too.
    (linger ? discardRest(reader) : reader.cancel()).catch(() => {});
  }
}

async function discardRest(reader: ReadableStreamDefaultReader<Uint8Array>): Promise<void> {
  // Bytes count too, since a stream that never waits would keep the timer from firing.
  let allowance = 2 ** 26;
  const timer = setTimeout(() => void reader.cancel().catch(() => {}), LINGER_MS);
  try {
    for (let next; allowance > 0 && !(next = await reader.read()).done;)
      allowance -= next.value.length;
    await reader.cancel();
  } finally {
    clearTimeout(timer);
  }
}

/** The chunks that compressed bytes expand to. */
export function inflate(bytes: Bytes, coding: 'gzip' | 'deflate'): AsyncIterable<Uint8Array> {
  return chunksOf(new Blob([bytes]).stream().pipeThrough(new DecompressionStream(coding)));
}
