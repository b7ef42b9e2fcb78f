import { buildSync } from 'esbuild';
import * as k from 'knotwork';
import { createMessages } from 'knotwork/messages';
import { xml } from 'knotwork/xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { badSchema, formats, summary, thrown } from '../support/checks.js';
import { assertSameGraph } from '../support/same-graph.js';
import { ada, Customer, euros, Money, shop } from '../support/shop.js';

const types = { joined: Customer, paid: Money, noted: k.string };
const messages = createMessages(shop, { types, formats, source: '/shop' });
const note = messages.encode('noted', 'é', { id: '1' });
const withHeaders = (headers: object, body: any = note.body) =>
  messages.decode({ headers: { ...note.headers, ...headers }, body }) as any;

test('a message is a body and the headers of its binding', () => {
  const written = (binding?: any) =>
    createMessages(shop, { types, binding, source: '/a' }).encode('noted', 'é', { id: 'a b' });
  const http = {
    'content-type': 'application/json',
    'ce-specversion': '1.0',
    'ce-type': 'noted',
    'ce-id': 'a%20b',
    'ce-source': '/a',
  };
  assert.equal(written(), { headers: http, body: Uint8Array.of(34, 0xc3, 0xa9, 34) });
  assert.equal(written('nats').headers, { ...http, 'ce-datacontenttype': 'application/json' });
  assert.equal(written('kafka').headers, {
    'content-type': 'application/json',
    ce_specversion: '1.0',
    ce_type: 'noted',
    ce_id: 'a b',
    ce_source: '/a',
  });
  const ids = Array.from({ length: 100 }, () => messages.encode('noted', '').headers['ce-id']);
  assert.is(new Set(ids).size, 100);
});

test('one consumer takes several types, in either format, from any binding', async () => {
  const attributes = {
    id: '%41',
    source: 'urn:shop',
    time: new Date(5),
    subject: '"50% é 😀"',
    dataschema: 'urn:schema',
    extensions: { tenant: ' a ', empty: '' },
  };
  for (const binding of ['http', 'nats', 'kafka'] as const) {
    const { encode } = createMessages(shop, { types, binding });
    for (const format of formats) {
      for (const [type, value] of Object.entries({ joined: ada(3), paid: euros(5), noted: '\n' })) {
        const message = encode(type as any, value as any, { format, ...attributes });
        const result = { ok: true, type, value, attributes };
        assertSameGraph(messages.decode(message), result);
        assertSameGraph(await messages.decodeAsync(message), result);
      }
    }
  }
});

test('headers are read in any case, and as any client holds them', () => {
  const pairs = Object.entries(note.headers);
  for (const headers of [
    new Headers(note.headers),
    new Map(pairs.map(([name, value]) => [name.toUpperCase(), [value, value]])),
    Object.fromEntries(pairs.map(([name, value]) => [name, Buffer.from(value)])),
    { ...note.headers, 'ce-subject': undefined, binary: Uint8Array.of(0xff) },
  ]) {
    assert.equal(messages.decode({ headers, body: note.body }), messages.decode(note));
  }
  for (const body of ['"é"', note.body.buffer, Buffer.from('"é"')]) {
    assert.is(withHeaders({}, body).value, 'é');
  }
});

test('header values are percent-encoded as the bindings say', () => {
  const { headers } = messages.encode('noted', '', { subject: 'Euro € 😀"%/:+' });
  assert.is(headers['ce-subject'], 'Euro%20%E2%82%AC%20%F0%9F%98%80%22%25/:+');
  const read = (text: string) => withHeaders({ 'ce-subject': text }).attributes.subject;
  assert.equal(['%e2%82%ac%41', '%2541', '"a \\"b\\" %21"', '100%'].map(read), [
    '€A',
    '%41',
    'a "b" !',
    '100%',
  ]);
});

test('the content type chooses the format and the encoding', () => {
  const asXml = shop.encode('é', { type: k.string, format: xml });
  const cases: [string | undefined, Buffer][] = [
    [undefined, Buffer.from('"é"')],
    ['Application/vnd.shop+JSON ; v=2', Buffer.from('"é"')],
    ['application/json; x="; charset=no"; Charset="ISO-8859-1"', Buffer.from('"é"', 'latin1')],
    ['text/xml;charset=latin1', Buffer.from(asXml, 'latin1')],
    ['application/shop+xml', Buffer.from(asXml)],
  ];
  for (const [type, body] of cases) {
    assert.is(withHeaders({ 'content-type': type }, body).value, 'é', type);
  }
  const nats = { 'content-type': undefined, 'ce-datacontenttype': 'application/xml' };
  assert.is(withHeaders(nats, asXml).value, 'é');
});

