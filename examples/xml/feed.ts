/* An RSS feed with Dublin Core's author and Atom's link, which keeps what it does not know. */
import * as k from 'knotwork';
import { plainXml } from 'knotwork/dialects';

const DC = 'http://purl.org/dc/elements/1.1/';
const ATOM = 'http://www.w3.org/2005/Atom';

export const format = plainXml({ prefixes: { dc: DC, atom: ATOM }, lenient: true });

const attribute = k.field(k.string, { xml: { attribute: true } });
const rest = k.field(k.array(k.string), { xml: { unknown: true } });

const Item = k.object({
  title: k.string,
  author: k.field(k.optional(k.string), { xml: { name: 'creator', namespace: DC } }),
  tags: k.field(k.array(k.string), { xml: { name: 'category', unwrapped: true } }),
  rest,
});

const Channel = k.object({
  title: k.string,
  link: k.string,
  self: k.field(k.optional(k.object({ href: attribute })), {
    xml: { name: 'link', namespace: ATOM },
  }),
  rest,
  items: k.field(k.array(Item), { xml: { name: 'item', unwrapped: true } }),
});

export const Feed = k.object({ version: attribute, channel: Channel }, { xml: { name: 'rss' } });
