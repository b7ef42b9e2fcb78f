/*
 * Builds dist/: ES modules for bundlers and browsers, and CommonJS for Node. In Node, `import` goes
 * through a thin wrapper to the CommonJS build, so that both module systems share one copy.
 */
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, relative } from 'node:path';
import { execFileSync } from 'node:child_process';

const require = createRequire(import.meta.url);
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

function compile(...flags) {
  const args = [require.resolve('typescript/bin/tsc'), '-p', 'tsconfig.build.json', ...flags];
  execFileSync(process.execPath, args, { stdio: 'inherit' });
}

rmSync('dist', { recursive: true, force: true });
compile('--outDir', 'dist/esm');
compile(
  '--outDir',
  'dist/cjs',
  '--module',
  'commonjs',
  '--moduleResolution',
  'bundler',
  '--noCheck',
);
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs", "sideEffects": false }\n');

for (const entry of Object.values(manifest.exports)) {
  const wrapper = entry.import?.node;
  if (!wrapper) continue;
  const target = entry.require.default;
  const names = Object.keys(require(`../${target}`));
  mkdirSync(dirname(wrapper), { recursive: true });
  const source = `import entry from '${relative(dirname(wrapper), target).replaceAll('\\', '/')}';\n`;
  writeFileSync(wrapper, `${source}export const { ${names.join(', ')} } = entry;\n`);
}

// `import()` is passed in because the CommonJS build would turn it into `require`.
const command = `#!/usr/bin/env node
import cli from '../cjs/cli/main.js';
await cli.main('${manifest.version}', (url) => import(url));
`;
writeFileSync(manifest.bin.knotwork, command, { mode: 0o755 });
