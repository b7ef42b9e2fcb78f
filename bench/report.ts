import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { ratio, type Result } from './measure.js';
import { type Cases, type Figures, targetsOf } from './targets.js';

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
  'zod',
  'arktype',
  'cbor-x',
  'msgpackr',
  'fast-xml-parser',
  'fast-xml-builder',
  'txml',
];

/** The values of the two harnesses as a range. */
function range(values: number[]): string {
  return [...new Set([...values].sort((a, b) => a - b).map((each) => each.toFixed(2)))].join(
    ' to ',
  );
}

function caseRows(title: string, ...harnesses: Result[][]) {
  return harnesses[0].map(({ name, ms, bytes, fails, loses }, index) => [
    index ? '' : title,
    name,
    ms ? round(ms) : '',
    ms ? range(harnesses.map((results) => ratio(results[index], results[0]))) : '',
    bytes ? round(bytes / 1000) : '',
    fails ? `fails: ${fails}` : loses ? `loses data: ${loses}` : '',
  ]);
}

export function timesTable(careful: Cases, plain: Cases): string {
  return table(
    ['Workload', 'Library', 'ms', '÷ Knotwork', 'kB', 'Result'],
    Object.keys(careful).flatMap((title) => caseRows(title, careful[title], plain[title])),
  );
}

/** One run as Markdown. */
export function report(figures: Figures): string {
  const targets = targetsOf(figures).map(({ name, values, unit, bound, limit }) => {
    const met = values.filter((value) => (bound === 'at most' ? value <= limit : value >= limit));
    const verdict =
      met.length === values.length ? 'met' : met.length ? '**in one harness**' : '**missed**';
    return [name, range(values) + unit, `${bound} ${limit}`, verdict];
  });
  const fresh = Object.entries(figures.fresh).flatMap(([title, libraries]) =>
    Object.entries(libraries).map(([name, { ms, megabytes }], index) => [
      index ? '' : title,
      name,
      round(ms),
      Math.round(megabytes),
    ]),
  );
  return [
    `Node ${process.versions.node} on ${process.platform}, ${cpus().length} cores of ${cpus()[0].model.trim()}. ${PEERS.map(versionOf).join(', ')}.`,
    '### Targets',
    table(['Case', 'Measured', 'Target', ''], targets),
    '### Times',
    timesTable(figures.careful, figures.plain),
    '### In a fresh process',
    table(['Workload', 'Library', 'Set-up and first round trip, ms', 'Peak memory, MB'], fresh),
    '### Bundles',
    table(
      ['Imports', 'kB, minified and gzipped'],
      Object.entries(figures.bundles).map(([name, bytes]) => [name, round(bytes / 1000)]),
    ),
  ].join('\n\n');
}
