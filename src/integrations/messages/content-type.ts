import { quote } from '../../formats/index.js';
import type { Format } from '../../index.js';
import { parseMediaType, syntaxOf } from '../media-type.js';
import { headerError } from './headers.js';

/** A media type without its parameters, in lower case. Text that is none is left for a message. */
export function essenceOf(contentType: string): string {
  return parseMediaType(contentType)?.essence ?? contentType;
}

/** How to read a body. With no content type it is in the first format. Throws `DecodeError`. */
export function chooseFormat(
  formats: readonly Format[],
  contentType: string | undefined,
): { format: Format; encoding?: string } {
  if (!contentType) return { format: formats[0] };
  const essence = essenceOf(contentType);
  const named = (type: string): Format | undefined =>
    formats.find(({ mediaType }) => essenceOf(mediaType) === type);
  const format = named(essence) ?? named(syntaxOf(essence));
  if (!format) {
    const known = formats.map(({ mediaType }) => mediaType).join(' or ');
    const message = `Expected the content type ${known}, got ${quote(essence)}. Add its format to "formats".`;
    throw headerError('invalid_value', message);
  }
  return { format, encoding: parseMediaType(contentType)?.parameters.get('charset') };
}
