/* Decodes one input that is made to take the most memory, and prints how that ended. memory/ runs it under a capped heap. */
import * as k from 'knotwork';
import { dotnet, jackson, javaBeans, jaxb } from 'knotwork/dialects';
import { xml } from 'knotwork/xml';

const MAX_OBJECTS = 1e6;
const MAX_SIZE = 2 ** 27;

/** As many pieces as `count`, or as the size allows, in one flat string. */
function repeat(
  start: string,
  piece: string | ((i: number) => string),
  end: string,
  count = Infinity,
) {
  const bytes = Buffer.allocUnsafe(MAX_SIZE);
  const room = MAX_SIZE - end.length - 100;
  let at = bytes.write(start);
  if (typeof piece === 'string') {
    const length = piece.length * Math.min(count, Math.floor((room - at) / piece.length));
    bytes.fill(piece, at, (at += length));
  } else for (let i = 0; i < count && at < room - 200; i++) at += bytes.write(piece(i), at);
  return bytes.toString('utf8', 0, at + bytes.write(end, at));
}
const name = (i: number) => `a${i.toString(36)}`;
const most = MAX_OBJECTS - 10;
const values = 4 * MAX_OBJECTS - 10;

export const inputs: Record<string, () => [string, k.DecodeOptions?]> = {
  'empty arrays': () => [repeat('[', '[],', '0]')],
  numbers: () => [repeat('[', '0,', '0]')],
  'deep empty arrays': () => [
    repeat('['.repeat(100), '[[]],', `0${']'.repeat(100)}`, most / 2 - 100),
  ],
  keys: () => [repeat('{', (i) => `"${name(i)}":1.5,`, '"é€":[]}', values)],
  dates: () => [repeat('[', '0,', '0]', values), { type: k.array(k.epochMillis) }],
  errors: () => [repeat('[', '{"$type":"Error"},', '0]', most)],
  'forward references': () => [repeat('[', (i) => `{"$ref":"${i}"},`, '0]', most)],
  'long integers': () => [repeat('[', '12345678901234567890,', '0]', values)],
  'keys for .NET': () => [
    repeat('{', (i) => `"${name(i)}":1.5,`, '"":0}', values),
    { format: dotnet() },
  ],
  'ids for Jackson': () => [
    repeat('[', '1,', '1]', values),
    { format: jackson(), type: k.array(k.object({})) },
  ],
  elements: () => [repeat('<a>', '<a/>', '</a>'), { format: xml }],
  'named elements': () => [
    repeat('<a>', (i) => `<${name(i)} a="1">x</${name(i)}>`, '</a>', most),
    { format: xml },
  ],
  attributes: () => [repeat('<a', (i) => ` ${name(i)}=""`, '/>', values / 2), { format: xml }],
  prefixes: () => [
    repeat('<a', (i) => ` xmlns:${name(i)}="${i}"`, '/>', values / 2),
    { format: xml },
  ],
  entities: () => [repeat('<a>', '&lt;', '</a>'), { format: xml }],
  'line breaks': () => [repeat('<a b="', '\r', '"/>'), { format: xml }],
  comments: () => [repeat('<a>', 'a<!---->', '</a>'), { format: xml }],
  'elements for JAXB': () => [
    repeat('<a>', (i) => `<${name(i)} a="1"/>`, '</a>', most),
    { format: jaxb() },
  ],
  beans: () => [
    repeat(
      '<java><object class="java.util.ArrayList">',
      '<void method="add"><object class="java.util.HashMap"/></void>',
      '</object></java>',
      most / 2,
    ),
    { format: javaBeans() },
  ],
};

if (process.argv[2] in inputs) {
  const [text, options] = inputs[process.argv[2]]();
  const result = k
    .createSerializer({ limits: { maxObjects: MAX_OBJECTS } })
    .safeDecode(text, options);
  console.log(result.ok ? 'a value' : result.error.issues[0].code);
}
