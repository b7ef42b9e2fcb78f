export {
  escapeAttribute as escapeXmlAttribute,
  escapeText as escapeXmlText,
  findIllegal as findNonXmlCharacter,
  isPortableName as isXmlName,
} from './characters.js';
export { xml } from './format.js';
export { readScalar as readXmlScalar } from '../scalars.js';
export { parseXml, type XmlElement } from './tree.js';
export type { XmlAttribute } from './attributes.js';
