export { toJsonSchema } from './to-json-schema.js';
export type { JsonSchemaOptions } from './to-json-schema.js';
export type { JsonSchema } from './scalars.js';
