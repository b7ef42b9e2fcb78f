/* Checks the package as its users get it: packed, and from a git URL, outside this checkout. */
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const PEERS = ['io-ts', 'fp-ts'];
const project = process.cwd();
const scratch = mkdtempSync(join(tmpdir(), 'knotwork-'));
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, stdio: 'inherit' });

function consume(name, source) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  cpSync('scripts/consumer', folder, { recursive: true });
  cpSync('scripts/consumer/types.mts', join(folder, 'types.cts'));
  run(folder, 'npm', 'install', '--loglevel=error', source, ...PEERS);
  // As in Node before 20.19, which cannot require an ES module.
  const flag = '--no-experimental-require-module';
  run(
    folder,
    process.execPath,
    ...(process.allowedNodeEnvironmentFlags.has(flag) ? [flag] : []),
    'use.mjs',
  );
  writeFileSync(join(folder, 'list.json'), '[1]');
  const codecs = ['--codecs', 'codecs.mjs', '--type', 'Numbers'];
  run(folder, 'node_modules/.bin/knotwork', 'convert', 'list.json', '--to', 'xml', ...codecs);
  const strict = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022'];
  run(folder, join(project, 'node_modules/.bin/tsc'), ...strict, 'types.mts', 'types.cts');
  console.log(`Works when installed from ${name}`);
  return folder;
}

try {
  run(project, 'npm', 'pack', '--loglevel=error', '--pack-destination', scratch);
  const tarball = join(scratch, readdirSync(scratch)[0]);
  run(project, 'npx', 'publint', '--strict', tarball);
  run(project, 'npx', 'attw', '--format', 'ascii', '--no-summary', tarball);
  run(project, 'npx', 'tsx', 'scripts/check-bundle.ts');
  const folder = consume('tarball', tarball);
  for (const version of [11, 12]) {
    const nest = ['common', 'core', 'platform-express'].map((each) => `@nestjs/${each}@${version}`);
    rmSync(join(folder, 'node_modules'), { recursive: true });
    for (const file of ['package.json', 'package-lock.json']) rmSync(join(folder, file));
    writeFileSync(join(folder, 'package.json'), '{ "private": true }');
    run(folder, 'npm', 'install', '--loglevel=error', tarball, ...nest);
    run(folder, process.execPath, 'nest.mjs');
  }
  consume('git', `git+${pathToFileURL(project)}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
