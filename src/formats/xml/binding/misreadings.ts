/* What would be read as empty without a word. Each function gives a reason and a fix, if it sees that. */
import { clip, quote } from '../../../errors.js';
import type { Attribute } from '../attributes.js';
import { DATA_CONTRACT, KNOTWORK } from '../namespaces.js';

/** Why something is refused, and what to do about it. */
export type Complaint = readonly [reason: string, fix: string];

const SOAP_ENCODING = 'http://www.w3.org/2003/05/soap-encoding';
const SOAP_ENVELOPES = [
  'http://schemas.xmlsoap.org/soap/envelope/',
  'http://www.w3.org/2003/05/soap-envelope',
];

/** What reads an element that has markup where text is expected. */
export const USE_RAW = 'The element has markup in it, which the hint xml: { raw: true } reads.';

const BY_SOAP =
  'Ask for a literal answer, or declare the attribute and look up the element with that id.';

/** An attribute that makes an element a reference in some convention. `alone` is for an element with nothing else. */
export function foreignReference(
  { namespace, name, value }: Attribute,
  alone: boolean,
): Complaint | undefined {
  const got = (convention: string): string =>
    `Expected a value, got a reference of ${convention} (${name}=${quote(value)})`;
  if (namespace === DATA_CONTRACT && name === 'Ref')
    return [got('DataContractSerializer'), 'Read it with dataContract().'];
  if (namespace === KNOTWORK && name === 'ref')
    return [got('Knotwork'), `Read it with xml from 'knotwork/xml'.`];
  if (namespace === SOAP_ENCODING && name === 'ref') return [got('SOAP'), BY_SOAP];
  if (namespace || !alone) return undefined;
  if (name === 'reference') return [got('XStream'), 'Read it with xstream().'];
  return name === 'href' && value.startsWith('#') ? [got('SOAP'), BY_SOAP] : undefined;
}

/** An element that no field has, and that says that the answer is not there. */
export function soapFault(name: string, uri: string): Complaint | undefined {
  if (name !== 'Fault' || !SOAP_ENVELOPES.includes(uri)) return undefined;
  return [
    'Expected an answer, got a SOAP fault',
    'Declare the Fault as a field of the body to read it.',
  ];
}

/** An element or attribute that has the right name in the wrong namespace. */
export function otherNamespace(name: string, expected: readonly string[], got: string): Complaint {
  const list = expected.map(describe).join(' or ');
  return [
    `Expected ${clip(name)} in ${list}, got it in ${describe(got)}`,
    'Set the hint xml: { namespace }, which may list several.',
  ];
}

function describe(uri: string): string {
  return uri ? `the namespace "${clip(uri, 200)}"` : 'no namespace';
}
