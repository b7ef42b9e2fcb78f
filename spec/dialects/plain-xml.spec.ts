import * as k from 'knotwork';
import { plainXml } from 'knotwork/dialects';
import { xml } from 'knotwork/xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { badSchema, summary, thrown } from '../support/checks.js';
import { checksOf } from './dotnet-jackson-checks.js';

class Pay {}
class Voucher extends Pay {
  Code = 'V9';
}
const serializer = k
  .createSerializer()
  .register(
    k.entity(Pay, { name: 'Pay', xml: { namespace: 'urn:pay' }, fields: {} }),
    k.entity(Voucher, { name: 'Voucher', fields: { Code: k.string } }),
  );
const { spells, reads, unreadable, unwritable } = checksOf(serializer, plainXml());
const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const Note = k.object(
  { text: k.field(k.string, { xml: { text: true } }) },
  { xml: { name: 'note' } },
);

test('a subclass has an xsi:type, which is a resolved name', () => {
  spells(
    new Voucher(),
    Pay,
    `<Pay ${XSI} xmlns="urn:pay" xsi:type="Voucher"><Code>V9</Code></Pay>`,
  );
  const typed = (type: string) =>
    `<p:Pay xmlns:p="urn:pay" xmlns:q="urn:pay" xmlns:o="urn:other" ${XSI} xsi:type="${type}"><p:Code>V9</p:Code></p:Pay>`;
  reads(typed('q:Voucher'), Pay, new Voucher());
  for (const type of ['o:Voucher', 'Voucher', 'x:Voucher', 'p:Cheque'])
    unreadable(typed(type), Pay, 'unknown_type $');
  reads(`<note ${XSI} xsi:type="Memo">a</note>`, Note, { text: 'a' });
});

test('prefixes are the user’s, and are declared once', () => {
  const Item = k.object(
    { 'dc:creator': k.string, tag: k.field(k.nullable(k.string), { xml: { namespace: 'urn:t' } }) },
    { name: 'item' },
  );
  const format = plainXml({
    prefixes: { dc: 'urn:dc', i: 'http://www.w3.org/2001/XMLSchema-instance' },
    declaration: true,
    schemaLocation: 'items.xsd',
  });
  const item = { 'dc:creator': 'Tove', tag: null };
  const copy = '<item><dc:creator>Tove</dc:creator><ns3:tag i:nil="true"/></item>';
  const { write, reads } = checksOf(serializer, format);
  const text = write([item, item], k.array(Item));
  assert.is(
    text,
    `<?xml version="1.0" encoding="UTF-8"?><value xmlns:dc="urn:dc" ${XSI.replace('xsi', 'i')} xmlns:ns3="urn:t" i:noNamespaceSchemaLocation="items.xsd">${copy}${copy}</value>`,
  );
  reads(text.replace(/dc(?=[:=])/g, 'x'), k.array(Item), [item, { ...item }]);
  const located = plainXml({
    prefixes: { p: 'urn:pay' },
    schemaLocation: { 'urn:pay': 'pay.xsd' },
  });
  checksOf(serializer, located).spells(
    new Pay(),
    Pay,
    `<p:Pay xmlns:p="urn:pay" ${XSI} xsi:schemaLocation="urn:pay pay.xsd"/>`,
  );
  badSchema(() => k.encode(item, { type: Item, format: plainXml() }), /List it in prefixes/);
  badSchema(() => plainXml({ prefixes: { 'urn:dc': 'dc' } }), /maps each prefix to its URI/);
});

test('numbers have no exponent, and a cycle is refused', () => {
  spells(
    [5e-7, -1.25e-10, 1.5e21, -0],
    k.array(k.number),
    '<value><item>0.0000005</item><item>-0.000000000125</item><item>1500000000000000000000</item><item>-0</item></value>',
  );
  const Ring: k.Codec<any> = k.object({ next: () => Ring });
  const ring: any = {};
  unwritable((ring.next = ring), Ring, 'cycle $.next');
});

