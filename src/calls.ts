import type { Target } from './codecs/registry/engines.js';
import { type Defer, type Source, wireSource } from './engine/read/source.js';
import { DecodeError, documentIssue, EncodeError, SchemaError, withinHost } from './errors.js';
import type { Format, ReadContext, WriteContext } from './formats/format.js';
import { jsonFormat } from './formats/json/format.js';
import { bytesOf, decodeText, type Input, isLongerThan, mayHaveTooMany } from './formats/text.js';
import { exceeded, type Limits, lowered } from './limits.js';
import type { DecodeOptions, DecodeResult, EncodeOptions } from './options.js';
import type { Shape } from './shapes/shape.js';

/* Joins the engine and a format for one call, of a serializer or of a function that needs none. */

/** Writes a value as text. */
export function writeText(target: Target, value: unknown, options: EncodeOptions): string {
  const { engine, shape } = target;
  const limits = lowered(engine.limits, options.maxSize);
  const format = formatOf(options);
  const text = withinHost(EncodeError, () => {
    const written = expanded(target, options);
    const compact = format === jsonFormat && !options.pretty;
    const printed = compact ? engine.print?.(value, written, options, limits) : undefined;
    if (printed !== undefined) return printed;
    const { wire, irregular } = engine.encode(value, written, options, format);
    return format.write(wire, contextOf(target, shape, options.pretty, irregular));
  });
  assertSize(text, limits, EncodeError);
  if (mayHaveTooMany(text, limits)) assertReadable(text, format, contextOf(target, shape));
  return text;
}

/** Writes a value as plain JSON data. */
export function writeWire(target: Target, value: unknown, options: EncodeOptions): unknown {
  const { engine, shape } = target;
  const dialect = dialectOf(options, 'toWire', 'encode');
  return withinHost(EncodeError, () => {
    const { wire, irregular } = engine.encode(value, expanded(target, options), options, dialect);
    return dialect ? dialect.writeData!(wire, contextOf(target, shape, false, irregular)) : wire;
  });
}

/** The shape that a call writes. A format needs only the declared one, since it takes either form of a relation. */
export function expanded(
  { engine: { schema }, shape }: Target,
  { expand }: Pick<EncodeOptions, 'expand'>,
): Shape {
  if (expand === undefined) return shape;
  if (!Array.isArray(expand) || expand.some((path) => typeof path !== 'string'))
    throw new SchemaError(`expand takes an array of paths, such as ['author.books']`);
  if (!expand.length) return shape;
  if (shape.kind === 'any') throw new SchemaError('expand needs the type of the value');
  return schema.expand!(shape, expand);
}

/** Text or bytes, as the source of a document. */
export function textSource(target: Target, input: Input, options: DecodeOptions): Source {
  const format = formatOf(options);
  const read: Source['read'] = (shape, defer) => {
    const data = typeof input === 'string' ? input : bytesOf(input);
    assertSize(data, target.engine.limits, DecodeError);
    const text = typeof data === 'string' ? data : decodeText(data, format, options.encoding);
    const content = text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
    return format.read(content, contextOf(target, shape, false, false, defer, options.merge));
  };
  assertMergeable(format, options);
  return { read, parsed: true, fresh: format === jsonFormat, takesValues: false, format };
}

/** Data that the caller has parsed or made, as the source of a document. */
export function dataSource(target: Target, data: unknown, options: DecodeOptions): Source {
  const format = dialectOf(options, 'fromWire', 'decode');
  assertMergeable(format ?? jsonFormat, options);
  const source = wireSource(data, target.shape.kind !== 'any');
  if (!format) return source;
  const read: Source['read'] = (shape, defer) =>
    format.readData!(data, contextOf(target, shape, false, false, defer, options.merge));
  return { ...source, read, format };
}

function ignore(): void {}

/** What a format is told, in either direction. */
function contextOf(
  { engine: { schema, limits } }: Target,
  shape: Shape,
  pretty = false,
  irregular = false,
  defer: Defer = ignore,
  merging = false,
): ReadContext & WriteContext {
  const { named, subtype, registered, digitsFor } = schema;
  return {
    shape,
    named,
    subtype,
    registered,
    digitsFor,
    limits,
    pretty,
    irregular,
    defer,
    merging,
  };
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

function assertMergeable({ mediaType }: Format, { merge, into }: DecodeOptions): void {
  if (merge && !(into && mediaType.includes('json')))
    throw new SchemaError('"merge" needs "into", and a JSON format');
}

function formatOf({ format = jsonFormat }: { readonly format?: Format }): Format {
  if (typeof format?.write === 'function') return format;
  throw new SchemaError(`format takes an object, such as xml from 'knotwork/xml'`);
}

/** The format of a call that has data in place of text, unless it is the native one. */
function dialectOf(options: EncodeOptions, call: string, forText: string): Format | undefined {
  const format = formatOf(options);
  if (format.read === jsonFormat.read) return undefined;
  if (format.readData && format.writeData) return format;
  throw new SchemaError(
    `${call} takes only a JSON format, such as jackson(). For this ${format.mediaType}, use ${forText}.`,
  );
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

/** Only a format can count the objects of its text. */
function assertReadable(text: string, format: Format, context: ReadContext): void {
  const result = safely(() => format.read(text, context));
  const issue = result.ok
    ? undefined
    : result.error.issues.find(({ code }) => code === 'too_large');
  if (issue) throw new EncodeError([issue]);
}
