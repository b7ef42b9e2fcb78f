/* Measures the built package, prints the tables, and writes them and the chart into docs/. */
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { bundleSize } from './bundle.js';
import { cases } from './cases.js';
import { chart } from './chart.js';
import { measure, median } from './measure.js';
import { publish } from './publish.js';
import { report } from './report.js';
import type { Figures } from './targets.js';
import { sizes } from './workloads/orders.js';

/** Where the usual number of rounds would take too long, or leave a close ratio too uncertain. */
const ROUNDS: Record<string, number> = {
  'Order graph, 5 MB': 3,
  'Two sizes': 21,
  'Ring of a million': 1,
};

function inFreshProcesses(measurement: string): Record<string, number> {
  const run = (library: string) =>
    Number(
      execFileSync(process.execPath, [...process.execArgv, 'bench/child.ts', measurement, library]),
    );
  const libraries = ['Knotwork', 'Knotwork, compile: false', 'devalue'];
  return Object.fromEntries(
    libraries.map((library) => [library, median(Array.from({ length: 5 }, () => run(library)))]),
  );
}

const figures: Figures = {
  // First, because a child's peak memory starts at its parent's.
  memory: inFreshProcesses('memory'),
  firstCall: inFreshProcesses('first-call'),
  cases: {},
  bundles: {
    '`encode` and `decode`': bundleSize('{ encode, decode }'),
    'A typed model': bundleSize(
      '{ createSerializer, entity, value, enumeration, array, string, integer, date }',
    ),
    Everything: bundleSize('*'),
  },
  growth: sizes['5 MB'] / sizes['500 kB'],
};
for (const [title, contenders] of Object.entries(cases)) {
  console.error(`Measuring: ${title}`);
  figures.cases[title] = measure(contenders(), ROUNDS[title]);
}

writeFileSync(
  'docs/benchmark.svg',
  chart(
    'Round trip of a 500 kB cyclic order graph (shorter is better)',
    figures.cases['Order graph, 500 kB'],
  ),
);
await publish('docs/performance.md', 'figures', report(figures));
