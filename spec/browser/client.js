/* The bundle's entry, in a page and in a worker. It reports the scenario, and what the policy saw. */
import * as k from '../../dist/esm/index.js';
import { xml } from '../../dist/esm/formats/xml/index.js';
import { scenario } from './scenario.js';

async function report(compile) {
  const violations = [];
  let generated = 0;
  globalThis.Function = new Proxy(Function, {
    construct(target, args) {
      const made = new target(...args);
      generated++;
      return made;
    },
  });
  globalThis.addEventListener('securitypolicyviolation', (event) =>
    violations.push(event.blockedURI),
  );
  const results = scenario(k, xml, compile);
  // Violations are reported in a later task.
  await new Promise((resolve) => setTimeout(resolve, 200));
  return { results, violations, generated };
}

if (globalThis.document) {
  globalThis.inPage = report;
  globalThis.inWorker = (compile) =>
    new Promise((resolve, reject) => {
      const worker = new globalThis.Worker('client.js', { type: 'module' });
      worker.onmessage = ({ data }) => resolve(data);
      worker.onerror = ({ message }) => reject(new Error(message));
      worker.postMessage(compile);
    });
} else globalThis.onmessage = async ({ data }) => globalThis.postMessage(await report(data));
