/* Measurements that need a fresh process. Usage: child.ts <workload> <library> */
import { readFileSync, writeFileSync } from 'node:fs';
import * as k from 'knotwork';
import { xml } from 'knotwork/xml';
import { assertSameGraph } from '../spec/support/same-graph.js';
import { devaluePeer, flattedPeer, type Peer } from './peers.js';
import * as debian from './workloads/debian.js';
import * as orders from './workloads/orders.js';

const [workload, library] = process.argv.slice(2);
const { classes, codecs, type } = workload === 'Debian' ? debian : orders;

function setUp(): Peer {
  if (library === 'devalue') return devaluePeer(classes);
  if (library === 'flatted') return flattedPeer;
  const serializer = k.createSerializer({ codecs, compile: !library.includes('compile') });
  const format = library.includes('XML') ? xml : k.jsonFormat;
  return {
    write: (value) => serializer.encode(value, { type: type as k.SomeType, format }),
    read: (text) => serializer.decode(text, { type, format }),
  };
}

const peakBytes = () =>
  1024 * +/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))![1];

const graph =
  workload === 'Debian'
    ? debian.debianArchive()
    : orders.orderGraph(orders.sizes[workload as keyof typeof orders.sizes]);
globalThis.gc!();
// Linux then forgets the peak that making the graph has left.
writeFileSync('/proc/self/clear_refs', '5');
const before = { bytes: peakBytes(), time: performance.now() };
const { write, read } = setUp();
const back = read(write(graph) as never);
const ms = performance.now() - before.time;
const megabytes = (peakBytes() - before.bytes) / 1e6;
if (library !== 'flatted') assertSameGraph(back, graph);
console.log(JSON.stringify({ ms, megabytes }));
