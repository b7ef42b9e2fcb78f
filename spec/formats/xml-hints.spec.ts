import * as k from 'knotwork';
import { dataContract, jaxb, plainXml, xstream } from 'knotwork/dialects';
import { xml } from 'knotwork/xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checksOf } from '../dialects/dotnet-jackson-checks.js';
import { badSchema, roundTrip } from '../support/checks.js';

class Step {}
class Line extends Step {
  constructor(public length = 1) {
    super();
  }
}
class Arc extends Step {
  constructor(public angle = 2) {
    super();
  }
}
const hinted = (type: k.SomeType, xml: k.FieldXml) => k.field(type, { xml });
const serializer = k.createSerializer().register(
  k.entity(Step, { name: 'Step', abstract: true, fields: {} }),
  k.entity(Line, {
    name: 'Line',
    xml: { name: 'line' },
    fields: { length: hinted(k.integer, { text: true }) },
  }),
  k.entity(Arc, {
    name: 'Arc',
    xml: { name: 'arc' },
    fields: { angle: hinted(k.integer, { text: true }) },
  }),
);
const root = (name: string, fields: any, namespace?: string | string[]) =>
  k.object(fields, { xml: { name, namespace } });
const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

for (const [name, format] of Object.entries({ xml, plainXml: plainXml() })) {
  const { spells, reads, read, write, unreadable, unwritable } = checksOf(serializer, format);

  test(`${name}: a field has a name and a namespace of its own`, () => {
    const Buyer = k.object({ name: hinted(k.string, { name: 'Name', namespace: 'urn:basic' }) });
    const Bill = root(
      'Bill',
      {
        no: hinted(k.integer, { name: 'No', namespace: 'urn:basic' }),
        buyer: hinted(Buyer, { name: 'Buyer', namespace: 'urn:group' }),
        note: hinted(k.optional(k.string), { namespace: '' }),
      },
      'urn:bill',
    );
    const bill = { no: 77, buyer: { name: 'Tove' }, note: 'x' };
    reads(
      '<Bill xmlns="urn:bill" xmlns:b="urn:basic" xmlns:g="urn:group"><b:No>77</b:No><g:Buyer><b:Name>Tove</b:Name></g:Buyer><note xmlns="">x</note></Bill>',
      Bill,
      bill,
    );
    reads(write(bill, Bill), Bill, bill);
    assert.is(k.encode(bill, { type: Bill }), JSON.stringify(bill));
    const Use = root('use', { href: hinted(k.string, { attribute: true, namespace: 'urn:link' }) });
    spells({ href: '#leaf' }, Use, '<use xmlns:ns1="urn:link" ns1:href="#leaf"/>');
  });

  test(`${name}: one local name can be several fields`, () => {
    const Self = k.object({ href: hinted(k.string, { attribute: true }) });
    const Channel = root('channel', {
      link: k.string,
      self: hinted(Self, { name: 'link', namespace: 'urn:x' }),
    });
    reads('<channel xmlns:x="urn:x"><x:link href="b"/><link>a</link></channel>', Channel, {
      link: 'a',
      self: { href: 'b' },
    });
    const Tree = root('tree', {
      no: hinted(k.integer, { name: 'id', attribute: true }),
      id: k.string,
    });
    spells({ no: 4, id: 'plum-4' }, Tree, '<tree id="4"><id>plum-4</id></tree>');
    reads('<tree id="4"><id>plum-4</id></tree>', root('tree', { id: k.string }), { id: 'plum-4' });
  });

  test(`${name}: each namespace of a type is read, and the first is written`, () => {
    const Route = root('route', { stop: hinted(k.array(k.string), { unwrapped: true }) }, [
      'urn:trail:1.1',
      'urn:trail:1.0',
    ]);
    spells({ stop: ['Mill'] }, Route, '<route xmlns="urn:trail:1.1"><stop>Mill</stop></route>');
    reads('<route xmlns="urn:trail:1.0"><stop>Mill</stop></route>', Route, { stop: ['Mill'] });
    assert.match(
      unreadable('<route xmlns="urn:trail:0.9"><stop/></route>', Route, 'invalid_value $'),
      /urn:trail:1\.1.*urn:trail:0\.9/,
    );
  });

  test(`${name}: a choice keeps its order`, () => {
    const text = '<path><line>1</line><arc>2</arc><line>3</line></path>';
    for (const item of [Step, k.union(Line, Arc)]) {
      for (const unwrapped of [undefined, true])
        spells(
          { steps: [new Line(), new Arc(), new Line(3)] },
          root('path', { steps: hinted(k.array(item), { choice: true, unwrapped }) }),
          text,
        );
      spells(
        { steps: [new Arc()] },
        root('path', { steps: hinted(k.array(item), { choice: true, unwrapped: false }) }),
        '<path><steps><arc>2</arc></steps></path>',
      );
      spells(
        { step: new Arc() },
        root('path', { step: hinted(item, { choice: true }) }),
        '<path><arc>2</arc></path>',
      );
    }
    const member = (kind: string) =>
      k.object({ n: hinted(k.integer, { text: true }), kind: k.literal(kind) }, { name: kind });
    const steps = [
      { n: 1, kind: 'line' },
      { n: 2, kind: 'arc' },
      { n: 3, kind: 'line' },
    ];
    spells(
      { steps },
      root('path', {
        steps: hinted(k.array(k.union(member('line'), member('arc'))), { choice: true }),
      }),
      text,
    );
    const Values = root('array', {
      all: hinted(k.array(k.union(k.string, k.integer, k.date)), { choice: true }),
    });
    spells(
      { all: ['1', 1, new Date(0)] },
      Values,
      '<array><string>1</string><integer>1</integer><Date>1970-01-01T00:00:00.000Z</Date></array>',
    );
  });

  test(`${name}: a list is text with spaces`, () => {
    const type = root('o', {
      codes: hinted(k.array(k.integer), { list: true, attribute: true }),
      flags: hinted(k.set(k.string), { list: true }),
      at: hinted(k.tuple(k.decimal, k.boolean), { list: true }),
    });
    spells(
      { codes: [1, 2], flags: new Set(['Gift', 'Rush']), at: ['1.50', true] },
      type,
      '<o codes="1 2"><flags>Gift Rush</flags><at>1.50 true</at></o>',
    );
    reads('<o codes=""><flags>\n a\tb </flags><at>1 0</at></o>', type, {
      codes: [],
      flags: new Set(['a', 'b']),
      at: ['1', false],
    });
  });

  test(`${name}: raw markup carries its namespaces, and is checked`, () => {
    const Content = root('content', {
      type: hinted(k.string, { attribute: true }),
      body: hinted(k.string, { text: true, raw: true }),
    });
    const body = '<div xmlns="urn:html">Ripe <b>plums</b> &amp; <!-- c --><![CDATA[<]]></div>';
    spells({ type: 'xhtml', body }, Content, `<content type="xhtml">${body}</content>`);
    const Entry = root('entry', { body: hinted(k.string, { raw: true }) }, 'urn:atom');
    const { body: carried } = read(
      `<entry xmlns="urn:atom" xmlns:h="urn:h" xmlns:t="urn:t" xmlns:u="urn:unused" ${XSI}><body>a<h:b><i xsi:type="t:T"/></h:b></body></entry>`,
      Entry,
    );
    assert.is(
      carried,
      `a<h:b xmlns="urn:atom" xmlns:h="urn:h" xmlns:t="urn:t" ${XSI}><i xsi:type="t:T"/></h:b>`,
    );
    for (const each of [carried, '<b>none</b>', '', ' '])
      reads(write({ body: each }, Entry, { pretty: true }), Entry, { body: each });
    assert.match(write({ body: '<b>none</b>' }, Entry), '<b xmlns="">');
    for (const bad of [
      '<b>',
      '</body><admin/><body>',
      '</_><_>',
      '<p:a/>',
      'a & b',
      '<!DOCTYPE a>',
      '\0',
      '<!--',
    ])
      unwritable({ body: bad }, Entry, 'invalid_value $.body');
  });

  test(`${name}: unknown children are written back as they came`, () => {
    const fields = {
      name: k.optional(k.string),
      role: k.field(k.optional(k.string), { views: ['admin'], xml: { name: 'secret' } }),
      rest: hinted(k.array(k.string), { unknown: true }),
    };
    const files = '<files><file when="always">a.txt</file><file>b.txt</file></files>';
    spells(
      { name: 'a', rest: [files, '<rest/>'] },
      root('config', fields),
      `<config><name>a</name>${files}<rest/></config>`,
    );
    const Config = root('config', fields, 'urn:c');
    const text = `<config xmlns="urn:c">${files}</config>`;
    assert.is(write(read(text, Config), Config), text);
    reads('<config xmlns="urn:c"><secret>x</secret></config>', Config, { rest: [] });
    for (const bad of [
      'text',
      '<a/><b/>',
      ' <a/>',
      '<a/><!---->',
      '<name xmlns="urn:c"/>',
      '<secret xmlns="urn:c"/>',
    ])
      unwritable({ rest: [bad] }, Config, 'invalid_value $.rest[0]');
  });

  test(`${name}: nothing is silently empty`, () => {
    const Farm = k.object({ name: k.optional(k.string) });
    const Owner = root('owner', { farm: k.optional(Farm), crop: k.optional(k.string) });
    const refers = (child: string, path: string) =>
      unreadable(
        `<owner xmlns:z="http://schemas.microsoft.com/2003/10/Serialization/" ${XSI}>${child}</owner>`,
        Owner,
        `invalid_metadata ${path}`,
      );
    assert.match(refers('<farm z:Ref="i1" xsi:nil="true"/>', '$.farm'), 'dataContract()');
    assert.match(refers('<farm reference="../.."/>', '$.farm'), 'xstream()');
    assert.match(refers('<crop href="#id0"/>', '$.crop'), 'SOAP');
    reads('<a href="#top"/>', root('a', { href: hinted(k.string, { attribute: true }) }), {
      href: '#top',
    });
    assert.match(
      unreadable('<owner><crop>Ripe <b>plums</b></crop></owner>', Owner, 'invalid_type $.crop'),
      'raw: true',
    );
    const Text = root('content', { text: hinted(k.string, { text: true }) });
    for (const inner of ['<div>plums</div>', 'Ripe <b>plums</b>'])
      assert.match(unreadable(`<content>${inner}</content>`, Text, 'invalid_type $'), 'raw: true');
    const fault = '<s:Fault xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"/>';
    assert.match(unreadable(`<owner>${fault}</owner>`, Owner, 'invalid_value $'), 'SOAP fault');
    assert.match(
      unreadable(
        '<Envelope><Body/></Envelope>',
        k.object({ a: k.optional(k.string) }, { name: 'Price' }),
        'invalid_value $',
      ),
      'Expected <Price>',
    );
    const Bill = root(
      'Bill',
      { id: k.string, No: k.string, Line: hinted(k.array(k.string), { unwrapped: true }) },
      'urn:bill',
    );
    const bill = (children: string) =>
      `<Bill xmlns="urn:bill" xmlns:b="urn:basic"><id/>${children}</Bill>`;
    assert.match(
      unreadable(bill('<b:No/>'), Bill, 'missing_field $.No'),
      /"urn:bill", got it in the namespace "urn:basic"/,
    );
    unreadable(bill('<No/><b:Line/>'), Bill, 'missing_field $.Line');
  });

  test(`${name}: an empty element is null or absent where it can be nothing else`, () => {
    const type = root('row', {
      qty: k.nullable(k.integer),
      due: k.optional(k.dateOnly),
      note: k.nullable(k.string),
      van: k.nullable(k.object({ plate: k.string })),
    });
    reads('<row><qty/><due> </due><note/><van/></row>', type, { qty: null, note: '', van: null });
    unreadable('<row><qty/></row>', root('row', { qty: k.integer }), 'invalid_type $.qty');
    const Failure = root('failure', {
      message: hinted(k.string, { attribute: true }),
      text: hinted(k.optional(k.string), { text: true }),
    });
    spells(
      { message: 'No plums', text: '\n' },
      Failure,
      '<failure message="No plums">\n</failure>',
    );
  });
}

