/* A SOAP 1.1 call whose answer is a price or a fault. */
import * as k from 'knotwork';
import { plainXml } from 'knotwork/dialects';

const SOAP = 'http://schemas.xmlsoap.org/soap/envelope/';
const ORCHARD = 'urn:example:orchard';

export const format = plainXml({ prefixes: { soap: SOAP, o: ORCHARD }, declaration: true });

const unqualified = k.field(k.string, { xml: { namespace: '' } });
const Fault = k.object(
  { kind: k.literal('fault'), faultcode: unqualified, faultstring: unqualified },
  { xml: { name: 'Fault', namespace: SOAP } },
);
const GetPrice = k.object({ crop: k.string }, { xml: { name: 'GetPrice', namespace: ORCHARD } });
const Price = k.object(
  { kind: k.literal('price'), amount: k.decimal },
  { xml: { name: 'GetPriceResponse', namespace: ORCHARD } },
);

/** An envelope whose body is one element, named for its type. */
function envelope<T>(content: k.Codec<T>): k.Codec<{ Body: { content: T } }> {
  const Body = k.object({ content: k.field(content, { xml: { choice: true } }) });
  return k.object({ Body }, { xml: { name: 'Envelope', namespace: SOAP } }) as never;
}

export const Request = envelope(GetPrice);
export const Answer = envelope(k.union(Price, Fault));

/** Asks a service for the price of a crop. A fault comes with status 500, and is thrown. */
export async function priceOf(crop: string, url: string): Promise<string> {
  const response = await fetch(url, {
    method: 'POST',
    headers: { 'content-type': 'text/xml; charset=utf-8', soapaction: `"${ORCHARD}#GetPrice"` },
    body: k.encode({ Body: { content: { crop } } }, { type: Request, format }),
  });
  const { content } = k.decode(await response.arrayBuffer(), { type: Answer, format }).Body;
  if (content.kind === 'fault') throw new Error(`${content.faultcode}: ${content.faultstring}`);
  return content.amount;
}
