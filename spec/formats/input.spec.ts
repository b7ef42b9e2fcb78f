import * as k from 'knotwork';
import { xml } from 'knotwork/xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { formats, refusesToRead, summary, thrown } from '../support/checks.js';
import { seeded } from '../support/random.js';
import { assertSameGraph } from '../support/same-graph.js';
import { ada, Customer, shop } from '../support/shop.js';

const encodings: Record<string, (text: string) => Buffer> = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-16LE': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(text, 'utf16le').swap16(),
};

test('bytes in UTF-8 or UTF-16, with or without a byte-order mark', () => {
  for (const format of formats) {
    for (const value of [1, '€ 😀', '一', { a: ['é'] }]) {
      const text = k.encode(value, { format });
      assert.equal(k.decode(`\ufeff${text}`, { format }), value);
      for (const bytes of Object.values(encodings).flatMap((encode) => [
        encode(text),
        encode(`\ufeff${text}`),
      ])) {
        assert.equal(k.decode(bytes, { format }), value);
        assert.equal(k.decode(Uint8Array.from(bytes).buffer, { format }), value);
      }
    }
  }
});

const declared = (encoding: string, content: string) =>
  Buffer.from(`<?xml version="1.0" encoding="${encoding}"?><v>${content}</v>`, 'latin1');

test('XML in the encoding that it declares', () => {
  const read = (encoding: string, content: string) =>
    k.decode(declared(encoding, content), { format: xml });
  assert.is(read('ISO-8859-1', '\xe9\xff\x80'), 'éÿ\x80');
  assert.is(read('windows-1252', '\x80\x93\x9f\xe9'), '€“Ÿé');
  assert.is(read('ISO-8859-15', '\xa4'), '€');
  assert.is(read('Shift_JIS', '\x82\xa0'), 'あ');
  assert.is(read('utf-16', '\xc3\xa9'), 'é');
  assert.is(k.decode(Buffer.from('"\x80"', 'latin1'), { encoding: 'windows-1252' }), '€');
});

test('invalid bytes are an error that names the encoding', () => {
  const cases: [Buffer, RegExp][] = [
    [Buffer.from('<v>\xe9</v>', 'latin1'), /not valid UTF-8/],
    [Buffer.from('<v>\ud800</v>', 'utf16le'), /not valid UTF-16LE/],
    [Buffer.from('<v/>', 'utf16le').subarray(0, 7), /not valid UTF-16LE/],
    [declared('windows-1252', '\x81'), /not valid windows-1252/],
    [declared('US-ASCII', '\xe9'), /not valid US-ASCII/],
    [declared('EBCDIC-X', ''), /encoding EBCDIC-X/],
    [Buffer.from([0xff, 0xfe, 0, 0, 0x31, 0, 0, 0]), /UTF-32/],
  ];
  for (const [bytes, message] of cases) {
    const error = thrown(k.DecodeError, () => k.decode(bytes, { format: xml }));
    assert.equal(summary(error), ['encoding $']);
    assert.match(error.message, message);
  }
});

test('XML as others write it', () => {
  const text = `<?xml version='1.0' standalone="yes" ?>
<!-- <fake> --><?style href="it's"?>
<c:Customer xmlns:c="urn:shop" xmlns:meta='urn:knotwork' xmlns:k="urn:other" meta:id = "a" k:ref="no" xml:lang="en">
  <orders xmlns="urn:shop">
    <x>
      <total><currency>&#69;<![CDATA[U]]>&#x52;</currency><cents>
        +1250
      </cents></total><?pi "?>
      <status> awaiting payment </status>
      <customer xmlns:m="urn:knotwork" m:ref="a"></customer >
    </x>
  </orders>
  <c:name>A<!-- c -->d<?pi '?>a</c:name>
</c:Customer>
`;
  for (const lineEnd of ['\n', '\r\n', '\r'])
    assertSameGraph(
      shop.decode(text.replaceAll('\n', lineEnd), { type: Customer, format: xml }),
      ada(),
    );
  const type = k.tuple(k.boolean, k.boolean, k.number, k.bigint, k.date, k.bytes, k.string);
  const spaced =
    '<v><i>1</i><i> 0 </i><i> 1.5E3 </i><i> 7 </i><i> 1970-01-01 </i><i>\n AA\n E= </i><i>a\r\nb&#13;<![CDATA[&amp;]]>]]&gt;</i></v>';
  assertSameGraph(k.decode(spaced, { type, format: xml }), [
    true,
    false,
    1500,
    7n,
    new Date(0),
    Uint8Array.of(0, 1),
    'a\nb\r&amp;]]>',
  ]);
  assert.equal(k.decode('<v a="x\ty\r\nz&#9;" b=\'"\'/>', { format: xml }), {
    a: 'x y z\t',
    b: '"',
  });
});

