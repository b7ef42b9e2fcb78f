import { createReadStream } from 'node:fs';
import { any, DecodeError, EncodeError, type Format } from '../index.js';
import { type Arguments, choose, HELP, parseArguments, UsageError } from './arguments.js';
import { Digits } from './digits.js';
import { containersOf, type Document, readDocument, withWire, writeDocument } from './document.js';
import { cut, notations } from './draw.js';
import {
  assertFlagsUsed,
  detectFormat,
  formatFor,
  formatName,
  jacksonIdsIn,
  looksTyped,
} from './formats.js';
import { type Load, loadModel, type Model } from './model.js';
import { nodesOf } from './picture.js';
import { asElements, untag } from './untag.js';

/** The input, which has been found valid. */
interface Input {
  readonly document: Document;
  readonly format: Format;
  /** Reads it again. */
  read(format: Format): Document;
  /** Set if it may have references that were read as data. It says how to have them checked. */
  readonly unchecked?: string;
}

/** Checks its options, and returns what it makes of the input. */
type Command = (args: Arguments, model: Model) => (input: Input) => string;

const commands: Record<string, Command> = {
  convert(args, model) {
    const target = formatFor('--to', args.to, args, model.formats);
    const write = (document: Document): string =>
      writeDocument(document, target, model, args.pretty ?? false);
    if (model.options.type) return ({ document }) => write(document);
    return ({ format, read }) => {
      const digits = new Digits();
      const document = read(digits.reading(format));
      return digits.restore(write(target.tree ? asTree(document, target, model) : document));
    };
  },
  check:
    () =>
    ({ unchecked }) =>
      unchecked ? `It can be read, but any ids in it were not checked. ${unchecked}` : 'No issues',
  graph({ to = 'mermaid', 'max-nodes': limit = '40' }, { serializer, options }) {
    const spell = choose('--to', to, notations);
    if (!/^[1-9]\d*$/.test(limit))
      throw new UsageError(`Expected a positive number for --max-nodes, got ${limit}`);
    return ({ document: { wire } }) =>
      spell(cut(nodesOf(wire, serializer.describe(options.type ?? any, options)), +limit));
  },
};

/** A document for a format that has neither references nor tags. It says what that loses. */
function asTree({ value, wire }: Document, target: Format, model: Model): Document {
  if (containersOf(wire).some((node) => node.$id !== undefined))
    warn('Shared objects are copied, and ids are dropped. If $id is data, give --from plain-json.');
  const format = {
    ...target,
    readData: (data: unknown) => data,
    writeData: (data: unknown) => structuredClone(data),
  };
  const dropped = new Set<string>();
  const drop = (name: string): unknown => name === 'bigint' || dropped.add(name);
  let tree = untag(model.serializer.toWire(value, { view: model.options.view, format }), drop);
  if (target.mediaType.includes('xml')) tree = asElements(tree, drop);
  if (dropped.size) warn(`This format has no place for the types ${[...dropped].join(', ')}.`);
  return withWire(tree, model);
}

function warn(message: string): void {
  process.stderr.write(`knotwork: ${message}\n`);
}

/** Runs the `knotwork` command. It exits with 1 for a document's issues, and with 2 for other trouble. */
export async function main(version: string, load: Load): Promise<void> {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') complain(error, '');
  });
  let source = '';
  try {
    const args = parseArguments(process.argv.slice(2));
    if (args.help || args.version)
      return void process.stdout.write(args.help ? HELP : `${version}\n`);
    const command = choose('the command', args.command, commands);
    const model = await loadModel(args, load);
    const run = command(args, model);
    source = args.file ?? 'standard input';
    const bytes = await readInput(args.file, model.serializer.limits.maxSize);
    const from = formatName(args.from ?? detectFormat(bytes));
    assertFlagsUsed(args, args.command === 'convert' ? [from, formatName(args.to!)] : [from]);
    const ids =
      args.ids ?? (from === 'jackson' && jacksonIdsIn(bytes) === 'jsog' ? 'jsog' : undefined);
    if (args.type === undefined) cautionUntyped(from, ids, bytes);
    const format = formatFor('--from', from, { ...args, ids }, model.formats);
    // Once there are codecs, a type that they lack is something to report.
    const lenient = command !== commands.check || args.codecs === undefined;
    const read = (as: Format): Document => readDocument(bytes, as, model, lenient);
    const unchecked = uncheckedIds(from, format, bytes, args.type !== undefined);
    process.stdout.write(`${run({ document: read(format), format, read, unchecked })}\n`);
  } catch (error) {
    complain(error, source);
  }
}

/** Speaks up where a document means more than can be read without its type. */
function cautionUntyped(format: string, ids: string | undefined, bytes: Uint8Array): void {
  if (format === 'jackson' && ids !== 'jsog' && ids !== 'none') {
    throw new UsageError(
      "Only a type tells Jackson's references from data. Give --codecs and --type, or --from json.",
    );
  }
  if (['xml', 'plain-xml', 'data-contract', 'xstream'].includes(format) && looksTyped(bytes))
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

/** Stops once there is more than `limit`, which decoding then refuses. */
async function readInput(file: string | undefined, limit: number): Promise<Uint8Array> {
  if (file === undefined && process.stdin.isTTY)
    throw new UsageError('Expected a file, or a document on standard input');
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of (file === undefined
    ? process.stdin
    : createReadStream(file)) as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    if ((size += chunk.length) > limit) break;
  }
  return Buffer.concat(chunks);
}

function complain(error: unknown, source: string): void {
  if (error instanceof DecodeError || error instanceof EncodeError) {
    for (const { code, message, line, column } of error.issues) {
      const position = [source, line, column].filter((part) => part !== undefined).join(':');
      process.stderr.write(`${position}: ${code}: ${message}\n`);
    }
    process.exitCode = 1;
  } else {
    const [message] = (error instanceof Error ? error.message : String(error)).split('\n');
    process.stderr.write(
      `knotwork: ${message}\n${error instanceof UsageError ? 'See knotwork --help.\n' : ''}`,
    );
    process.exitCode = 2;
  }
}