test('in the native format no new hint loses a value', () => {
  const line = new Line();
  const shared = [1];
  const nothing = (type: k.SomeType) => k.optional(k.nullable(type));
  const cases: [k.FieldXml, k.SomeType, unknown[]][] = [
    [{ name: 'z', attribute: true }, nothing(k.string), [null, '\0', 'a']],
    [{ name: 'y', namespace: 'urn:y' }, nothing(k.array(k.string)), [null, [], ['a']]],
    [{ namespace: 'urn:y', attribute: true }, nothing(k.string), [null, 'a']],
    [{ choice: true }, nothing(Step), [null, line, new Arc()]],
    [
      { choice: true },
      nothing(k.array(nothing(k.union(Line, Arc, k.number)))),
      [null, [], [null], [undefined, NaN, line, line]],
    ],
    [{ list: true }, nothing(k.array(k.string)), [null, [], [''], ['a b'], ['\0'], ['a', 'b']]],
    [{ list: true, attribute: true }, nothing(k.array(k.number)), [null, [], [NaN], shared]],
    [{ list: true, text: true }, nothing(k.array(k.number)), [null, [], [1]]],
    [{ raw: true }, nothing(k.string), [null, '', '<a/>&lt;']],
    [{ unknown: true }, nothing(k.array(k.string)), [null, [], ['<x/>', '<w/>']]],
  ];
  class Holder {}
  for (const [hint, type, samples] of cases) {
    const fields = { x: hinted(type, hint), z: k.optional(k.string) };
    const types = k
      .createSerializer()
      .register(
        k.entity(Step, { name: 'Step', abstract: true, fields: {} }),
        k.entity(Line, { name: 'Line', fields: { length: k.integer } }),
        k.entity(Arc, { name: 'Arc', fields: { angle: k.integer } }),
        k.entity(Holder, { name: 'Holder', fields } as any),
      );
    for (const x of samples) {
      for (const sibling of [{}, { z: 'z' }]) {
        const pair = [x, types.clone(x, { type }), x].map((each) =>
          Object.assign(new Holder(), { x: each }, sibling),
        );
        for (const type of [k.array(Holder), k.any]) roundTrip(types, pair, { type });
      }
    }
  }
  const Raw = root('r', {
    a: hinted(nothing(k.string), { attribute: true }),
    body: hinted(nothing(k.string), { text: true, raw: true }),
  });
  for (const a of [null, 'a'])
    for (const body of [null, '', '<b/>']) roundTrip(serializer, { a, body }, { type: Raw });
});

