import { createReadStream } from 'node:fs';
import { any, DecodeError, EncodeError } from '../index.js';
import { type Arguments, HELP, parseArguments } from './arguments.js';
import { convert } from './convert.js';
import { cut, notations } from './draw.js';
import { assertFlagsUsed, detectFormat, formatFor, formatName } from './formats.js';
import { type Input, openInput, verdictOn } from './input.js';
import { type Load, loadModel, type Model } from './model.js';
import { nodesOf } from './picture.js';
import { choose, UsageError } from './usage.js';

/** Checks its options, and returns what it makes of the input. */
type Command = (args: Arguments, model: Model) => (input: Input) => string;

const commands: Record<string, Command> = {
  convert(args, model) {
    const target = formatFor('--to', args.to, args, model.formats);
    return (input) => convert(input, target, model, { pretty: args.pretty ?? false, warn });
  },
  check: () => verdictOn,
  graph({ to = 'mermaid', 'max-nodes': limit = '40' }, { serializer, options }) {
    const spell = choose('--to', to, notations);
    if (!/^[1-9]\d*$/.test(limit))
      throw new UsageError(`Expected a positive number for --max-nodes, got ${limit}`);
    return ({ document: { wire } }) =>
      spell(cut(nodesOf(wire, serializer.describe(options.type ?? any, options)), +limit));
  },
};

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
    // Once there are codecs, a type that they lack is something to report.
    const lenient = command !== commands.check || args.codecs === undefined;
    process.stdout.write(`${run(openInput(bytes, from, model, { args, lenient, warn }))}\n`);
  } catch (error) {
    complain(error, source);
  }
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
