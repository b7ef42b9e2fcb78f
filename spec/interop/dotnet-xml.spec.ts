import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as k from 'knotwork';
import { dataContract, plainXml } from 'knotwork/dialects';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checksOf } from '../dialects/dotnet-jackson-checks.js';
import { contracts, department, Dept } from '../dialects/xml-models.js';

const folder = mkdtempSync(join(tmpdir(), 'knotwork-dotnet-'));
const program = join(folder, 'XmlPeer.exe');
const run = (command: string, args: string[], input = '') =>
  execFileSync(command, args, { input, encoding: 'utf8', stdio: 'pipe', timeout: 120_000 });
const peer = (scenario: string, input: string) => run('mono', [program, scenario], input);

test.before(
  () =>
    void run('mcs', [
      '-r:System.Runtime.Serialization',
      `-out:${program}`,
      'spec/interop/csharp/XmlPeer.cs',
    ]),
);
test.after(() => rmSync(folder, { recursive: true }));

const namespace = 'http://schemas.datacontract.org/2004/07/Shop';
const { write, reads } = checksOf(contracts, dataContract({ namespace }));

test('DataContractSerializer reads a graph, and writes it with IsReference or with every id', () => {
  for (const scenario of ['dept', 'preserve'])
    reads(peer(scenario, write(department(), Dept)), Dept, department());
});

test('DataContractSerializer reads and writes collections, shared or not', () => {
  const Row = k.object(
    {
      id: k.bigint,
      Stock: k.record(k.integer),
      Grid: k.array(k.array(k.number)),
      Tags: k.array(k.string),
      SameTags: k.array(k.string),
      Extra: k.any,
      Data: k.bytes,
    },
    { name: 'Row' },
  );
  const Tags = ['a', 'a'];
  const row = {
    id: 2n ** 60n + 1n,
    Stock: { tea: 2 },
    Grid: [[1.5, -Infinity], []],
    Tags,
    SameTags: Tags,
    Extra: 7,
    Data: Uint8Array.of(1),
  };
  reads(peer('row', write(row, Row)), Row, row);
});

test('a class inside one of .NET’s collections is in the namespace of the root', () => {
  class Part {
    Name = 'bolt';
  }
  const parts = k.createSerializer({
    codecs: [k.entity(Part, { name: 'Part', fields: { Name: k.string } })],
  });
  const Bin = k.object(
    {
      ByCode: k.field(k.record(Part), { xml: { item: 'KeyValueOfstringPartoqmWvj_PW' } }),
      Things: k.array(k.any),
    },
    { name: 'Bin' },
  );
  const bin = { ByCode: { b1: new Part() }, Things: [new Part(), 7] };
  const { write, reads } = checksOf(parts, dataContract({ namespace }));
  reads(peer('bin', write(bin, Bin)), Bin, bin);
});

test('XmlSerializer reads and writes plain XML', () => {
  class Pay {
    Amount = '12.50';
  }
  class Card extends Pay {
    Last4 = '0042';
  }
  const types = k
    .createSerializer()
    .register(
      k.entity(Pay, { name: 'Pay', fields: { Amount: k.decimal } }),
      k.entity(Card, { name: 'Card', fields: { Last4: k.string } }),
    );
  const refund = (name: string, fields: k.Fields) =>
    k.object({ by: k.literal(name), Amount: k.decimal, ...fields }, { name });
  const Order = k.object(
    {
      Codes: k.field(k.array(k.integer), { xml: { attribute: true, list: true } }),
      Placed: k.localDateTime,
      Qty: k.nullable(k.integer),
      Note: k.optional(k.string),
      Options: k.field(k.set(k.literal('Gift', 'Rush')), { xml: { list: true } }),
      Tags: k.field(k.array(k.string), { xml: { item: 'string' } }),
      Payments: k.array(Pay),
      Refunds: k.field(k.array(k.union(refund('cash', {}), refund('card', { Last4: k.string }))), {
        xml: { choice: true },
      }),
      Big: k.number,
      Rest: k.field(k.array(k.string), { xml: { unknown: true } }),
    },
    { name: 'Order', xml: { namespace: 'urn:shop' } },
  );
  const order = {
    Codes: [1, 2, 3],
    Placed: '2024-05-06T07:08:09',
    Qty: null,
    Options: new Set(['Gift', 'Rush']),
    Tags: ['x', 'y'],
    Payments: [new Card(), new Pay()],
    Refunds: [
      { by: 'cash', Amount: '1' },
      { by: 'card', Amount: '2.0', Last4: '1' },
    ],
    Big: 1e21,
    Rest: ['<x:gift xmlns:x="urn:x">Bow</x:gift>'],
  };
  const { write, reads } = checksOf(types, plainXml());
  const theirs = peer('order', write(order, Order));
  assert.match(theirs, 'xsi:type="Card"');
  reads(theirs, Order, order);
});

test.run();
