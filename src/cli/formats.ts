import {
  dataContract,
  dotnet,
  jackson,
  javaBeans,
  jaxb,
  plainJson,
  plainXml,
  xstream,
} from '../dialects/index.js';
import { xml } from '../formats/xml/index.js';
import { type Format, jsonFormat } from '../index.js';
import type { Arguments } from './arguments.js';
import { choose, UsageError } from './usage.js';

/** A format's function, and the flags that stand for its options. */
type Maker = readonly [make: (options: object) => Format, ...flags: (keyof Arguments)[]];

const MAKERS: Record<string, Maker> = {
  json: [() => jsonFormat],
  xml: [() => xml],
  'plain-json': [plainJson, 'ignore-case'],
  dotnet: [dotnet, 'ignore-case', 'enum-keys', 'max-depth', 'type-name'],
  jackson: [
    jackson,
    'ids',
    'id-property',
    'missing',
    'type-property',
    'type-info',
    'dates',
    'type-name',
  ],
  'plain-xml': [plainXml, 'prefix', 'declaration', 'lenient'],
  'data-contract': [dataContract, 'prefix'],
  xstream: [xstream, 'references'],
  jaxb: [() => jaxb()],
  javabeans: [() => javaBeans()],
};

/** The names of our formats. */
export const FORMAT_NAMES: readonly string[] = Object.keys(MAKERS);

/** The name of a format as the command knows it, so that `plainJson` is `plain-json`. */
export function formatName(given: string): string {
  const name = given.toLowerCase().replace(/^(plain|data)(?=json|xml|contract)/, '$1-');
  return name === 'plain' ? 'plain-json' : name;
}

/** The format that an option names: one of the user's, or ours with the flags that it has. */
export function formatFor(
  option: string,
  name: string | undefined,
  args: Arguments,
  own: Record<string, Format>,
): Format {
  const makers = Object.entries(own).map(([key, format]): [string, Maker] => [key, [() => format]]);
  const [make, ...flags] = choose(option, name && formatName(name), {
    ...MAKERS,
    ...Object.fromEntries(makers),
  });
  return make(Object.fromEntries(flags.map((flag) => optionOf(flag, args[flag]))));
}

function optionOf(flag: string, value: Arguments[keyof Arguments]): [string, unknown] {
  const name = flag.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
  if (flag === 'max-depth') return [name, value === undefined ? value : Number(value)];
  if (flag !== 'type-name' && flag !== 'prefix') return [name, value];
  const pairs = (value as string[] | undefined)?.map((pair) => pair.split(/=(.*)/s, 2));
  return [flag === 'prefix' ? 'prefixes' : 'types', pairs && Object.fromEntries(pairs)];
}

/** Refuses a dialect's flag that none of the formats in use has. */
export function assertFlagsUsed(args: Arguments, names: readonly string[]): void {
  const flagsOf = ([, ...flags]: Maker): string[] => flags;
  const used = names.flatMap((name) => (Object.hasOwn(MAKERS, name) ? flagsOf(MAKERS[name]) : []));
  for (const flag of Object.values(MAKERS).flatMap(flagsOf)) {
    if (flag in args && !used.includes(flag))
      throw new UsageError(`--${flag} is not an option of ${names.join(' or ')}`);
  }
}

const JACKSON_ID = /[{,]\s*"@id"\s*:\s*(\d|"[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}")/i;
const JSOG = /\{\s*"@ref"\s*:\s*"[^"]*"\s*\}/;

const DATA_CONTRACT =
  /="http:\/\/schemas\.(microsoft\.com\/2003\/10\/Serialization|datacontract\.org)\//;
const XSTREAM = /\sreference="(\.\.|\/)[^"<]*"\s*\/>/;

/** Which of Jackson's ids JSON has, at any depth. JSON-LD has `@id` too, but as an address. */
export function jacksonIdsIn(bytes: Uint8Array): 'sequence' | 'jsog' | undefined {
  const text = asciiOf(bytes);
  return JSOG.test(text) ? 'jsog' : JACKSON_ID.test(text) ? 'sequence' : undefined;
}

/** Names a document's format. .NET's references are our own, so they count as JSON. */
export function detectFormat(bytes: Uint8Array): string {
  const head = headOf(bytes);
  if (!head.startsWith('<')) return jacksonIdsIn(bytes) ? 'jackson' : 'json';
  const [name, attributes] = rootOf(head);
  if (name === 'java' && attributes.includes('java.beans.XMLDecoder')) return 'javabeans';
  if (name === 'objectWrapper' && /\sid\s*=/.test(attributes)) return 'jaxb';
  const text = asciiOf(bytes);
  if (text.includes('urn:knotwork')) return 'xml';
  if (DATA_CONTRACT.test(text)) return 'data-contract';
  if (XSTREAM.test(text) || (/\sid="1"/.test(attributes) && /\sreference="\d+"\s*\/>/.test(text)))
    return 'xstream';
  return head.includes('<!DOCTYPE') ? 'plain-xml' : 'xml';
}

/** Whether XML has the root of a document that was written with a type, and so needs one to be read. */
export function looksTyped(bytes: Uint8Array): boolean {
  const [name, attributes] = rootOf(headOf(bytes).replace(/<\w+:graph\s[^>]*>/, ''));
  return name !== 'value' && !/:type\s*=/.test(attributes);
}

/** Whether XML nests elements and states the type of none, so that no number or list can be told. */
export function statesNoTypes(bytes: Uint8Array): boolean {
  const text = asciiOf(bytes);
  return /<\/[^<>]*>\s*<\/[^<>]*>\s*<\//.test(text) && !/:type\s*=/.test(text);
}

/** Without the zeros and the byte-order mark, the markup of UTF-16 reads as ASCII too. */
function asciiOf(bytes: Uint8Array): string {
  const ascii = new Uint8Array(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at++)
    if (bytes[at] > 0 && bytes[at] < 0x80) ascii[length++] = bytes[at];
  return new TextDecoder().decode(ascii.subarray(0, length));
}

function headOf(bytes: Uint8Array): string {
  return asciiOf(bytes.subarray(0, 8192)).trimStart();
}

function rootOf(head: string): [name: string, attributes: string] {
  const [, name = '', attributes = ''] =
    /<([^\s/>?!]+)([^>]*)/.exec(head.replace(/<!--[^]*?-->|<\?[^]*?\?>/g, '')) ?? [];
  return [name, attributes];
}