test('a long integer is exact as a bigint, and refused as an integer', () => {
  for (const text of [
    '{"id":9007199254740993}',
    '{"id" :\n9007199254740993, "x":[9007199254740992]}',
    '<v><id>9007199254740993</id></v>',
  ]) {
    const format = formats[+text.startsWith('<')];
    assert.is(k.decode(text, { type: k.object({ id: k.bigint }), format }).id, 9007199254740993n);
    assert.is(k.decode(text, { type: k.object({ id: k.number }), format }).id, 9007199254740992);
    assert.match(
      refusesToRead(shop, text, { type: k.object({ id: k.integer }) }, 'invalid_value $.id')
        .message,
      /9007199254740993.*k\.bigint/,
    );
  }
  assert.is(k.decode('-9007199254740993', { type: k.bigint }), -9007199254740993n);
  assert.equal(k.decode('[9007199254740993," 12345678901234567"]'), [
    9007199254740992,
    ' 12345678901234567',
  ]);
  assert.throws(() => k.fromWire(2 ** 53, { type: k.bigint }), /rounded/);
  refusesToRead(
    shop,
    '[1.5,"","0x1",1e30]',
    { type: k.array(k.bigint) },
    ...[0, 1, 2, 3].map((i) => `invalid_value $[${i}]`),
  );
  refusesToRead(shop, '1e999', { type: k.number }, 'invalid_value $');
});

test('ISO dates with offsets and long fractions', () => {
  const spellings = [
    '2026-01-02T03:04:05.123456789Z',
    '2026-01-02T04:34:05.123+01:30',
    '2026-01-01t22:04:05,1239-0500',
    '2026-01-02 05:04:05.123+02',
  ];
  for (const text of spellings)
    assert.is(k.fromWire(text, { type: k.date }).toISOString(), '2026-01-02T03:04:05.123Z');
  assert.is(+k.fromWire('2024-02-29T00:00Z', { type: k.date }), Date.UTC(2024, 1, 29));
});

test('a date that is impossible or ambiguous is an error that names the cause', () => {
  const causes = {
    '2026-02-30': /day from 1 to 28/,
    '2026-02-30T00:00:00.000Z': /day from 1 to 28/,
    '2100-02-29T00:00:00Z': /day from 1 to 28/,
    '2026-13-01': /month from 1 to 12/,
    '2026-01-02T24:00:00.000Z': /time up to/,
    '2026-01-02T03:04:05+25:00': /time up to/,
    '01/02/2026': /ISO 8601/,
    '2026-01-02T03:04:05': /offset.*dateAssumingUtc/,
    '+999999-01-01': /year/,
  };
  for (const [text, cause] of Object.entries(causes)) {
    for (const input of [`"${text}"`, `<v>${text}</v>`])
      assert.match(refusesToRead(shop, input, { type: k.date }, 'invalid_value $').message, cause);
  }
});

test('dates are spelt and read as the host does it', () => {
  const random = seeded(2);
  const days = Array.from({ length: 20_000 }, () => random(4_000_000) - 800_000);
  for (const day of [...days, 0, 11_016, 11_017, 2_932_896, 2_932_897]) {
    const date = new Date(day * 86_400_000 + random(86_400_000));
    assert.is(k.toWire(date, { type: k.date }), date.toISOString());
    assert.is(+k.fromWire(date.toISOString(), { type: k.date }), +date);
  }
});

test.run();
