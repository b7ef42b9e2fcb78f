/* The entry point under Node, Bun and Deno. */
import * as k from 'knotwork';
import { jackson } from 'knotwork/dialects';
import { xml } from 'knotwork/xml';
import { scenario } from './scenario.mjs';

console.log(scenario(k, xml, jackson));
