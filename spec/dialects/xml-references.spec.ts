import { readFileSync } from 'node:fs';
import * as k from 'knotwork';
import { dataContract, plainXml, xstream } from 'knotwork/dialects';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { randomModel } from '../support/random-model.js';
import { assertSameGraph } from '../support/same-graph.js';
import { checksOf } from './dotnet-jackson-checks.js';
import { club, Coach, contracts, core, department, Dept, Team } from './xml-models.js';

const sample = (name: string) => readFileSync(`spec/dialects/samples/${name}.xml`, 'utf8');
const compact = (text: string) => text.replace(/>\s+/g, '>').trim();

test('what DataContractSerializer wrote is read, and written in its order', () => {
  const { reads, write } = checksOf(contracts, dataContract());
  reads(sample('datacontract'), Dept, department());
  const text = write(department(), Dept);
  reads(text, Dept, department());
  assert.match(
    text,
    '<Head z:Id="i2" i:type="Mgr"><Dept z:Ref="i1"/><Hired>2020-01-02T03:04:05.000Z</Hired><Name>Ida</Name><Note i:nil="true"/><Pay>12.50</Pay><Level>3</Level></Head>',
  );
  assert.match(
    checksOf(contracts, dataContract({ order: 'declared' })).write(department(), Dept),
    /<Name>Ops<\/Name><Staff><Emp z:Id/,
  );
  const untyped: any = k.decode(sample('datacontract').replace(' i:type="Mgr"', ''), {
    format: dataContract(),
  });
  assert.ok(untyped.Head.Dept === untyped && untyped.Staff.Emp[0] === untyped.Head);
});

test('a string with an id is text, also in a member that the type lacks', () => {
  const text =
    '<r xmlns:z="http://schemas.microsoft.com/2003/10/Serialization/" z:Id="1"><old z:Id="2">7</old><a z:Id="3">x</a><b z:Ref="3"/><c z:Ref="2"/></r>';
  checksOf(contracts, dataContract()).reads(
    text,
    k.object({ a: k.string, b: k.string, c: k.integer }),
    { a: 'x', b: 'x', c: 7 },
  );
});

test('what XStream wrote is read in either mode, and written alike', () => {
  for (const references of ['xpath', 'id'] as const) {
    const { reads, write } = checksOf(club, xstream({ references }));
    for (const name of ['xstream-id', 'xstream-xpath']) reads(sample(name), Team, core());
    reads(write(core(), Team), Team, core());
  }
  assert.is(checksOf(club, xstream()).write(core(), Team), compact(sample('xstream-xpath')));
});

test('XStream’s paths, classes and dates', () => {
  const { read, unreadable, spells } = checksOf(club, xstream());
  const leading = (lead: string) => sample('xstream-xpath').replace('../members/member', lead);
  for (const path of ['/team/members/coach', '../members[1]/coach[1]'])
    assert.instance(read(leading(path), Team).lead, Coach);
  for (const path of ['../members/member[2]', '../../..', '7', '../['])
    unreadable(leading(path), Team, 'dangling_reference $.lead');
  unreadable(sample('xstream-xpath').replaceAll('coach', 'trainer'), Team, 'unknown_type $');
  const type = k.object(
    { at_most: k.array(k.nullable(k.date)), stock: k.record(k.integer), any: k.any },
    { name: 'row' },
  );
  spells(
    { at_most: [new Date(5), null], stock: { tea: 2 }, any: [1.5] },
    type,
    '<row><at__most><date>1970-01-01 00:00:00.5 UTC</date><null/></at__most><stock><entry><string>tea</string><int>2</int></entry></stock><any class="list"><double>1.5</double></any></row>',
  );
});

for (const [name, format] of Object.entries({
  dataContract: dataContract(),
  xstream: xstream(),
  'xstream by id': xstream({ references: 'id' }),
  plainXml: plainXml(),
})) {
  test(`${name}: a random graph of a random type round-trips, unless writing it is refused`, () => {
    let written = 0;
    for (let seed = 0; seed < 600; seed++) {
      const { serializer, type, value } = randomModel(seed);
      let text;
      try {
        text = serializer.encode(value, { type, format, pretty: seed % 2 === 0 });
      } catch (error) {
        if (error instanceof k.EncodeError || error instanceof k.SchemaError) continue;
        throw error;
      }
      const expected = format.tree
        ? serializer.fromWire(serializer.toWire(value, { type, references: 'none' }), { type })
        : value;
      const result = serializer.safeDecode(text, { type, format });
      if (!result.ok)
        assert.unreachable(`Seed ${seed}: ${result.error.message}\n${text.slice(0, 600)}`);
      assertSameGraph(result.value, expected, `Seed ${seed}: ${text.slice(0, 600)}`);
      written++;
    }
    assert.ok(written > 50, `${written}`);
  });
}

test('a damaged document is read or is a DecodeError', () => {
  for (const [serializer, name, type, format] of [
    [contracts, 'datacontract', Dept, dataContract()],
    [club, 'xstream-xpath', Team, xstream()],
    [club, 'xstream-id', Team, xstream()],
  ] as const) {
    const text = sample(name);
    let refused = 0;
    for (const { 0: word, index } of text.matchAll(
      /(?<=")[^"=<>]*(?=")|<[^<>]*\/>|(?<=>)[^<]+| [\w:]+="[^"]*"/g,
    )) {
      for (const other of ['', '1', '.', '__proto__', '<a/>', word + word]) {
        const damaged = text.slice(0, index) + other + text.slice(index + word.length);
        for (const each of [type, k.any])
          refused += +!serializer.safeDecode(damaged, { type: each, format }).ok;
      }
    }
    assert.ok(refused > 20);
  }
});

test.run();
