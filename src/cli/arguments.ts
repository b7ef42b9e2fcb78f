import { parseArgs } from 'node:util';
import { UsageError } from './usage.js';

export const HELP = `Usage: knotwork <command> [file] [options]

Reads the file, or standard input, and detects its format.

Commands
  convert --to <format>   Writes the same graph in another format
  check                   Lists a document's issues, and exits with 1 if it has any
  graph                   Draws the objects and their references

Options
  --from <format>         json, xml, plain-json, dotnet, jackson, plain-xml, data-contract,
                          xstream, jaxb or javabeans
  --to <format>           For convert, the same; for graph, mermaid (the default) or dot
  --pretty                Indents what convert writes
  --max-nodes <number>    How many objects graph draws (40)
  --codecs <module>       A module that exports a serializer, or an array of codecs
  --type <name>           The root's type: a registered name or an export; Name[] for a list
  --view <name>           The view to read and write under
  -h, --help
  -v, --version

Options of a dialect, for whichever of --from and --to has them
  --ids <generator>       jackson: sequence, uuid, property, jsog or none
  --id-property <key>     jackson: the key of an id
  --missing <what>        jackson: stub or null, for an id whose object is absent
  --type-property <key>   jackson: the key of a type id
  --type-info <form>      jackson: wrapper-object, wrapper-array, external-property or deduction
  --dates <form>          jackson: iso, millis or timestamps
  --ignore-case           plain-json and dotnet: reads keys in any case
  --enum-keys <form>      dotnet: number or name
  --max-depth <number>    dotnet: the reader's MaxDepth
  --type-name <A=B>       jackson and dotnet: the class A is called B; may be repeated
  --prefix <p=URI>        plain-xml and data-contract: a namespace's prefix; may be repeated
  --declaration           plain-xml: starts with an XML declaration
  --lenient               plain-xml: reads bare ampersands and HTML's entities
  --references <form>     xstream: xpath or id
`;

const OPTIONS = {
  from: { type: 'string' },
  to: { type: 'string' },
  pretty: { type: 'boolean' },
  'max-nodes': { type: 'string' },
  codecs: { type: 'string' },
  type: { type: 'string' },
  view: { type: 'string' },
  ids: { type: 'string' },
  'id-property': { type: 'string' },
  missing: { type: 'string' },
  'type-property': { type: 'string' },
  'type-info': { type: 'string' },
  dates: { type: 'string' },
  'ignore-case': { type: 'boolean' },
  'enum-keys': { type: 'string' },
  'max-depth': { type: 'string' },
  'type-name': { type: 'string', multiple: true },
  prefix: { type: 'string', multiple: true },
  declaration: { type: 'boolean' },
  lenient: { type: 'boolean' },
  references: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

/** A command line, parsed. */
export type Arguments = ReturnType<typeof parseArgs<{ options: typeof OPTIONS }>>['values'] & {
  readonly command?: string;
  readonly file?: string;
};

/** Parses a command line, or throws `UsageError`. */
export function parseArguments(args: string[]): Arguments {
  let parsed;
  try {
    parsed = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw new UsageError((error as Error).message.split('. ')[0]);
  }
  const [command, file, extra] = parsed.positionals;
  if (extra !== undefined) throw new UsageError(`Expected one file, got also ${extra}`);
  return { ...parsed.values, command, file: file === '-' ? undefined : file };
}
