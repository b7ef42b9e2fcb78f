import type { Source } from './engine/source.js';
import { addOrphan } from './engine/definitions.js';
import { encodeGraph } from './engine/encode.js';
import type { Linker } from './engine/link.js';
import { DecodeError, documentIssue, EncodeError, SchemaError, withinHost } from './errors.js';
import type { Format } from './formats/format.js';
import { jsonFormat } from './formats/json/format.js';
import { bytesOf, decodeText, type Input, isLongerThan } from './formats/text.js';
import { exceeded, type Limits } from './limits.js';
import type { DecodeOptions, DecodeResult, EncodeOptions } from './options.js';
import type { Shape } from './shapes/shape.js';

/* Joins the engine and a format for one call, of a serializer or of a function that needs none. */

/** Writes a value as text. */
export function writeText(
  linker: Linker,
  shape: Shape,
  value: unknown,
  options: EncodeOptions,
): string {
  const { pretty = false } = options;
  const {
    schema: { named, subtype, registered },
    limits,
  } = linker;
  const format = formatOf(options);
  const text = withinHost(EncodeError, () => {
    const { wire, irregular } = encodeGraph(value, shape, linker, options, format);
    return format.write(wire, { shape, named, subtype, registered, limits, pretty, irregular });
  });
  assertSize(text, limits, EncodeError);
  return text;
}

/** Writes a value as plain JSON data. */
export function writeWire(
  linker: Linker,
  shape: Shape,
  value: unknown,
  options: EncodeOptions,
): unknown {
  return withinHost(EncodeError, () => encodeGraph(value, shape, linker, options).wire);
}

/** Text or bytes, as the source of a document. */
export function textSource(linker: Linker, input: Input, options: DecodeOptions): Source {
  const format = formatOf(options);
  const {
    schema: { named, subtype, registered },
    limits,
  } = linker;
  const read: Source['read'] = (shape, orphans) => {
    const data = typeof input === 'string' ? input : bytesOf(input);
    assertSize(data, limits, DecodeError);
    const text = typeof data === 'string' ? data : decodeText(data, format, options.encoding);
    return format.read(text.charCodeAt(0) === 0xfeff ? text.slice(1) : text, {
      shape,
      named,
      subtype,
      registered,
      limits,
      defer: (id, type, read) => addOrphan(orphans, id, { type, read }),
    });
  };
  return { read, rounds: true, fresh: format === jsonFormat };
}

/** Turns a `DecodeError` into a result. Any other error is a mistake of the program, and is thrown. */
export function safely<T>(decode: () => T): DecodeResult<T> {
  try {
    return { ok: true, value: decode() };
  } catch (error) {
    if (error instanceof DecodeError) return { ok: false, error };
    throw error;
  }
}

function formatOf({ format = jsonFormat }: { readonly format?: Format }): Format {
  if (typeof format?.write === 'function') return format;
  throw new SchemaError(`format takes an object, such as xml from 'knotwork/xml'`);
}

function assertSize(
  data: string | Uint8Array,
  limits: Limits,
  Failure: typeof EncodeError | typeof DecodeError,
): void {
  const { maxSize } = limits;
  if (typeof data === 'string' ? isLongerThan(data, maxSize) : data.length > maxSize) {
    throw new Failure(documentIssue('too_large', exceeded(limits, 'maxSize').join(' at $. ')));
  }
}
