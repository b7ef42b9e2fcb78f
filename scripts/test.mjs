/*
 * Runs the uvu suites of a folder on both engines: with generated code, and on a host that forbids it.
 * uvu exits 0 on several kinds of failure, so the verdict comes from its output instead.
 *
 * Usage: node scripts/test.mjs <folder> [file name pattern]
 */
import { spawn } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { stripVTControlCharacters } from 'node:util';

const [folder, filter = ''] = process.argv.slice(2);
const pattern = `${filter}[^/]*\\.spec\\.ts$`;
// Suites that need servers or much time sit in folders of their own, with commands of their own.
const apart = ['services', 'interop', 'browser', 'memory', 'nest'].filter(
  (name) => !folder.endsWith(name),
);
const ignored = `(^|/)(${apart.join('|')})/`;
const files = readdirSync(folder, { recursive: true }).filter(
  (file) => new RegExp(pattern).test(file) && !new RegExp(ignored).test(file),
);

function run(engine) {
  const preloads = ['--import', 'tsx', '--import', './spec/support/engine.ts'];
  const args = [...preloads, 'node_modules/uvu/bin.js', folder, pattern, '-i', ignored];
  // A suite that uses decorators has compiler options of its own.
  const options = `${folder}/tsconfig.json`;
  const env = { ...(existsSync(options) && { TSX_TSCONFIG_PATH: options }), ...process.env };
  const child = spawn(process.execPath, args, { env: { ...env, ENGINE: engine } });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (chunk) => (output += chunk));
  }
  return new Promise((resolve) => {
    child.on('close', (code) => resolve(judge(engine, stripVTControlCharacters(output), code)));
  });
}

function judge(engine, output, code) {
  const count = (label) => Number(new RegExp(`^ +${label}: +(\\d+)$`, 'm').exec(output)?.[1] ?? 0);
  const [total, passed] = [count('Total'), count('Passed')];
  const lines = output.split('\n');
  const silent = files.filter((file) => {
    const at = lines.indexOf(file);
    const next = lines.findIndex((line, i) => i > at && files.includes(line));
    return (
      at < 0 || !/\(\d+ \/ [1-9]\d*\)/.test(lines.slice(at, next < 0 ? undefined : next).join())
    );
  });
  const problems = [
    ...silent.map((file) => `${file} ran no test`),
    ...(total ? [] : ['uvu printed no summary']),
    ...(count('Skipped') ? ['tests were skipped'] : []),
    ...(code && passed === total ? [`uvu exited with ${code}`] : []),
  ];
  console.log(`=== ${engine} ===\n${output}${problems.join('\n')}`);
  return { passed, failed: total - passed + problems.length };
}

const results = await Promise.all(['compiled', 'closures'].map(run));
const sum = (key) => results.reduce((total, result) => total + result[key], 0);
console.log(`${sum('passed')} passed, ${sum('failed')} failed`);
process.exitCode = sum('failed') ? 1 : 0;
