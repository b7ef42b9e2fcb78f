import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { ratio, type Result } from './measure.js';
import { type Figures, targetsOf } from './targets.js';

export function table(head: string[], rows: (string | number)[][]): string {
  return [head, head.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
}

export const round = (value: number) => Number(value.toPrecision(3));

const versionOf = (name: string) =>
  `${name} ${JSON.parse(readFileSync(`node_modules/${name}/package.json`, 'utf8')).version}`;
const PEERS = [
  'devalue',
  'superjson',
  'seroval',
  'flatted',
  'class-transformer',
  'io-ts',
  'fast-xml-parser',
  'fast-xml-builder',
];

function caseRows(title: string, results: Result[]) {
  return results.map(({ name, ms, bytes, fails, loses }, index) => [
    index ? '' : title,
    name,
    ms ? round(ms) : '',
    ms ? ratio(results[index], results[0]).toFixed(2) : '',
    bytes ? round(bytes / 1000) : '',
    fails ? `fails: ${fails}` : loses ? `loses data: ${loses}` : '',
  ]);
}

/** One run as Markdown. */
export function report(figures: Figures): string {
  const targets = targetsOf(figures).map(({ name, value, unit, least, most }) => {
    const met = least === undefined ? value <= most! : value >= least;
    return [
      name,
      value.toFixed(2) + unit,
      least === undefined ? `at most ${most}` : `at least ${least}`,
      met ? 'met' : '**missed**',
    ];
  });
  const fresh = Object.entries(figures.firstCall).map(([name, ms]) => [
    name,
    round(ms),
    round(figures.memory[name]),
  ]);
  return [
    `Node ${process.versions.node} on ${process.platform}, ${cpus().length} cores of ${cpus()[0].model.trim()}. ${PEERS.map(versionOf).join(', ')}.`,
    '### Targets',
    table(['Case', 'Measured', 'Target', ''], targets),
    '### Times',
    table(
      ['Workload', 'Library', 'ms', '÷ Knotwork', 'kB', 'Result'],
      Object.entries(figures.cases).flatMap(([title, results]) => caseRows(title, results)),
    ),
    '### In a fresh process',
    table(['Library', 'Set-up and first round trip at 2 kB, ms', 'Peak memory at 5 MB, MB'], fresh),
    '### Bundles',
    table(
      ['Imports', 'kB, minified and gzipped'],
      Object.entries(figures.bundles).map(([name, bytes]) => [name, round(bytes / 1000)]),
    ),
  ].join('\n\n');
}
