import { createServer } from 'node:http';
import { buildSync } from 'esbuild';
import * as k from 'knotwork';
import { xml } from 'knotwork/xml';
import type { Browser } from 'playwright-core';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { launchChromium } from '../support/chromium.js';
import { scenario } from './scenario.js';

const { outputFiles } = buildSync({
  entryPoints: ['spec/browser/client.js'],
  bundle: true,
  minify: true,
  format: 'esm',
  platform: 'browser',
  write: false,
});

const server = createServer((request, response) => {
  if (request.url!.startsWith('/strict/'))
    response.setHeader('Content-Security-Policy', "default-src 'self'");
  const script = request.url!.endsWith('.js');
  response.setHeader('Content-Type', script ? 'text/javascript' : 'text/html');
  response.end(
    script ? outputFiles[0].text : '<!doctype html><script type="module" src="client.js"></script>',
  );
});
let browser: Browser;

test.before(async () => {
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  browser = await launchChromium();
});
test.after(async () => {
  server.close();
  await browser?.close();
});

const expected = scenario(k, xml, true);

for (const place of ['inPage', 'inWorker']) {
  for (const policy of ['open', 'strict']) {
    for (const compile of [true, false]) {
      test(`${place}, ${policy} policy, compile: ${compile}`, async () => {
        const page = await browser.newPage();
        await page.goto(`http://127.0.0.1:${(server.address() as any).port}/${policy}/`);
        // A timer, because the policy does not apply to code that the debugger calls directly.
        const { results, violations, generated }: any = await page.evaluate(
          `new Promise((resolve) => setTimeout(() => resolve(${place}(${compile}))))`,
        );
        await page.close();
        assert.ok(
          JSON.stringify(results) === JSON.stringify(expected),
          'The results differ from those in Node',
        );
        assert.ok(results.every(({ length, stable }: any) => length === 5000 && stable));
        assert.equal(violations, compile && policy === 'strict' ? ['eval'] : []);
        assert.is(generated > 0, compile && policy === 'open');
      });
    }
  }
}

test.run();
