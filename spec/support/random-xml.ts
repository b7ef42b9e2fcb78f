const NAMES = ['a', 'ab', 'p:a', 'q:a', 'é', 'p:é-1', '_.', 'constructor', 'xmlish'];
const TEXTS = [
  '',
  ' ',
  '\r\n',
  '\r',
  '\t',
  'text',
  '>',
  ']',
  ']]',
  '&amp;',
  '&#13;',
  '&#x1F600;',
  '😀',
  '"',
  'long '.repeat(20),
];
const ASIDES = ['<!-- - -->', '<?p ?>', '<![CDATA[]]>', '<![CDATA[<&\r\n]]]>'];

/** A well-formed document with namespaces, references and every kind of node. */
export function randomXml(random: (bound: number) => number): string {
  const pick = <T>(from: T[]) => from[random(from.length)];
  const some = (make: () => string) => Array.from({ length: random(4) }, make).join('');
  const space = () => pick(['', ' ', '\n\t']);

  function element(depth: number): string {
    const name = pick(NAMES);
    const declared = depth
      ? pick(['', '', ' xmlns=""', ' xmlns="urn:d"', ' xmlns:p="urn:inner"'])
      : ' xmlns:p="urn:p" xmlns:q="urn:q"';
    const attributes = NAMES.filter(() => !random(6)).map(
      (key) => ` ${key}${space()}=${space()}'${some(() => pick(TEXTS))}'`,
    );
    const start = `<${name}${attributes.join('')}${declared}${space()}`;
    if (!random(4)) return `${start}/>`;
    const part = () => pick([pick(TEXTS) + '.', pick(ASIDES), depth < 3 ? element(depth + 1) : '']);
    return `${start}>${some(part)}${pick(['', ' ', '\r'])}</${name}${space()}>`;
  }
  return pick(['', '<?xml version="1.0" encoding="UTF-8"?>\n', '<!---->']) + element(0) + space();
}
