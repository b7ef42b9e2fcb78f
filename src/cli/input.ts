import type { Format } from '../index.js';
import type { Arguments } from './arguments.js';
import { type Document, readDocument } from './document.js';
import { formatFor, jacksonIdsIn, looksTyped, statesNoTypes } from './formats.js';
import type { Model } from './model.js';
import { UsageError } from './usage.js';

/** Takes a caution: something that the user should know, but that does not stop the work. */
export type Warn = (message: string) => void;

/** The input, which has been found valid. */
export interface Input {
  readonly document: Document;
  readonly format: Format;
  /** Reads it again. */
  read(format: Format): Document;
  /** Set if it may have references that were read as data. It says how to have them checked. */
  readonly unchecked?: string;
}

/** Reads a document in the format named `from`, or throws `DecodeError` or `UsageError`. */
export function openInput(
  content: string | Uint8Array,
  from: string,
  model: Model,
  { args, lenient, warn }: { args: Arguments; lenient: boolean; warn: Warn },
): Input {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  const format = sourceFormat(bytes, from, args, model, warn);
  const read = (as: Format): Document => readDocument(content, as, model, lenient);
  const unchecked = uncheckedIds(from, format, bytes, args.type !== undefined);
  return { document: read(format), format, read, unchecked };
}

/** What `check` says of a document that has no issues. */
export function verdictOn({ unchecked }: Input): string {
  return unchecked
    ? `It can be read, but any ids in it were not checked. ${unchecked}`
    : 'No issues';
}

function sourceFormat(
  bytes: Uint8Array,
  from: string,
  args: Arguments,
  model: Model,
  warn: Warn,
): Format {
  const ids =
    args.ids ?? (from === 'jackson' && jacksonIdsIn(bytes) === 'jsog' ? 'jsog' : undefined);
  if (args.type === undefined) cautionUntyped(from, ids, bytes, warn);
  return formatFor('--from', from, { ...args, ids }, model.formats);
}

/** Speaks up where a document means more than can be read without its type. */
function cautionUntyped(
  format: string,
  ids: string | undefined,
  bytes: Uint8Array,
  warn: Warn,
): void {
  if (format === 'jackson' && ids !== 'jsog' && ids !== 'none') {
    throw new UsageError(
      "Only a type tells Jackson's references from data. Give --codecs and --type, or --from json.",
    );
  }
  const isXml = ['xml', 'plain-xml', 'data-contract', 'xstream'].includes(format);
  if (isXml && (looksTyped(bytes) || statesNoTypes(bytes)))
    warn('Without --codecs and --type, this XML is read as strings and plain objects.');
}

/** How to check the references that a document seems to have, if reading it this way does not. */
function uncheckedIds(
  name: string,
  format: Format,
  bytes: Uint8Array,
  typed: boolean,
): string | undefined {
  const ownFormat = ![
    'json',
    'plain-json',
    'dotnet',
    'jackson',
    'xml',
    'plain-xml',
    'data-contract',
    'xstream',
    'javabeans',
  ].includes(name);
  if (!typed && ownFormat) return 'Give --codecs and --type.';
  if (format.mediaType.includes('xml'))
    return !typed && name.endsWith('xml') && looksTyped(bytes)
      ? 'Give --codecs and --type, and its dialect in --from.'
      : undefined;
  if (ownFormat || name === 'jackson' || !jacksonIdsIn(bytes)) return undefined;
  return 'Give --codecs and --type, and --from jackson.';
}
