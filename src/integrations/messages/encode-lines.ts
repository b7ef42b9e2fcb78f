import {
  type Given,
  type AnyCodec,
  EncodeError,
  type EncodeOptions,
  type Format,
  jsonFormat,
  type Serializer,
  type SomeType,
} from '../../index.js';
import type { Bytes } from '../bytes.js';
import { itemsOf, type Source } from './source.js';
import { syntaxOf } from '../media-type.js';
import { essenceOf } from './content-type.js';
import { atLine } from './line-issues.js';

const utf8 = /* @__PURE__ */ new TextEncoder();

/** XML in which `&#10;` would not stand for a line feed: in a tag, CDATA or outside the root. */
const BREAK_IN_MARKUP = /^[^<]|<[!?]|<[^<>]*\n|[^>]$/;

/**
 * Writes each value as one line of UTF-8. A value is taken only when the stream is read. One that
 * cannot be written closes the source, and fails the stream with an `EncodeError` that has its line.
 */
export function encodeLines<X extends SomeType = AnyCodec>(
  serializer: Serializer,
  values: Source<Given<X>>,
  options: Omit<EncodeOptions<X>, 'pretty'> = {},
): ReadableStream<Bytes> {
  const { format = jsonFormat } = options;
  const call = { ...options, pretty: false };
  const items = itemsOf(values);
  let line = 0;
  return new ReadableStream(
    {
      async pull(controller) {
        const next = await items.next();
        if (next.done) return controller.close();
        line++;
        try {
          const text = onOneLine(serializer.encode<X>(next.value, call), format);
          controller.enqueue(utf8.encode(`${text}\n`));
        } catch (error) {
          await items.return();
          throw error instanceof EncodeError ? new EncodeError(atLine(error.issues, line)) : error;
        }
      },
      async cancel() {
        await items.return();
      },
    },
    { highWaterMark: 0 },
  );
}

function onOneLine(text: string, { mediaType }: Format): string {
  const escapable =
    text.includes('\n') &&
    syntaxOf(essenceOf(mediaType)) === 'application/xml' &&
    !BREAK_IN_MARKUP.test(text);
  const line = escapable ? text.replaceAll('\n', '&#10;') : text;
  if (!/[\r\n]/.test(line) && /[^ \t]/.test(line)) return line;
  const message = `Expected ${mediaType} on one line that is not blank at $. Use another format.`;
  throw new EncodeError([{ code: 'unsupported_value', path: '$', message }]);
}
