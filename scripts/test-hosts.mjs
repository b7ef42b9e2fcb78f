/*
 * Tries the packed package on other runtimes, test runners and compilers, and with real libraries.
 * They are large, so hosts/ has an install of its own. Usage: npm run test:hosts [-- pattern]
 *
 * NODE_24 and NODE_26 may give the paths of those versions of Node. Otherwise micromamba installs them.
 */
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { program } from './conda.mjs';

const sh = (cwd, command, ...args) =>
  String(execFileSync(command, args, { cwd, stdio: ['ignore', 'pipe', 'inherit'] }));

if (process.env.CI || !existsSync('hosts/node_modules'))
  sh('hosts', 'npm', 'ci', '--loglevel=error');
const installed = 'hosts/node_modules/knotwork';
rmSync(installed, { recursive: true, force: true });
mkdirSync(installed);
const tarball = sh('.', 'npm', 'pack', '--loglevel=error', '--pack-destination', installed)
  .trim()
  .split('\n')
  .at(-1);
sh(installed, 'tar', '-xzf', tarball, '--strip-components=1');

const env = {
  ...process.env,
  NO_COLOR: '1',
  DO_NOT_TRACK: '1',
  DENO_NO_UPDATE_CHECK: '1',
  BUN_RUNTIME_TRANSPILER_CACHE_PATH: '0',
};

const node = (version) =>
  program({ variable: `NODE_${version}`, name: 'nodejs', version, file: 'bin/node' });

function run(command, ...words) {
  const args = words.flatMap((each) => each.split(' '));
  const { status, stdout, stderr } = spawnSync(command, args, {
    cwd: 'hosts',
    env,
    encoding: 'utf8',
  });
  return { ok: status === 0, output: stdout + stderr };
}

/** A command must succeed, and print what shows that it has tested something. */
function prints(pattern, ...command) {
  const { ok, output } = run(...command);
  return { ok: ok && pattern.test(output), output };
}

const tsc = (which, ...more) => [
  node(24),
  `node_modules/typescript-${which}/bin/tsc --strict --module nodenext --target es2022 --types node --pretty false`,
  which === 'newest' ? '--ignoreConfig --noErrorTruncation' : '--noErrorTruncation',
  ...more,
];
const emits =
  '--declaration --emitDeclarationOnly --outDir node_modules/.types --exactOptionalPropertyTypes';

function reportsMistakes(which) {
  const { output } = run(...tsc(which, '--noEmit types/mistakes.mts'));
  const errors = output.split(/^(?=types\/)/m);
  const expected = readFileSync('hosts/types/mistakes.mts', 'utf8')
    .split('\n')
    .flatMap((line, i) => (line.includes(' // ') ? [[`(${i + 1},`, line.split(' // ')[1]]] : []));
  const found = expected.every((parts) =>
    errors.some((error) => parts.every((part) => error.includes(part))),
  );
  return { ok: found && errors.length === expected.length && !output.includes('overload'), output };
}

/** The README names the tarball, and its example prints what its comments say under plain Node. */
function runsReadme() {
  const readme = readFileSync('README.md', 'utf8');
  const [, example] = /^```ts\n([^]*?)^```/m.exec(readme);
  const expected = [...example.matchAll(/\/\/ => (.*\n)/g)].map(([, line]) => line).join('');
  writeFileSync('hosts/shop.mts', example);
  const { ok, output } = run(node(24), 'shop.mts');
  rmSync('hosts/shop.mts');
  return { ok: ok && output === expected && readme.includes(tarball), output };
}

const checks = {
  README: runsReadme,
  'Node 24': () => prints(/^passed/, node(24), 'runtime.mjs'),
  'Node 26': () => prints(/^passed/, node(26), 'runtime.mjs'),
  Bun: () => prints(/^passed, with Temporal/, 'node_modules/.bin/bun', '--no-install runtime.mjs'),
  Deno: () =>
    prints(
      /^passed, with Temporal/,
      'node_modules/.bin/deno',
      'run --no-lock --cached-only --node-modules-dir=manual runtime.mjs',
    ),
  workerd: () => prints(/^passed/, node(24), 'workerd.mjs'),
  Libraries: () => prints(/pass [1-9]/, node(24), '--test libraries.test.mjs'),
};
for (const environment of ['node', 'jsdom']) {
  checks[`Jest in ${environment}`] = () =>
    prints(
      /5 passed/,
      node(24),
      `--experimental-vm-modules node_modules/jest/bin/jest.js --env=${environment} --transform={} jest.test`,
    );
  checks[`Vitest in ${environment}`] = () =>
    prints(
      /5 passed/,
      node(24),
      `node_modules/vitest/vitest.mjs run --environment=${environment} vitest.test`,
    );
}
for (const which of ['oldest', 'newest']) {
  checks[`TypeScript, ${which}: declarations`] = () =>
    run(...tsc(which, emits, 'types/library.mts'));
  checks[`TypeScript, ${which}: peers`] = () =>
    run(...tsc(which, emits, '--skipLibCheck types/peers.mts'));
  checks[`TypeScript, ${which}: mistakes`] = () => reportsMistakes(which);
}

const results = Object.entries(checks)
  .filter(([name]) => new RegExp(process.argv[2] ?? '').test(name))
  .map(([name, check]) => {
    const { ok, output } = check();
    console.log(ok ? `ok      ${name}` : `FAILED  ${name}\n${output}`);
    return ok;
  });
const failed = results.filter((ok) => !ok).length;
console.log(`${results.length - failed} passed, ${failed} failed`);
process.exitCode = failed || !results.length ? 1 : 0;
