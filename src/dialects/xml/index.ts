export { javaBeans } from './beans/beans.js';
export type { JavaBeansOptions } from './beans/mapping.js';
export { dataContract, type DataContractOptions } from './data-contract.js';
export { jaxb } from './jaxb/jaxb.js';
export type { JaxbOptions } from './jaxb/mapping.js';
export { plainXml, type PlainXmlOptions } from './plain/plain.js';
export { xstream, type XStreamOptions } from './xstream/xstream.js';
