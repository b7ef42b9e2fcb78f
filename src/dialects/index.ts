export { dotnet, type DotnetOptions } from './json/dotnet/dotnet.js';
export { jackson } from './json/jackson/jackson.js';
export type {
  JacksonClassOptions,
  JacksonFieldOptions,
  JacksonOptions,
} from './json/jackson/options.js';
export { plainJson, type PlainJsonOptions } from './json/plain.js';
export * from './xml/index.js';
export type { JavaEnum } from './xml/beans/mapping.js';
