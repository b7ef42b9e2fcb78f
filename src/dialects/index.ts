export { dotnet, type DotnetOptions } from './json/dotnet.js';
export { jackson } from './json/jackson.js';
export type { JacksonClassOptions, JacksonOptions } from './json/jackson-options.js';
export * from './xml/index.js';
export type { JavaEnum } from './xml/beans-mapping.js';
