import { instanceToPlain, plainToInstance } from 'class-transformer';
import XMLBuilder from 'fast-xml-builder';
import { XMLParser } from 'fast-xml-parser';
import * as k from 'knotwork';
import { dotnet, jackson } from 'knotwork/dialects';
import { xml } from 'knotwork/xml';
import { parse as txml, stringify as txmlText } from 'txml';
import { codecs as lockCodecs } from '../examples/lockfile/codecs.js';
import { Package, Version } from '../examples/lockfile/domain.js';
import { loadPackages } from '../examples/lockfile/load.js';
import { assertSameGraph, values } from '../spec/support/same-graph.js';
import type { Contender } from './measure.js';
import {
  cborPeer,
  type Classes,
  msgpackPeer,
  devaluePeer,
  flattedPeer,
  noClasses,
  type Peer,
  serovalPeer,
  superjsonPeer,
  v8Peer,
} from './peers.js';
import { crowded } from './workloads/crowd.js';
import * as debian from './workloads/debian.js';
import * as orders from './workloads/orders.js';
import { withoutClasses } from './workloads/plain.js';
import * as rest from './workloads/rest.js';
import { types, users } from './workloads/users.js';

class Hop {
  next: Hop = this;
}
values.add(Version);

const codecs = [
  ...orders.codecs,
  ...lockCodecs,
  ...debian.codecs,
  k.entity(Hop, { name: 'Hop', fields: { next: Hop } }),
];
const compiled = crowded({ codecs });
const closures = crowded({ codecs, compile: false });

function roundTrip(name: string, { write, read }: Peer, value: unknown): Contender {
  return {
    name,
    run: () => read(write(value) as never),
    prove: (back) => assertSameGraph(back, value),
    bytes: () => Buffer.byteLength(write(value)),
  };
}

function knotwork(
  serializer: Pick<k.Serializer, 'encode' | 'decode'>,
  options: k.EncodeOptions,
): Peer {
  return {
    write: (value) => serializer.encode(value, options),
    read: (text) => serializer.decode(text, options),
  };
}

function floor(value: unknown, type: k.SomeType): Contender {
  return roundTrip(
    'JSON floor',
    { write: JSON.stringify, read: JSON.parse },
    compiled.toWire(value, { type }),
  );
}

function typedGraph(value: unknown, type: k.SomeType, classes: Classes): Contender[] {
  return [
    roundTrip('Knotwork', knotwork(compiled, { type }), value),
    roundTrip('Knotwork, compile: false', knotwork(closures, { type }), value),
    roundTrip('devalue', devaluePeer(classes), value),
    roundTrip('superjson', superjsonPeer(classes), value),
    roundTrip('seroval', serovalPeer(classes), value),
    roundTrip('seroval, given plain objects', serovalPeer(noClasses), withoutClasses(value)),
    roundTrip('flatted', flattedPeer, value),
    roundTrip('v8.serialize', v8Peer, value),
    roundTrip('cbor-x', cborPeer, value),
    roundTrip('msgpackr', msgpackPeer, value),
    floor(value, type),
  ];
}

const orderCase = (size: keyof typeof orders.sizes) => () =>
  typedGraph(orders.orderGraph(orders.sizes[size]), orders.type, orders.classes);

/** The order graph as XML, and as the data that fast-xml-parser makes of that text. */
function xmlWorkload() {
  const value = orders.orderGraph(orders.sizes['500 kB']);
  const options = { type: orders.type, format: xml };
  const text = compiled.encode(value, options);
  const settings = { ignoreAttributes: false, parseTagValue: false, suppressEmptyNode: true };
  const parser = new XMLParser(settings);
  const builder = new XMLBuilder(settings);
  const proveText = (written: string) => assertSameGraph(compiled.decode(written, options), value);
  return { value, options, text, parser, builder, proveText, bytes: () => text.length };
}

function selfDescribing(size: keyof typeof orders.sizes): Contender[] {
  const value = withoutClasses(orders.orderGraph(orders.sizes[size]));
  return [
    roundTrip('Knotwork', knotwork(compiled, {}), value),
    roundTrip('Knotwork, no serializer', knotwork(k, {}), value),
    roundTrip('devalue', devaluePeer(noClasses), value),
    roundTrip('flatted', flattedPeer, value),
    roundTrip('v8.serialize', v8Peer, value),
    roundTrip('cbor-x', cborPeer, value),
    roundTrip('msgpackr', msgpackPeer, value),
  ];
}

/** Reading alone, of what `write` makes. */
function decoding(name: string, { write, read }: Peer, value: unknown): Contender {
  const text = Buffer.from(write(value)).toString();
  return { ...roundTrip(name, { write, read }, value), run: () => read(text as never) };
}

/** Writing alone. Taking the size flattens a string that was built by joining, as any use of it would. */
function encoding(name: string, { write, read }: Peer, value: unknown): Contender {
  return {
    name,
    run() {
      const text = write(value);
      return (Buffer.byteLength(text), text);
    },
    prove: (text) => assertSameGraph(read(text), value),
    bytes: () => Buffer.byteLength(write(value)),
  };
}

