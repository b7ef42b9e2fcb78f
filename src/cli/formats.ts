import { dotnet, jackson, javaBeans, jaxb } from '../dialects/index.js';
import { xml } from '../formats/xml/index.js';
import { type Format, jsonFormat } from '../index.js';

/** The formats by their names on the command line. */
export function builtInFormats(): Record<string, Format> {
  return {
    json: jsonFormat,
    xml,
    dotnet: dotnet(),
    jackson: jackson(),
    jaxb: jaxb(),
    javabeans: javaBeans(),
  };
}

const JACKSON = /^[[\s]*\{\s*("@type"\s*:\s*"[^"]*"\s*,\s*)?"@id"\s*:\s*\d/;

/** Names a document's format by how it starts. .NET's references are our own, so they count as JSON. */
export function detectFormat(bytes: Uint8Array): string {
  const head = headOf(bytes);
  if (!head.startsWith('<')) return JACKSON.test(head) ? 'jackson' : 'json';
  const [name, attributes] = rootOf(head);
  if (name === 'java' && attributes.includes('java.beans.XMLDecoder')) return 'javabeans';
  return name === 'objectWrapper' && /\sid\s*=/.test(attributes) ? 'jaxb' : 'xml';
}

/** Whether XML has the root of a document that was written with a type, and so needs one to be read. */
export function looksTyped(bytes: Uint8Array): boolean {
  const [name, attributes] = rootOf(headOf(bytes).replace(/<\w+:graph\s[^>]*>/, ''));
  return name !== 'value' && !/:type\s*=/.test(attributes);
}

/** Without the zeros and the byte-order mark, the markup of UTF-16 reads as ASCII too. */
function headOf(bytes: Uint8Array): string {
  return String.fromCharCode(
    ...bytes.subarray(0, 8192).filter((byte) => byte > 0 && byte < 128),
  ).trimStart();
}

function rootOf(head: string): [name: string, attributes: string] {
  const [, name = '', attributes = ''] =
    /<([^\s/>?!]+)([^>]*)/.exec(head.replace(/<!--[^]*?-->|<\?[^]*?\?>/g, '')) ?? [];
  return [name, attributes];
}