test('a namesake in another namespace is not a field', () => {
  const Item = k.object({
    title: k.string,
    author: k.optional(k.string),
    category: k.field(k.array(k.string), { xml: { unwrapped: true } }),
  });
  reads(
    '<item xmlns:i="urn:i"><i:title>b</i:title><title>a</title><i:author/><i:category/></item>',
    Item,
    { title: 'a', category: [] },
  );
});

test('a DOCTYPE is skipped unless it declares something', () => {
  for (const id of ['', ' SYSTEM "note.dtd"', ` PUBLIC "-//A//B" 'http://dtd.invalid/>'`])
    reads(`<?xml version="1.0"?>\n<!DOCTYPE note${id}>\n<note>Pick</note>`, Note, { text: 'Pick' });
  for (const doctype of [
    '<!DOCTYPE note [<!ENTITY a "b">]>',
    '<!DOCTYPE note SYSTEM "a" []>',
    '<!DOCTYPE html>',
    '<!DOCTYPE note><!DOCTYPE note>',
  ])
    for (const lenient of [false, true])
      if (!lenient || doctype.includes('['))
        checksOf(serializer, plainXml({ lenient })).unreadable(
          `${doctype}<note>&a;</note>`,
          Note,
          'syntax $',
        );
});

test('lenient reads what feeds get wrong, and nothing that loses data', () => {
  const lenient = checksOf(serializer, plainXml({ lenient: true }));
  const declaration = '<?xml version="1.0" encoding="ISO-8859-1"?>';
  for (const [text, expected] of [
    [`\n${declaration}<note>a</note>`, 'a'],
    [
      `<b>Warning</b>: in feed.php\n${declaration}<?style "?><note a="x&y">R&D &eacute;&nbsp;&#233;&lt;&nope;&#0;<!-- & --><![CDATA[&amp;<?]]></note>`,
      'R&D é\u00a0é<&nope;&#0;&amp;<?',
    ],
  ]) {
    lenient.reads(text, Note, { text: expected });
    unreadable(text, k.any, 'syntax $');
  }
  lenient.reads(
    '<a><constructor>&</constructor><toString __proto__="1"/></a>',
    k.any,
    JSON.parse('{"constructor":"&","toString":{"__proto__":"1"}}'),
  );
  const bytes = Buffer.from(`\n${declaration}<note>é &</note>`, 'latin1');
  assert.equal(k.decode(bytes, { type: Note, format: plainXml({ lenient: true }) }), {
    text: 'é &',
  });
  for (const text of ['<note>& cut', '<note>&</other>', '<note>&</note><note/>', 'no markup'])
    lenient.unreadable(text, Note, 'syntax $');
  const small = checksOf(
    k.createSerializer({ limits: { maxDepth: 5, maxObjects: 20 } }),
    plainXml({ lenient: true }),
  );
  small.unreadable(`<a>&${'<a>'.repeat(9)}${'</a>'.repeat(10)}`, k.any, 'too_deep $');
  small.unreadable(`<a>&${'<a/>'.repeat(30)}</a>`, k.any, 'too_large $');
});

test('a declared encoding may not contradict the byte-order mark', () => {
  const read = (label: string, encoding: BufferEncoding) =>
    k.decode(Buffer.from(`\ufeff<?xml version="1.0" encoding="${label}"?><v>é</v>`, encoding), {
      format: xml,
    });
  assert.equal(
    [read('utf-8', 'utf8'), read('UTF-16', 'utf16le'), read('UTF-16LE', 'utf16le')],
    ['é', 'é', 'é'],
  );
  for (const [label, encoding] of [
    ['ISO-8859-1', 'utf8'],
    ['utf-16', 'utf8'],
    ['UTF-8', 'utf16le'],
    ['UTF-16BE', 'utf16le'],
  ] as const)
    assert.equal(summary(thrown(k.DecodeError, () => read(label, encoding))), ['encoding $']);
});

test.run();
