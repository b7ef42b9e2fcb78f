export { deriveCodecs } from './derive.js';
export type { DeriveOptions } from './options.js';
export type { ValidatorOptions } from './validation/rules.js';
