import Benchmark from 'benchmark';

/** One thing to time. `prove` throws unless the result of `run` is right. */
export interface Contender {
  name: string;
  run(): unknown;
  prove(result: never): void;
  /** The size of its text, where it has one. */
  bytes?(): number;
}

/** A time in milliseconds, or why there is none. `loses` says how a result that was timed is wrong. */
export interface Result {
  name: string;
  ms?: number;
  /** The time in each round. */
  rounds?: number[];
  bytes?: number;
  fails?: string;
  loses?: string;
}

const ROUNDS = 9;
const WARM_UP = { ms: 150, runs: 3 };
const LONG_RUN_MS = 700;
const PLAIN_TURN_MS = 100;

export function median(numbers: number[]): number {
  return [...numbers].sort((a, b) => a - b)[numbers.length >> 1];
}

/** How many times longer `one` takes than `other`: the median over rounds, as the machine's speed drifts. */
export function ratio(one: Result, other: Result): number {
  return median(one.rounds!.map((ms, round) => ms / other.rounds![round]));
}

function reason(error: unknown): string {
  const { message } = error as Error;
  const [, got, wanted] = /graphs differ.*: (.*) is not (.*)/.exec(message) ?? [];
  if (!got) return message.replace(/: http.*/s, '').slice(0, 60);
  const plainly = got
    .replace('object "null"', 'null')
    .replace(/^string .*/, 'a string')
    .replace('a Object', 'a plain object');
  return `${wanted} came back as ${plainly}`;
}

function examine({ name, run, prove, bytes }: Contender): Result {
  let value;
  try {
    value = run();
  } catch (error) {
    return { name, fails: reason(error) };
  }
  try {
    prove(value as never);
    return { name, bytes: bytes?.() };
  } catch (error) {
    if (name.startsWith('Knotwork')) throw error;
    return { name, bytes: bytes?.(), loses: reason(error) };
  }
}

/** A way to time one turn of a contender, in milliseconds. */
export type Harness = (contender: Contender) => number;

/** Starts each turn from a collected heap and warm code, and leaves the timing to `benchmark`. */
export const careful: Harness = ({ name, run }) => {
  globalThis.gc?.();
  // A full collection drops optimised code and shrinks the heap. Nobody is timed until both are back.
  const start = performance.now();
  for (let runs = 0; runs < WARM_UP.runs || performance.now() - start < WARM_UP.ms; runs++) {
    run();
    // A run of seconds warms itself, and is too long to sample many times.
    if (!runs && performance.now() - start > LONG_RUN_MS) return plain({ name, run, prove() {} });
  }
  const benchmark = new Benchmark(name, () => void run(), {
    maxTime: 0.1,
    minTime: 0.03,
    minSamples: 5,
  }).run();
  // It keeps what a case throws to itself.
  if (benchmark.error) throw benchmark.error;
  return benchmark.stats.mean * 1000;
};

/** A loop and a clock, with no forced collection and no warm-up. */
export const plain: Harness = ({ run }) => {
  const start = performance.now();
  let runs = 0;
  for (let batch = 1; performance.now() - start < PLAIN_TURN_MS; batch = Math.ceil(runs / 4)) {
    for (let i = 0; i < batch; i++, runs++) run();
  }
  return (performance.now() - start) / runs;
};

/** Proves each contender, then times them in turns, so that drift in the machine falls on all alike. */
export function measure(contenders: Contender[], harness: Harness, rounds = ROUNDS): Result[] {
  const results = contenders.map(examine);
  const times = contenders.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    contenders.forEach((contender, i) => results[i].fails ?? times[i].push(harness(contender)));
  }
  return results.map((result, i) => ({ ...result, ms: median(times[i]), rounds: times[i] }));
}