function plainObjects(count: number, half: typeof decoding): Contender[] {
  const value = count === 1 ? users(1)[0] : users(count);
  const { knotwork: type, zod, arktype } = count === 1 ? types.one : types.list;
  const json = (check: (data: unknown) => unknown): Peer => ({
    write: JSON.stringify,
    read: (text) => check(JSON.parse(text)),
  });
  const ours = half('Knotwork', knotwork(compiled, { type }), value);
  const bare = half('JSON', { write: JSON.stringify, read: JSON.parse }, value);
  if (half === encoding) return [ours, bare];
  const validators = [
    half(
      'zod',
      json((data) => zod.parse(data)),
      value,
    ),
    half(
      'ArkType',
      json((data) => arktype.assert(data)),
      value,
    ),
  ];
  return [ours, ...validators, bare];
}

function dialects(half: typeof decoding): Contender[] {
  const value = orders.orderGraph(orders.sizes['500 kB']);
  const formats = {
    Knotwork: k.jsonFormat,
    'Knotwork, dotnet()': dotnet(),
    'Knotwork, jackson()': jackson(),
  };
  return Object.entries(formats).map(([name, format]) =>
    half(name, knotwork(compiled, { type: orders.type, format }), value),
  );
}

/** Each case builds its contenders when its turn comes, so that only one workload is in memory. */
export const cases: Record<string, () => Contender[]> = {
  'Order graph, 2 kB': orderCase('2 kB'),
  'Order graph, 500 kB': orderCase('500 kB'),
  'Order graph, 5 MB': orderCase('5 MB'),

  'Two sizes': () =>
    (['500 kB', '5 MB'] as const).map((size) =>
      roundTrip(
        `Knotwork, ${size}`,
        knotwork(compiled, { type: orders.type }),
        orders.orderGraph(orders.sizes[size]),
      ),
    ),

  'Lock file': () =>
    typedGraph(loadPackages('package-lock.json'), k.array(Package), {
      entities: { Package },
      values: { Version: { type: Version, to: String, from: Version.parse } },
    }),

  'Debian archive': () =>
    typedGraph(debian.debianArchive(), debian.type, debian.classes).filter(
      ({ name }) => !/compile|superjson|seroval/.test(name),
    ),

  'Self-describing, 2 kB': () => selfDescribing('2 kB'),
  'Self-describing, 500 kB': () => selfDescribing('500 kB'),

  'One plain object, decode': () => plainObjects(1, decoding),
  'One plain object, encode': () => plainObjects(1, encoding),
  '1,000 plain objects, decode': () => plainObjects(1000, decoding),
  '1,000 plain objects, encode': () => plainObjects(1000, encoding),

  'Dialects, decode': () => dialects(decoding),
  'Dialects, encode': () => dialects(encoding),

  'REST payload, plain objects': () => {
    const value = rest.restPayload();
    const ioTs: Peer = {
      write: (page: typeof value) => JSON.stringify(rest.ioTsType.encode(page)),
      read: (text) => (rest.ioTsType.decode(JSON.parse(text)) as { right?: unknown }).right,
    };
    return [
      roundTrip('Knotwork', knotwork(compiled, { type: rest.plainType }), value),
      roundTrip('io-ts', ioTs, value),
      floor(value, rest.plainType),
    ];
  },

  'REST payload, classes': () => {
    const value = plainToInstance(rest.Page, rest.restPayload());
    const transformer: Peer = {
      write: (page) => JSON.stringify(instanceToPlain(page)),
      read: (text) => plainToInstance(rest.Page, JSON.parse(text)),
    };
    return [
      roundTrip('Knotwork', knotwork(compiled, { type: rest.classType }), value),
      roundTrip('class-transformer', transformer, value),
    ];
  },

  'XML decode': () => {
    const { value, options, text, parser, builder, proveText, bytes } = xmlWorkload();
    return [
      {
        name: 'Knotwork',
        run: () => compiled.decode(text, options),
        prove: (back) => assertSameGraph(back, value),
        bytes,
      },
      {
        name: 'fast-xml-parser',
        run: () => parser.parse(text),
        prove: (data) => proveText(builder.build(data)),
        bytes,
      },
      { name: 'txml', run: () => txml(text), prove: (nodes) => proveText(txmlText(nodes)), bytes },
    ];
  },

  'XML encode': () => {
    const { value, options, text, parser, builder, proveText, bytes } = xmlWorkload();
    const data = parser.parse(text);
    // Taking the size flattens a string that was built by joining, as any use of it would.
    const flat = (written: string) => (Buffer.byteLength(written), written);
    return [
      {
        name: 'Knotwork',
        run: () => flat(compiled.encode(value, options)),
        prove: proveText,
        bytes,
      },
      {
        name: "fast-xml-parser's builder",
        run: () => flat(builder.build(data)),
        prove: proveText,
        bytes,
      },
      encoding('Knotwork, as JSON', knotwork(compiled, { type: orders.type }), value),
    ];
  },

  'Ring of a million': () => {
    const first = new Hop();
    for (let i = 1; i < 1e6; i++) first.next = Object.assign(new Hop(), { next: first.next });
    return typedGraph(first, Hop, { entities: { Hop }, values: {} }).filter(
      ({ name }) => !name.includes('compile'),
    );
  },
};
