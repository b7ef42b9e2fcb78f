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

/** Older and newer versions of our optional peers than we develop with. None may block an install. */
const NEIGHBOURS = [
  'express@4 fastify@4 typeorm@0.3 drizzle-orm@0.44 fp-ts@2.13 class-transformer@0.4',
  'drizzle-orm@^1.0.0-0 @nestjs/common@10 rxjs@7',
];

function newProject(name) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  cpSync('scripts/consumer', folder, { recursive: true });
  return folder;
}

function consume(name, source) {
  const folder = newProject(name);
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
}

try {
  run(project, 'npm', 'pack', '--loglevel=error', '--pack-destination', scratch);
  const tarball = join(scratch, readdirSync(scratch)[0]);
  run(project, 'npx', 'publint', '--strict', tarball);
  run(project, 'npx', 'attw', '--format', 'ascii', '--no-summary', tarball);
  run(project, 'npx', 'tsx', 'scripts/check-bundle.ts');
  consume('tarball', tarball);
  NEIGHBOURS.forEach((list, index) => {
    const install = ['install', '--loglevel=error', '--package-lock-only'];
    const folder = newProject(`neighbours-${index}`);
    run(folder, 'npm', ...install, ...list.split(' '));
    run(folder, 'npm', ...install, tarball);
  });
  for (const version of [11, 12]) {
    const folder = newProject(`nest-${version}`);
    const nest = ['common', 'core', 'platform-express'].map((each) => `@nestjs/${each}@${version}`);
    run(folder, 'npm', 'install', '--loglevel=error', tarball, ...nest);
    run(folder, process.execPath, 'nest.mjs');
  }
  consume('git', `git+${pathToFileURL(project)}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
