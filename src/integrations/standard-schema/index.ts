export {
  fromStandardSchema,
  type StandardSchema,
  toStandardSchema,
  toValueSchema,
} from './standard-schema.js';
export type { ForeignOptions } from '../validators/foreign.js';
export type { FromStandardOptions, StandardIssue } from './standard-schema.js';
export type { StandardJsonSchema } from './json-schema.js';
