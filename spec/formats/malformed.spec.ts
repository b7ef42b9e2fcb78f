import * as k from 'knotwork';
import { xml } from 'knotwork/xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { refusesToRead, thrown } from '../support/checks.js';
import { ada, Customer, Money, shop, Status } from '../support/shop.js';
import { saxesAccepts, weAccept } from '../support/verdicts.js';

// prettier-ignore
const malformed = [
  '', ' ', 'text', '<', '<a', '<a>', '<a></b>', '<a><b></a></b>', '<a/></a>', '</a>', '<a/><b/>', '<a/>x', 'x<a/>', '<a/>&amp;',
  '< a/>', '<a/ >', '<a></ a>', '<a></a b>', '<1/>', '<a:b:c/>', '<:a/>', '<a b/>', '<a b=1/>', '<a b="1/>', '<a b="1"c="2"/>',
  '<a b="1" b="2"/>', '<a b="<"/>', '<a b="&"/>', '<a xmlns:p="u" xmlns:q="u" p:b="1" q:b="2"/>', '<p:a/>', '<a p:b="1"/>',
  '<a><b xmlns:p="u"/><p:c/></a>', '<a xmlns:p=""/>', '<a xmlns:p=" "/>', '<a xmlns:xml="u"/>', '<a xmlns:xmlns="u"/>', '<xmlns:a/>',
  '<a>&</a>', '<a>&amp</a>', '<a>&nbsp;</a>', '<a>&#0;</a>', '<a>&#xD800;</a>', '<a>&#x110000;</a>', '<a>&#X41;</a>', '<a>&#;</a>', '<a>&toString;</a>',
  '<a>&am<!---->p;</a>', '<a>]]></a>', '<a>\0</a>', '<a>\x1b</a>', '<a>\uffff</a>', '<a>\udc00</a>',
  '<a><!-- -- --></a>', '<a><!--></a>', '<a><!-- x ---></a>', '<a><![CDATA[x</a>', '<![CDATA[x]]><a/>', '<a><![cdata[x]]></a>', '<a><!x></a>',
  '<a><?</a>', '<a><? x?></a>', '<a><?xml version="1.0"?></a>', ' <?xml version="1.0"?><a/>', '<?xml?><a/>', '<?xml encoding="UTF-8"?><a/>',
  '<?xml version="2.0"?><a/>', '<?xml version="1.0" standalone="maybe"?><a/>', '<?XML version="1.0"?><a/>', '<?xml version="1.0"?>',
];

// prettier-ignore
const wellFormed = [
  '<a/>', '<a\n/>', '<a></a\n>', '<a b = ">\'"/>', '<a>></a>', '<a>]] ></a>', '<a><!----></a>', '<a><!-- - --></a>', '<a><![CDATA[]]]]></a>',
  '<?xml-model?><a/>', '<a/><!-- c --><?p "?> ', '<constructor><__proto__/><toString a="1"/></constructor>', '<é·-.9 一="1"/>', '<😀/>',
  '<a>&#x10FFFF;&#0000065;</a>', '<a xmlns=""/>', '<a xmlns:xml="http://www.w3.org/XML/1998/namespace"/>', '<a b="/"></a>',
];

test('malformed XML is refused, as saxes refuses it', () => {
  for (const text of malformed)
    assert.equal([saxesAccepts(text), weAccept(text)], [false, false], text);
});

test('odd but well-formed XML is accepted, as saxes accepts it', () => {
  for (const text of wellFormed)
    assert.equal([saxesAccepts(text), weAccept(text)], [true, true], text);
});

test('every truncation of a document is a syntax error', () => {
  for (const format of [k.jsonFormat, xml]) {
    const text = shop.encode(ada(), { format });
    for (let end = 0; end < text.length; end++)
      assert.not.ok(weAccept(text.slice(0, end), format), text.slice(0, end));
  }
});

test('a DOCTYPE is refused', () => {
  for (const doctype of [
    '<!DOCTYPE a>',
    '<!DOCTYPE a [<!ENTITY e "x">]>',
    '<!DOCTYPE a SYSTEM "a.dtd">',
  ]) {
    assert.match(
      refusesToRead(shop, `${doctype}<a/>`, {}, 'syntax $').message,
      /DOCTYPE is not allowed/,
    );
  }
});

