import { BUDGET } from './bundle.js';
import { ratio, type Result } from './measure.js';

/** A ratio that the project holds itself to. */
export interface Target {
  name: string;
  value: number;
  unit: string;
  least?: number;
  most?: number;
}

/** All that one run measured. */
export interface Figures {
  cases: Record<string, Result[]>;
  firstCall: Record<string, number>;
  memory: Record<string, number>;
  bundles: Record<string, number>;
  /** How many times more objects the 5 MB graph has than the 500 kB one. */
  growth: number;
}

export function targetsOf({ cases, memory, bundles, growth }: Figures): Target[] {
  const result = (title: string, name = 'Knotwork') =>
    cases[title].find((each) => each.name === name)!;
  // A peer that loses data still counts here, if it ran: that can only make a target harder.
  const lead = (title: string, peers: RegExp, name?: string) =>
    Math.min(
      ...cases[title]
        .filter((each) => peers.test(each.name) && each.ms)
        .map((each) => ratio(each, result(title, name))),
    );
  const plain = (name?: string) => lead('Plain objects, self-describing', /devalue|flatted/, name);
  const [small, medium] = ['2 kB', '500 kB'].map((size) => `Order graph, ${size}`);
  const graphPeers = /devalue|superjson|seroval/;
  const speed = (name: string, value: number, least: number) => ({
    name,
    value,
    unit: '× as fast',
    least,
  });
  const time = (name: string, value: number, most: number) => ({
    name,
    value,
    unit: '× the time',
    most,
  });
  return [
    speed(
      'Typed JSON, against the fastest of devalue, superjson and seroval',
      lead(medium, graphPeers),
      3,
    ),
    speed('The same at 2 kB', lead(small, graphPeers), 2),
    speed(
      'The same at 500 kB with `compile: false`',
      lead(medium, graphPeers, 'Knotwork, compile: false'),
      2,
    ),
    time(
      'Typed JSON, against the JSON floor',
      ratio(result(medium), result(medium, 'JSON floor')),
      1.6,
    ),
    speed(
      'Self-describing, against the faster of devalue and flatted',
      Math.min(plain(), plain('Knotwork, no serializer')),
      1.2,
    ),
    speed(
      'REST payload, against class-transformer',
      lead('REST payload, classes', /class-transformer/),
      5,
    ),
    speed(
      'REST payload, against io-ts with `JSON`',
      lead('REST payload, plain objects', /io-ts/),
      1,
    ),
    time(
      "XML decode, against fast-xml-parser's bare parse",
      1 / lead('XML decode', /fast-xml/),
      1.5,
    ),
    speed("XML encode, against fast-xml-parser's builder", lead('XML encode', /fast-xml/), 2),
    time(
      'Per object at 5 MB, against 500 kB',
      ratio(result('Two sizes', 'Knotwork, 5 MB'), result('Two sizes', 'Knotwork, 500 kB')) /
        growth,
      1.5,
    ),
    {
      name: "Peak memory at 5 MB, against devalue's",
      value: memory.Knotwork / memory.devalue,
      unit: '× the memory',
      most: 1,
    },
    {
      name: 'Browser bundle of `encode` and `decode`',
      value: bundles['`encode` and `decode`'] / 1000,
      unit: ' kB',
      most: BUDGET / 1000,
    },
  ];
}
