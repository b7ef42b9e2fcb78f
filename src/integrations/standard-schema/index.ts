export {
  fromStandardSchema,
  type StandardSchema,
  toStandardSchema,
  toValueSchema,
} from './standard-schema.js';
