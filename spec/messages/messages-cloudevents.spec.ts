import { CloudEvent, HTTP, Kafka } from 'cloudevents';
import * as k from 'knotwork';
import { createMessages } from 'knotwork/messages';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { formats } from '../support/checks.js';
import { assertSameGraph } from '../support/same-graph.js';
import { ada, Customer, shop } from '../support/shop.js';

const type = 'com.example.customer.joined';
const types = { [type]: Customer };
const consumer = createMessages(shop, { types, formats });
const time = new Date('2026-01-02T03:04:05.678Z');
const plain = { id: '7', source: '/shop', subject: 'ada', dataschema: 'https://example.com/c' };
const attributes = { ...plain, time, extensions: { tenant: 'north' } };
const fields = { ...plain, type, specversion: '1.0', time: time.toISOString(), tenant: 'north' };

for (const [binding, sdk] of [
  ['http', HTTP],
  ['kafka', Kafka],
] as [any, any][]) {
  for (const format of formats) {
    const isJson = format.mediaType === 'application/json';
    const data = isJson
      ? shop.toWire(ada(2), { type: Customer })
      : shop.encode(ada(2), { type: Customer, format });

    test(`the CloudEvents SDK reads our ${binding} headers on ${format.mediaType}`, () => {
      const producer = createMessages(shop, { types, binding });
      const { headers, body } = producer.encode(type, ada(2), { ...attributes, format });
      const text = Buffer.from(body).toString();
      const event = sdk.toEvent({ headers, body: text, value: text, key: 'ada' });
      assert.ok(event.validate());
      const expected = { ...fields, datacontenttype: format.mediaType, data };
      for (const [name, value] of Object.entries(expected)) assert.equal(event[name], value, name);
    });

    test(`we read the SDK's ${binding} headers on ${format.mediaType}`, () => {
      const event = new CloudEvent({ ...fields, datacontenttype: format.mediaType, data });
      const { headers, body } = sdk.binary(event);
      // For Kafka, the SDK leaves it to its caller to write the data.
      const text = typeof body === 'string' ? body : JSON.stringify(body);
      const result = consumer.decode({ headers, body: Buffer.from(text) });
      assertSameGraph(result, {
        ok: true,
        type,
        value: ada(2),
        attributes: { id: '7', source: '/shop', time, ...plain, extensions: { tenant: 'north' } },
      });
    });
  }
}

test('we read the structured mode of the SDK, with data as JSON, as text and as bytes', () => {
  const text = (format: k.Format) => shop.encode(ada(2), { type: Customer, format });
  const events = [
    { data: shop.toWire(ada(2), { type: Customer }) },
    { data: text(formats[1]), datacontenttype: 'application/xml' },
    {
      data_base64: Buffer.from(text(formats[0])).toString('base64'),
      datacontenttype: 'application/json',
    },
  ];
  for (const event of events) {
    const result = consumer.decode(HTTP.structured(new CloudEvent({ ...fields, ...event })) as any);
    assert.ok(result.ok, (result as any).error?.message);
    assertSameGraph(result.value, ada(2));
    assert.equal(result.attributes, attributes);
  }
});

test('structured data keeps its digits, and what is no event is a failure', () => {
  const Sum = k.optional(k.object({ data: k.decimal, note: k.string }));
  const { decode } = createMessages(shop, { types: { sum: Sum } });
  const read = (rest: string, mode = 'cloudevents+json'): any =>
    decode({
      headers: { 'content-type': `application/${mode}` },
      body: `{"specversion":"1.0","type":"sum","id":"data","source":"/"${rest}}`,
    });
  const { value, attributes } = read(
    ', "d\\u0061ta" : {"data":1.50,"note":"\\"},:"},"tries":2,"subject":null',
  );
  assert.equal([value, attributes.extensions], [{ data: '1.50', note: '"},:' }, { tries: '2' }]);
  assert.equal([read('').ok, read('').value], [true, undefined]);
  for (const result of [
    read(','),
    read(',"a":{}'),
    read(',"data":1,"data_base64":""'),
    read('', 'cloudevents-batch+json'),
  ])
    assert.instance(result.error, k.DecodeError);
});

test('a source is written as a URI reference, which the SDK accepts', () => {
  const sources = {
    'order service': 'order%20service',
    '/läden/100%': '/l%C3%A4den/100%25',
    'my service:1': 'my%20service%3A1',
    'a#b#c': 'a%23b%23c',
    'http://[::1]:80/a%20b?c#d': 'http://[::1]:80/a%20b?c#d',
    'urn:shop:1': 'urn:shop:1',
  };
  for (const [source, written] of Object.entries(sources)) {
    const { headers } = createMessages(shop, { types, source, binding: 'kafka' }).encode(
      type,
      ada(),
    );
    assert.is(headers.ce_source, written);
    assert.ok((Kafka.toEvent({ headers, value: '{}', body: '{}', key: '' }) as any).validate());
  }
});

test.run();
