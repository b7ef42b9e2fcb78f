/* Kept markup beside the other hints, and beside views. */
import * as k from 'knotwork';
import { dataContract, plainXml, xstream } from 'knotwork/dialects';
import { xml } from 'knotwork/xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { badSchema, thrown } from '../support/checks.js';

const hinted = (type: k.SomeType, xml: k.FieldXml, more = {}) => k.field(type, { xml, ...more });
const text = k.optional(k.string);
const rest = hinted(k.array(k.string), { unknown: true });
const root = (fields: k.Fields, more = {}): any => k.object(fields, { name: 'R', ...more });
const admin = { views: ['admin'] };
const Either = k.union(
  k.object({ kind: k.literal('a') }, { name: 'A' }),
  k.object({ kind: k.literal('b') }, { name: 'B' }),
);

for (const [name, format] of Object.entries({
  xml,
  plain: plainXml(),
  dataContract: dataContract(),
  xstream: xstream(),
})) {
  const read = (type: any, document: string): any => k.decode(document, { type, format });
  const write = (type: any, value: unknown) => k.encode(value, { type, format });
  const keeps = (type: any, value: unknown) => assert.equal(read(type, write(type, value)), value);

  test(`${name}: a hidden field is neither set nor shown through kept elements`, () => {
    const type = root({
      all: hinted(k.array(Either), { choice: true }, admin),
      role: hinted(text, { namespace: 'urn:a' }, admin),
      rest,
    });
    assert.equal(read(type, '<R><A/><role xmlns="urn:a">x</role><c/></R>'), { rest: ['<c/>'] });
    for (const markup of ['<A/>', '<role xmlns="urn:a">x</role>', '<role xmlns="urn:b"/>'])
      thrown(k.EncodeError, () => write(type, { rest: [markup] }));
  });

  test(`${name}: a kept element stays one, and does not hide a wrong root`, () => {
    const type = root({ link: text, id: hinted(text, { attribute: true }), rest });
    keeps(type, { rest: ['<a:link xmlns:a="urn:atom">other</a:link>'] });
    keeps(type, { id: '1', rest: ['<id>3</id>'] });
    if (format === xml) thrown(k.EncodeError, () => write(type, { rest: ['<id>3</id>'] }));
    else keeps(type, { rest: ['<id>3</id>'] });
    assert.match(
      thrown(k.DecodeError, () => read(type, '<html><body/></html>')).message,
      'got <html>',
    );
  });

  test(`${name}: markup carries a prefix that only its values use`, () => {
    const type = root({ v: hinted(k.string, { raw: true }) });
    const value = read(
      type,
      '<R xmlns:s="urn:s" xmlns:t="urn:t"><v><code>s:Client</code><el type="t:T"/></v></R>',
    );
    assert.is(value.v, '<code xmlns:s="urn:s">s:Client</code><el xmlns:t="urn:t" type="t:T"/>');
    keeps(type, value);
  });

  test(`${name}: what is written can be read, or is refused`, () => {
    keeps(root({ n: k.string }, { xml: { namespace: 'urn:a' } }), { n: 'a' });
    keeps(
      root({ v: hinted(k.array(k.union(k.string, k.number)), { choice: true, unwrapped: false }) }),
      { v: [1, 'a'] },
    );
    const odd: [k.SomeType, k.FieldXml][] = [
      [k.optional(k.any), { choice: true }],
      [k.nullable(k.date), { raw: true, text: true }],
    ];
    for (const [type, hints] of odd) {
      const run = () => keeps(root({ v: hinted(type, hints) }), { v: null });
      if (format === xml) run();
      else thrown(k.EncodeError, run);
    }
    badSchema(
      () => write(root({ v: hinted(k.tuple(k.string), { choice: true }) }), { v: [''] }),
      /cannot be a tuple/,
    );
    for (const namespace of ['http://www.w3.org/2000/xmlns/', 'a\0'])
      badSchema(
        () => write(root({ v: hinted(k.string, { namespace }) }), { v: '' }),
        /cannot be a namespace/,
      );
    const xsi = { attribute: true, namespace: 'http://www.w3.org/2001/XMLSchema-instance' };
    badSchema(
      () => write(root({ nil: hinted(k.string, xsi) }), { nil: 'true' }),
      /says what an element is/,
    );
  });
}

test.run();
