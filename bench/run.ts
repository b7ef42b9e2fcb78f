/*
 * Measures the built package, prints the tables, and writes them and the chart into docs/.
 * Usage: npm run bench [-- pattern]. With a pattern, only those cases are run, and only printed.
 */
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { bundleSize, TYPED_MODEL, UNTYPED } from './bundle.js';
import { cases } from './cases.js';
import { chart } from './chart.js';
import { careful, measure, median, plain } from './measure.js';
import { publish } from './publish.js';
import { report, timesTable } from './report.js';
import type { Cases, Figures, FreshRun } from './targets.js';
import { sizes } from './workloads/orders.js';

/** Where the usual number of rounds would take too long, or leave a close ratio too uncertain. */
const ROUNDS: Record<string, number> = {
  'Order graph, 5 MB': 3,
  'Two sizes': 15,
  'Debian archive': 3,
  'Ring of a million': 1,
};

/** The medians of five processes for each library, which take turns. */
function inFreshProcesses(workload: string, ...libraries: string[]): Record<string, FreshRun> {
  const run = (library: string): FreshRun => {
    const heap = library.includes('1 GiB') ? ['--max-old-space-size=1024'] : [];
    const args = [...process.execArgv, ...heap, 'bench/child.ts', workload, library];
    return JSON.parse(String(execFileSync(process.execPath, args)));
  };
  const rounds = Array.from({ length: 5 }, () => libraries.map(run));
  const medianOf = (index: number, key: keyof FreshRun) =>
    median(rounds.map((round) => round[index][key]));
  return Object.fromEntries(
    libraries.map((library, i) => [
      library,
      { ms: medianOf(i, 'ms'), megabytes: medianOf(i, 'megabytes') },
    ]),
  );
}

const only = process.argv[2];
const times: Record<'careful' | 'plain', Cases> = { careful: {}, plain: {} };
for (const [title, make] of Object.entries(cases)) {
  if (only && !new RegExp(only).test(title)) continue;
  console.error(`Measuring: ${title}`);
  const contenders = make();
  times.plain[title] = measure(contenders, plain, ROUNDS[title]);
  times.careful[title] = measure(contenders, careful, ROUNDS[title]);
}

if (only) console.log(timesTable(times.careful, times.plain));
else {
  const ours = ['Knotwork', 'Knotwork, compile: false'];
  const figures: Figures = {
    ...times,
    fresh: {
      'Order graph, 2 kB': inFreshProcesses('2 kB', ...ours, 'devalue'),
      'Order graph, 5 MB': inFreshProcesses('5 MB', ...ours, 'devalue'),
      'Debian archive': inFreshProcesses(
        'Debian',
        'Knotwork',
        'flatted',
        'Knotwork, XML in a 1 GiB heap',
      ),
    },
    bundles: {
      '`encode` and `decode`': bundleSize(UNTYPED.exports),
      'A typed model': bundleSize(TYPED_MODEL.exports),
      Everything: bundleSize('*'),
    },
    growth: sizes['5 MB'] / sizes['500 kB'],
  };
  const title = 'Round trip of a 500 kB cyclic order graph (shorter is better)';
  writeFileSync('docs/benchmark.svg', chart(title, times.careful['Order graph, 500 kB']));
  await publish('docs/performance.md', 'figures', report(figures));
}
