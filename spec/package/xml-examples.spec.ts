import { Server } from 'node:http';
import { buffer } from 'node:stream/consumers';
import * as k from 'knotwork';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as feed from '../../examples/xml/feed.js';
import * as invoice from '../../examples/xml/invoice.js';
import * as soap from '../../examples/xml/soap.js';
import { serving } from '../http/loopback.js';

test('the SOAP call gives a price, or throws the fault', () => {
  const body = (content: string) =>
    `<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"><e:Header/><e:Body>${content}</e:Body></e:Envelope>`;
  const server = new Server(async (request, response) => {
    const { crop } = k.decode(await buffer(request), { type: soap.Request, format: soap.format })
      .Body.content;
    if (crop === 'plums')
      response.end(
        body(
          '<GetPriceResponse xmlns="urn:example:orchard"><amount>2.50</amount></GetPriceResponse>',
        ),
      );
    else
      response
        .writeHead(500)
        .end(
          body(
            '<e:Fault><faultcode>e:Client</faultcode><faultstring>No such crop</faultstring></e:Fault>',
          ),
        );
  });
  return serving(server, async ({ port }) => {
    const url = `http://127.0.0.1:${port}`;
    assert.is(await soap.priceOf('plums', url), '2.50');
    assert.is(await soap.priceOf('figs', url).catch(String), 'Error: e:Client: No such crop');
  });
});

test('the feed is read despite its ampersand, and written back whole', () => {
  const text = (title: string) =>
    '<rss xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:atom="http://www.w3.org/2005/Atom" version="2.0"><channel>' +
    `<title>${title}</title><link>https://site.example/</link><atom:link href="https://site.example/feed"/><ttl>60</ttl>` +
    '<item><title>Ripe</title><dc:creator>Tove</dc:creator><category>plums</category><dc:rights>Free</dc:rights></item></channel></rss>';
  const options = { type: feed.Feed, format: feed.format };
  const read = k.decode(text('Hill & Ford'), options);
  assert.equal([read.channel.title, read.channel.items[0].author], ['Hill & Ford', 'Tove']);
  assert.is(k.encode(read, options), text('Hill &amp; Ford'));
});

test('the invoice round-trips', () => {
  const options = { type: invoice.Invoice, format: invoice.format };
  assert.equal(k.decode(k.encode(invoice.invoice, options), options), invoice.invoice);
});

test.run();
