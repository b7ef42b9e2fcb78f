import { spawnSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

function verdict(body: string) {
  const folder = `.tmp/runner-${process.pid}`;
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${folder}/one.spec.ts`, `import { test } from 'uvu'; ${body}`);
  const { status, stdout } = spawnSync(process.execPath, ['scripts/test.mjs', folder], {
    encoding: 'utf8',
  });
  rmSync(folder, { recursive: true });
  return [status, /\n\d+ passed, 0 failed\n$/.test(stdout)];
}

test('the test command passes a passing suite', () => {
  assert.equal(verdict(`test('', () => {}); test.run();`), [0, true]);
});

const silentFailures = {
  'a test throws no Error': `test('', () => { throw 1; }); test.run();`,
  'a hook throws': `test.before(() => { throw new Error(); }); test('', () => {}); test.run();`,
  'run is forgotten': `test('', () => {});`,
  'an await never settles': `await new Promise(() => {});`,
};
for (const [name, body] of Object.entries(silentFailures)) {
  test(`the test command fails when ${name}`, () => assert.equal(verdict(body), [1, false]));
}

test.run();
