import { unarmour } from './characters.js';
import { KNOTWORK, XSI } from './layout.js';
import { XML } from './namespaces.js';
import { readBoolean } from './scalars.js';
import type { XmlAttribute } from './scan.js';
import type { XmlElement } from './tree.js';

/** What an element's attributes say. */
export interface Metadata {
  id?: string;
  ref?: string;
  type?: string;
  key?: string;
  escaped?: boolean;
  wrapped?: boolean;
  nil?: boolean;
  /** The local part of `xsi:type`. */
  schemaType?: string;
  /** The attributes in no namespace, which are data. */
  data?: XmlAttribute[];
  /** `xml:lang` and the like, which are data only to a field of that name. */
  reserved?: XmlAttribute[];
}

const NONE: Metadata = {};

/** Sorts an element's attributes by meaning. Those of other namespaces have none. */
export function metadataOf({ attributes }: XmlElement): Metadata {
  if (!attributes.length) return NONE;
  const found: Metadata = {};
  for (const attribute of attributes) {
    const { namespace, name, value } = attribute;
    if (!namespace) (found.data ??= []).push(attribute);
    else if (namespace === XML) (found.reserved ??= []).push({ ...attribute, name: `xml:${name}` });
    else if (namespace === XSI) {
      if (name === 'nil') found.nil = readBoolean(value) === true;
      if (name === 'type') found.schemaType = value.slice(value.indexOf(':') + 1);
    } else if (namespace === KNOTWORK) {
      if (name === 'escaped' || name === 'wrapped') found[name] = readBoolean(value) === true;
      if (name === 'id' || name === 'ref' || name === 'type' || name === 'key')
        found[name] = unarmour(value);
    }
  }
  return found;
}

/** Whether an element is one of ours, such as `k:value`. */
export function isOurs(element: XmlElement | undefined, name: string): element is XmlElement {
  return element?.name === name && element.namespace === KNOTWORK;
}
