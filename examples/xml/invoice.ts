/* An invoice laid out as UBL's is: values in one namespace, and groups in another. See invoice.xsd. */
import * as k from 'knotwork';
import { plainXml } from 'knotwork/dialects';

const BASIC = 'urn:example:invoice:basic';
const GROUP = 'urn:example:invoice:group';

export const format = plainXml({ prefixes: { b: BASIC, g: GROUP }, declaration: true });

const basic = <B extends k.SomeType>(name: string, type: B) =>
  k.field(type, { xml: { name, namespace: BASIC } });

const Amount = k.object({
  currency: k.field(k.string, { xml: { name: 'currencyID', attribute: true } }),
  value: k.field(k.decimal, { xml: { text: true } }),
});
const Party = k.object({ name: basic('Name', k.string) });
const Line = k.object({
  weight: basic('Weight', k.number),
  note: basic('Note', k.nullable(k.string)),
  amount: basic('Amount', Amount),
});

export const Invoice = k.object(
  {
    id: basic('ID', k.string),
    issued: basic('IssueDate', k.dateOnly),
    buyer: k.field(Party, { xml: { name: 'Buyer', namespace: GROUP } }),
    lines: k.field(k.array(Line), { xml: { name: 'Line', namespace: GROUP, unwrapped: true } }),
  },
  { xml: { name: 'Invoice', namespace: 'urn:example:invoice' } },
);

export const invoice: k.Infer<typeof Invoice> = {
  id: '2031-077',
  issued: new Date('2031-04-09'),
  buyer: { name: 'Hill & Ford' },
  lines: [{ weight: 5e-7, note: null, amount: { currency: 'EUR', value: '19.90' } }],
};
