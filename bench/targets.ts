import { TYPED_MODEL, UNTYPED } from './bundle.js';
import { ratio, type Result } from './measure.js';

/** The results of one harness, by case. */
export type Cases = Record<string, Result[]>;

/** The set-up and first round trip of a fresh process, and the growth of its peak memory. */
export interface FreshRun {
  ms: number;
  megabytes: number;
}

/** All that one run measured. */
export interface Figures {
  careful: Cases;
  plain: Cases;
  fresh: Record<string, Record<string, FreshRun>>;
  bundles: Record<string, number>;
  /** How many times more objects the 5 MB graph has than the 500 kB one. */
  growth: number;
}

/** A figure that the project holds itself to. A time has one value for each harness. */
export interface Target {
  name: string;
  values: number[];
  unit: string;
  bound: 'at least' | 'at most';
  limit: number;
}

export function targetsOf({ careful, plain, fresh, bundles, growth }: Figures): Target[] {
  /** Our time over the fastest peer's. One that loses data still counts: that can only make it harder. */
  const against = (title: string, peers: RegExp, ours = /^Knotwork$/) =>
    [careful, plain].map((cases) => {
      const named = (pattern: RegExp) =>
        cases[title].filter(({ name, ms }) => ms && pattern.test(name));
      return Math.max(
        ...named(ours).flatMap((one) => named(peers).map((peer) => ratio(one, peer))),
      );
    });
  const atMost =
    (unit: string) =>
    (name: string, values: number[], limit: number): Target => ({
      name,
      values,
      unit,
      bound: 'at most',
      limit,
    });
  const [time, memory, size] = ['× the time', '× the memory', ' kB'].map(atMost);
  const speed = (name: string, times: number[], limit: number): Target => ({
    name,
    values: times.map((each) => 1 / each),
    unit: '× as fast',
    bound: 'at least',
    limit,
  });
  const inFresh = (title: string, peer: string, key: keyof FreshRun) => [
    fresh[title].Knotwork[key] / fresh[title][peer][key],
  ];
  const dialect = (half: string, name: RegExp) => against(`Dialects, ${half}`, /^Knotwork$/, name);
  const [small, medium, large] = ['2 kB', '500 kB', '5 MB'].map((each) => `Order graph, ${each}`);
  const graphPeers = /devalue|superjson|seroval/;

  return [
    speed(
      'Typed JSON, against the fastest of devalue, superjson and seroval',
      against(medium, graphPeers),
      3,
    ),
    speed('The same at 2 kB', against(small, graphPeers), 2),
    speed('The same at 500 kB with `compile: false`', against(medium, graphPeers, /compile/), 2),
    time('Typed JSON, against the JSON floor', against(medium, /floor/), 1.3),
    time('Debian archive, against flatted', against('Debian archive', /flatted/), 0.75),
    time('Lock file, against devalue', against('Lock file', /devalue/), 0.8),
    time(
      'Self-describing, against devalue',
      against('Self-describing, 500 kB', /devalue/, /Knotwork/),
      0.75,
    ),
    time('The same at 2 kB', against('Self-describing, 2 kB', /devalue/, /Knotwork/), 1),
    time('Decoding one plain object, against zod', against('One plain object, decode', /zod/), 1),
    time('The same for 1,000', against('1,000 plain objects, decode', /zod/), 1),
    time(
      'Encoding one, against `JSON.stringify`',
      against('One plain object, encode', /JSON/),
      1.4,
    ),
    time('The same for 1,000', against('1,000 plain objects, encode', /JSON/), 1.4),
    speed('REST payload, against class-transformer', against('REST payload, classes', /class-/), 5),
    speed(
      'REST payload, against io-ts with `JSON`',
      against('REST payload, plain objects', /io-ts/),
      1,
    ),
    time('Decoding `dotnet()`, against native JSON', dialect('decode', /dotnet/), 2),
    time('Encoding `dotnet()`', dialect('encode', /dotnet/), 2),
    time('Decoding `jackson()`', dialect('decode', /jackson/), 2),
    time('Encoding `jackson()`', dialect('encode', /jackson/), 2),
    time(
      "XML decode, against fast-xml-parser's bare parse",
      against('XML decode', /fast-xml/),
      0.2,
    ),
    time("The same, against txml's", against('XML decode', /txml/), 1),
    time('XML encode, against our JSON encode', against('XML encode', /JSON/), 2),
    speed("XML encode, against fast-xml-parser's builder", against('XML encode', /fast-xml/), 2),
    time(
      'Per object at 5 MB, against 500 kB',
      against('Two sizes', /500 kB/, /5 MB/).map((each) => each / growth),
      1.5,
    ),
    time("Set-up and first call, against devalue's", inFresh(small, 'devalue', 'ms'), 2),
    memory("Peak memory at 5 MB, against devalue's", inFresh(large, 'devalue', 'megabytes'), 1),
    memory(
      "Peak memory on the Debian archive, against flatted's",
      inFresh('Debian archive', 'flatted', 'megabytes'),
      1,
    ),
    size(
      'Browser bundle of `encode` and `decode`',
      [bundles['`encode` and `decode`'] / 1000],
      UNTYPED.budget / 1000,
    ),
    size(
      'Browser bundle of a typed model',
      [bundles['A typed model'] / 1000],
      TYPED_MODEL.budget / 1000,
    ),
  ];
}
