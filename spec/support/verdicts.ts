import * as k from 'knotwork';
import { parseXml, xml, type XmlElement } from 'knotwork/xml';
import { SaxesParser } from 'saxes';

/** Whether saxes, a strict parser, finds a document well-formed. */
export function saxesAccepts(text: string): boolean {
  try {
    new SaxesParser({ xmlns: true, defaultXMLVersion: '1.0', forceXMLVersion: true })
      .write(text)
      .close();
    return true;
  } catch {
    return false;
  }
}

/** Whether we find no fault with the syntax of a document. Only a `DecodeError` may be thrown. */
export function weAccept(text: string, format = xml): boolean {
  const result = k.safeDecode(text, { format });
  return result.ok || result.error.issues[0].code !== 'syntax';
}

type Tree = [name: string, attributes: string[], text: string, children: Tree[]];

/** saxes trims the URI of a namespace. */
const expanded = (uri: string, name: string) => `{${uri.trim()}}${name}`;

/** What saxes reads in a document, or nothing if it refuses it. */
export function saxesTree(text: string): Tree | undefined {
  const open: Tree[] = [['', [], '', []]];
  const parser = new SaxesParser({ xmlns: true, defaultXMLVersion: '1.0', forceXMLVersion: true });
  parser.on('opentag', ({ uri, local, attributes }) => {
    const data = Object.values(attributes).filter(({ name }) => !/^xmlns(:|$)/.test(name));
    const tree: Tree = [
      expanded(uri, local),
      data.map((each) => `${expanded(each.uri, each.local)}=${each.value}`),
      '',
      [],
    ];
    open.at(-1)![3].push(tree);
    open.push(tree);
  });
  parser.on('closetag', () => void open.pop());
  for (const event of ['text', 'cdata'] as const)
    parser.on(event, (piece) => (open.at(-1)![2] += piece));
  try {
    parser.write(text).close();
    return open[0][3][0];
  } catch {
    return undefined;
  }
}

const { limits } = k.createSerializer();

/** The same for us. */
export function ourTree(text: string): Tree | undefined {
  const treeOf = ({ namespace, name, attributes, text, children }: XmlElement): Tree => [
    expanded(namespace, name),
    attributes.map((each) => `${expanded(each.namespace, each.name)}=${each.value}`),
    text,
    children.map(treeOf),
  ];
  try {
    return treeOf(parseXml(text, limits));
  } catch (error) {
    if (error instanceof k.DecodeError) return undefined;
    throw error;
  }
}