test('what cannot be decoded comes back with its bytes and its headers', async () => {
  const cases: [object, string, RegExp, Uint8Array?][] = [
    [{}, 'syntax $', /line 1/, Buffer.from('"cut')],
    [{}, 'encoding $', /UTF-8/, Uint8Array.of(34, 0xff, 34)],
    [
      { 'ce-type': 'paid' },
      'invalid_type $.cents',
      /Expected integer/,
      Buffer.from('{"cents":"1","currency":"EUR"}'),
    ],
    [{ 'ce-type': 'constructor' }, 'unknown_type $', /"constructor"/],
    [{ 'ce-type': 'x'.repeat(999) }, 'unknown_type $', /"x{40}…"/],
    [{ 'ce-type': undefined }, 'missing_field $', /ce-type/],
    [{ 'ce-id': '' }, 'missing_field $', /ce-id/],
    [{ 'ce-source': null }, 'missing_field $', /ce-source/],
    [{ 'ce-specversion': '0.3' }, 'unsupported_version $', /"0.3"/],
    [{ 'ce-time': 'yesterday' }, 'invalid_value $', /ce-time/],
    [{ 'ce-subject': '%C0%A0' }, 'encoding $', /ce-subject/],
    [{ ce_subject: Uint8Array.of(0xff) }, 'encoding $', /ce_subject/],
    [{ CE_TYPE: 'paid' }, 'duplicate_entry $', /ce_type/],
    [{ 'content-type': 'application/avro' }, 'invalid_value $', /"application\/avro"/],
    [{ 'content-type': 'application/json;charset=no' }, 'encoding $', /encoding no/],
  ];
  for (const [changes, issue, text, body = note.body] of cases) {
    const message = { headers: { ...note.headers, ...changes }, body };
    for (const result of [messages.decode(message), await messages.decodeAsync(message)] as any[]) {
      assert.equal(summary(result.error), [issue]);
      assert.match(result.error.message, text);
      assert.ok(!result.ok && result.body === body && result.headers === message.headers);
    }
  }
  assert.is(messages.decode({ headers: undefined, body: note.body }).ok, false);
  assert.equal(withHeaders({}, null).body, new Uint8Array());
  assert.equal(withHeaders({}, 'é').body, Uint8Array.of(0xc3, 0xa9));
  const inXml = messages.encode('noted', '', { format: xml });
  assert.is(createMessages(shop, { types }).decode(inXml).ok, false);
});

test('views and lookups apply, and a lookup that fails is no fault of the message', async () => {
  const Visit = k.object({
    by: k.reference(Customer, { key: 'name', as: k.string, lookup: 'customers' }),
    fee: k.field(k.integer, { views: ['billing'] }),
  });
  const { encode, decodeAsync } = createMessages(shop, { types: { Visit }, source: '/' });
  const [by, view] = [ada(), 'billing'];
  const message = encode('Visit', { by, fee: 3 }, { view });
  const result = await decodeAsync(message, { view, context: { customers: async () => [by] } });
  assert.ok(result.ok && result.value.by === by && result.value.fee === 3);
  const outage = new Error('The database is down');
  const context = { customers: () => Promise.reject(outage) };
  assert.is(await decodeAsync(message, { context }).catch((error) => error), outage);
});

test('the headers of node-rdkafka and of AMQP are read', () => {
  const time = new Date(5);
  const sent = createMessages(shop, { types, binding: 'kafka', source: '/' });
  const { headers, body } = sent.encode('noted', 'a', { id: '%41', time });
  const pairs = Object.entries(headers);
  const amqp = (prefix: string) =>
    Object.fromEntries(
      pairs.map(([name, text]) => [name.replace('ce_', prefix), name === 'ce_time' ? time : text]),
    );
  const listed = pairs.map(([name, text]) => ({ [name]: Buffer.from(text) }));
  for (const each of [listed, amqp('cloudEvents_'), amqp('cloudEvents:')]) {
    const attributes = { id: '%41', source: '/', time, extensions: {} };
    assert.equal(messages.decode({ headers: each, body }), {
      ok: true,
      type: 'noted',
      value: 'a',
      attributes,
    });
  }
});

test('an event without data is the empty value of its type, if that has one', () => {
  const types = {
    optional: k.optional(k.integer),
    nullable: k.nullable(k.integer),
    needed: k.integer,
    any: k.any,
  };
  const { encode, decode } = createMessages(shop, { types, formats: [xml], source: '/' });
  for (const body of [null, '', new Uint8Array()]) {
    const results = Object.keys(types).map((type: any) => decode({ ...encode(type, 1), body }));
    assert.equal(
      results.map((result) => result.ok && result.value),
      [undefined, null, false, false],
    );
  }
});

test('attributes that CloudEvents forbids are refused', () => {
  for (const options of [
    { id: '' },
    { subject: 'a\r\nb' },
    { source: '\ud800' },
    { dataschema: '/relative' },
    { time: new Date(NaN) },
    { time: new Date('+010000-01-01T00:00:00Z') },
    { extensions: { traceId: '1' } },
    { extensions: { type: 'paid' } },
    { extensions: { count: 1 } },
  ] as any[]) {
    const error = thrown(k.EncodeError, () => messages.encode('noted', '', options));
    assert.match(error.message, `"${Object.keys(options.extensions ?? options)}"`);
  }
});

test('mistakes in set-up are thrown', () => {
  badSchema(() => createMessages(shop, { types }).encode('noted', ''), /needs a source/);
  badSchema(() => messages.encode('lost' as any, ''), /Unknown message type "lost"/);
  badSchema(() => createMessages(shop, { types, formats: [] }), /formats/);
  badSchema(() => createMessages(shop, { types, binding: 'amqp' as any }), /binding/);
  badSchema(() => createMessages(shop, { types: { '': k.any } }), /cannot name/);
  const unregistered = createMessages(k.createSerializer(), { types: { noted: Customer } });
  badSchema(() => unregistered.decode(note), /Customer/);
});

test('the entry loads no package, nothing of Node, and no XML', () => {
  const { metafile } = buildSync({
    entryPoints: ['src/integrations/messages/index.ts'],
    bundle: true,
    platform: 'neutral',
    write: false,
    metafile: true,
  });
  const inputs = Object.keys(metafile.inputs);
  assert.ok(inputs.includes('src/integrations/messages/messages.ts'));
  assert.equal(
    inputs.filter((file) => !file.startsWith('src/') || file.includes('xml')),
    [],
  );
});

test.run();
