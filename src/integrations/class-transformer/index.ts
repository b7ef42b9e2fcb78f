export { deriveCodecs } from './derive.js';
export type { DeriveOptions } from './options.js';