test('a syntax error has its line and column', () => {
  const cases: [string, number, number, RegExp][] = [
    ['{\n  "a": 1,\n}', 3, 1, /a key in double quotes/],
    ['[1,\r\n 2 3]', 2, 4, /"," or "]"/],
    ['["a\nb"]', 1, 4, /closing quote/],
    ['["\\x"]', 1, 3, /escape/],
    ['{"a":tru}', 1, 6, /a value/],
    ['01', 1, 2, /end of the input/],
    ['<a>\r\n  <b></c>\n</a>', 2, 6, /<\/b>, got <\/c>/],
    ['<a>\n<p:b/></a>', 2, 1, /prefix "p"/],
    ['<a>\r AT&T</a>', 2, 4, /reference/],
  ];
  for (const [text, line, column, cause] of cases) {
    const [issue] = refusesToRead(shop, text, {}, 'syntax $').issues;
    assert.equal([issue.line, issue.column], [line, column], text);
    assert.match(issue.message, cause);
    assert.match(issue.message, `line ${line}, column ${column}`);
  }
});

test('all issues are reported, up to the cap', () => {
  const text = JSON.stringify(Array(500).fill({ cents: 'x' }));
  const count = (serializer: k.Serializer) =>
    thrown(k.DecodeError, () =>
      serializer.decode(text, { type: k.array(k.object({ cents: k.integer })) }),
    ).issues;
  assert.is(count(shop).length, 100);
  assert.is(count(shop)[99].path, '$[99].cents');
  assert.is(count(k.createSerializer({ limits: { maxIssues: 1000 } })).length, 500);
});

test('a message echoes no more than a short clip of the input', () => {
  const long = 'x'.repeat(10_000);
  const echo = k.convert(k.string, {
    to: String,
    from: (text) => {
      throw new Error(text);
    },
  });
  const cases: [string, k.SomeType][] = [
    [`"${long}"`, Status],
    [`"${long}"`, k.date],
    [`"${long}"`, echo],
    [`"${long}"`, URL],
    [`"/(${long}/"`, RegExp],
    [`"${long}"`, k.bigint],
    [`{"${long}":1}`, k.record(k.string)],
    [`{"$type":"${long}"}`, Money],
    [`{"$ref":"${long}"}`, Customer],
    [`["${long}"${long}]`, k.any],
    [`<${long}>`, k.any],
    [`<a ${long}="" ${long}=""/>`, k.any],
    [`<a>&${long};</a>`, k.any],
    [`<${long}:a/>`, k.any],
  ];
  for (const [text, type] of cases) {
    const { message } = thrown(k.DecodeError, () =>
      shop.decode(text, { type, format: text[0] === '<' ? xml : k.jsonFormat }),
    );
    assert.ok(message.length < 250, message.slice(0, 80));
  }
});

test('metadata in the wrong place is refused, not dropped', () => {
  const documents = [
    '{"$value":1}',
    '{"a":{"$root":1}}',
    '{"$defs":[]}',
    '{"$root":1,"a":2}',
    '{"$root":1,"$defs":[{}]}',
    '{"$values":[],"a":1}',
    '{"$values":1}',
    '{"$type":"Date"}',
    '{"$type":"Date","$value":"1970-01-01","a":1}',
    '{"$type":"undefined","a":1}',
    '{"$type":"number","$value":"1"}',
    '{"$type":"number","$value":"NaN","a":1}',
    '{"$type":"bigint","$value":"1","a":1}',
    '{"$type":"Set","$values":[1,1]}',
    '{"$type":"Map","$values":[[1]]}',
    '{"$type":"Float64Array","$value":"AA=="}',
    '{"$type":"SparseArray","length":-1}',
    '{"$id":"1","$type":"Map","$values":[{"$ref":"1"}]}',
  ];
  for (const text of documents) assert.not.ok(k.safeDecode(text).ok, text);
});

test.run();
