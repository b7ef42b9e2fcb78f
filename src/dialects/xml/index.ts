export { javaBeans } from './beans.js';
export type { JavaBeansOptions } from './beans-mapping.js';
export { jaxb } from './jaxb.js';
export type { JaxbOptions } from './jaxb-mapping.js';