test('every dialect follows the hints', () => {
  const type = root('path', {
    codes: hinted(k.array(k.integer), { list: true, attribute: true }),
    note: hinted(k.string, { name: 'Note', namespace: 'urn:n', raw: true }),
    rest: hinted(k.array(k.string), { unknown: true }),
    steps: hinted(k.array(Step), { choice: true }),
  });
  const value = {
    codes: [1, 2],
    note: '<b>a</b>',
    rest: ['<x y="1"/>'],
    steps: [new Arc(), new Line()],
  };
  for (const format of [jaxb(), jaxb({ wrapped: [] }), dataContract(), xstream()]) {
    const { write, reads } = checksOf(serializer, format);
    reads(write(value, type), type, value);
  }
});

test('hints that contradict their type are SchemaErrors', () => {
  const use = (fields: any) => () =>
    serializer.decode('<r/>', { type: k.object(fields), format: xml });
  badSchema(use({ a: hinted(k.integer, { raw: true }) }), /cannot be raw/);
  badSchema(use({ a: hinted(k.string, { raw: true, text: true }), b: k.string }), /all the markup/);
  badSchema(use({ a: hinted(k.array(k.integer), { unknown: true }) }), /array of strings/);
  badSchema(use({ a: hinted(k.array(Line), { list: true }) }), /items need elements/);
  badSchema(use({ a: hinted(k.string, { name: 'dc:creator' }) }), /hint of its own/);
  badSchema(use({ a: hinted(k.string, { name: 'b' }), b: k.string }), /shares the name/);
  badSchema(
    use({ a: hinted(k.union(k.object({ t: k.literal(1) }), Line), { choice: true }) }),
    /needs a name/,
  );
});

test.run();
