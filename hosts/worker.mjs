/* The entry point under workerd, which forbids generated code. */
import * as k from 'knotwork';
import { jackson } from 'knotwork/dialects';
import { xml } from 'knotwork/xml';
import { scenario } from './scenario.mjs';

export default { fetch: () => new Response(scenario(k, xml, jackson)) };
