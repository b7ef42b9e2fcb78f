import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { loadPackages } from '../../examples/lockfile/load.js';
import { verify } from '../../examples/lockfile/verify.js';

// uvu forces colours on, which would split what the examples print.
const env = { ...process.env, FORCE_COLOR: '0' };
const run = (...args: string[]) =>
  spawnSync(
    process.execPath,
    ['--import', 'tsx', '--import', './spec/support/engine.ts', ...args],
    { encoding: 'utf8', env },
  );

test('the lock-file example verifies both formats', () => {
  const { status, stdout } = run('examples/lockfile/main.ts');
  assert.is(status, 0);
  assert.match(stdout, /JSON: .*verified[^]*XML: .*verified/);
});

test('it follows nested folders and workspace links, and names a file that it cannot read', () => {
  const folder = mkdtempSync(join(tmpdir(), 'knotwork-'));
  const file = join(folder, 'lock.json');
  const packages = {
    '': { dependencies: { a: '*', app: '*' } },
    'packages/app': { name: 'app', version: '0.0.1', dependencies: { b: '*' } },
    'node_modules/app': { link: true, resolved: 'packages/app' },
    'node_modules/a': {
      version: '1.0.0',
      dependencies: { b: '*' },
      peerDependencies: { gone: '*' },
    },
    'node_modules/a/node_modules/b': { version: '2.0.0' },
    'node_modules/b': { version: '1.0.0-rc.1', dev: true },
  };
  writeFileSync(file, JSON.stringify({ packages }));
  assert.equal(
    loadPackages(file)[0].dependencies.map((each) =>
      each.dependencies.map(({ version }) => `${version}`),
    ),
    [['2.0.0'], ['1.0.0-rc.1']],
  );
  assert.match(run('examples/lockfile/main.ts', file).stdout, '5 packages and 4 dependencies');
  rmSync(folder, { recursive: true });
  const { status, stderr } = run('examples/lockfile/main.ts', file);
  assert.ok(status === 1 && stderr.startsWith(file));
});

test('its verification can fail', () => {
  const [one, other] = [loadPackages('package-lock.json'), loadPackages('package-lock.json')];
  verify(one, other);
  other[0].dependencies.reverse();
  assert.throws(() => verify(one, other), /changed/);
});

test('the built-ins example runs', () => {
  assert.is(run('examples/built-ins.ts').stdout.match(/\[Circular \*1\]/g)?.length, 2);
});

test('the ecosystem example runs', () => {
  assert.match(
    run('examples/ecosystem.ts').stdout,
    /Employee \{[^]*boss: \[Circular \*1\][^]*"\$schema"/,
  );
});

test.run();
