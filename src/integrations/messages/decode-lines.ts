import {
  type AnyCodec,
  DecodeError,
  type DecodeOptions,
  type Infer,
  SchemaError,
  type Serializer,
  type SomeType,
} from '../../index.js';
import { bytesOf, chunked, type TextSource } from './chunks.js';
import { atLine } from './line-issues.js';
import { consuming } from './source.js';
import { LineSplitter, type RawLine } from './split.js';

/** Options of `decodeLines` and `safeDecodeLines`. */
export interface DecodeLinesOptions<X extends SomeType = SomeType> extends Pick<
  DecodeOptions<X>,
  'type' | 'format' | 'view' | 'context'
> {
  /** The most bytes in a line. `limits.maxSize` by default, and never more. */
  readonly maxLineSize?: number;
}

/** What became of one line. Lines are counted from 1, blank ones included. */
export type LineResult<T> =
  | { readonly ok: true; readonly line: number; readonly value: T }
  | {
      readonly ok: false;
      readonly line: number;
      readonly error: DecodeError;
      /** The line, without its ending. */
      readonly bytes: Uint8Array;
      /** Whether the line was too long, so that `bytes` is only its start. */
      readonly truncated: boolean;
    };

/**
 * Reads one graph from each line, as fast as the values are taken. At a bad line it closes the
 * source and throws a `DecodeError` whose issues have that `line`.
 */
export function decodeLines<X extends SomeType = AnyCodec>(
  serializer: Serializer,
  source: TextSource,
  options: DecodeLinesOptions<X> = {},
): AsyncGenerator<Infer<X>, void> {
  return consuming(chunked(source), async function* (chunks) {
    for await (const result of resultsOf(serializer, chunks, options)) {
      if (!result.ok) throw result.error;
      yield result.value;
    }
  });
}

/** Like `decodeLines`, but gives a result for each line, and carries on past a bad one. */
export function safeDecodeLines<X extends SomeType = AnyCodec>(
  serializer: Serializer,
  source: TextSource,
  options: DecodeLinesOptions<X> = {},
): AsyncGenerator<LineResult<Infer<X>>, void> {
  return consuming(chunked(source), (chunks) => resultsOf(serializer, chunks, options));
}

async function* resultsOf<X extends SomeType>(
  serializer: Serializer,
  chunks: AsyncIterable<unknown>,
  options: DecodeLinesOptions<X>,
): AsyncGenerator<LineResult<Infer<X>>, void> {
  const { type, format, view, context, maxLineSize = Infinity } = options;
  if (!(maxLineSize >= 1)) throw new SchemaError('maxLineSize is a positive number of bytes');
  const limit = Math.floor(Math.min(maxLineSize, serializer.limits.maxSize));
  const setting = maxLineSize <= serializer.limits.maxSize ? 'maxLineSize' : 'limits.maxSize';
  const call = { type, format, view, context, encoding: 'UTF-8' };

  async function read({ line, bytes, truncated }: RawLine): Promise<LineResult<Infer<X>>> {
    try {
      if (isUtf16(bytes)) {
        const message = `Expected lines in UTF-8, got UTF-16 at $. Decode the stream to text first, as with a TextDecoderStream.`;
        throw new DecodeError([{ code: 'encoding', path: '$', message }]);
      }
      if (truncated) {
        const message = `Expected at most ${limit} bytes at $. The limit is ${setting}.`;
        throw new DecodeError([{ code: 'too_large', path: '$', message }]);
      }
      return { ok: true, line, value: await serializer.decodeAsync(bytes, call) };
    } catch (thrown) {
      if (!(thrown instanceof DecodeError)) throw thrown;
      const error = new DecodeError(atLine(thrown.issues, line));
      return { ok: false, line, error, bytes: bytes.slice(), truncated };
    }
  }

  const splitter = new LineSplitter(limit);
  for await (const chunk of bytesOf(chunks)) {
    for (const line of splitter.push(chunk)) yield await read(line);
  }
  for (const line of splitter.finish()) yield await read(line);
}

/** A line feed of UTF-16 is two bytes, so cutting at one of them leaves each later line out of step. */
function isUtf16([first, second]: Uint8Array): boolean {
  return first === 0 || second === 0 || (first | 1) + (second | 1) === 2 * 0xff;
}
