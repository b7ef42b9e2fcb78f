/* Bundles the worker as Wrangler would, and calls it. */
import { buildSync } from 'esbuild';
import { Miniflare } from 'miniflare';

const { outputFiles } = buildSync({
  entryPoints: ['worker.mjs'],
  bundle: true,
  format: 'esm',
  conditions: ['workerd'],
  write: false,
  tsconfigRaw: {},
});
const script = outputFiles[0].text;
const host = new Miniflare({ modules: true, script, compatibilityDate: '2025-01-01', cf: false });
try {
  console.log(await (await host.dispatchFetch('http://localhost/')).text());
} finally {
  await host.dispose();
}
