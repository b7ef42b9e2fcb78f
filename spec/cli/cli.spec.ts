import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import { buildSync } from 'esbuild';
import * as k from 'knotwork';
import { xml } from 'knotwork/xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Book, serializer as books, shelf } from '../relations/library.js';
import { fixtures } from '../support/fixtures.js';
import * as golden from '../support/golden-v1.js';
import { assertSameGraph } from '../support/same-graph.js';
import { ada, Customer, shop } from '../support/shop.js';

const command = ['--import', 'tsx', '--import', './spec/support/engine.ts', 'spec/cli/command.ts'];
const codecs = ['--codecs', 'spec/support/shop.ts'];

/** A bundle starts several times as fast. Codecs need the sources, and only they generate code. */
const bundle = `.tmp/command-${process.pid}.mjs`;
test.before(() => {
  buildSync({
    entryPoints: ['spec/cli/command.ts'],
    outfile: bundle,
    bundle: true,
    format: 'esm',
    platform: 'node',
  });
});
test.after(() => rmSync(bundle));

function run(input: string | Uint8Array, ...args: string[]) {
  const start = args.includes('--codecs') ? command : [bundle];
  const { status, stdout, stderr } = spawnSync(process.execPath, [...start, ...args], {
    input,
    encoding: 'utf8',
  });
  return { status, stdout: stdout.trimEnd(), stderr };
}

function output(input: string | Uint8Array, ...args: string[]) {
  const { status, stdout, stderr } = run(input, ...args);
  assert.equal([status, stderr], [0, '']);
  return stdout;
}

test('convert keeps identity and unknown types, with no codecs', () => {
  const value = [fixtures.map((fixture) => fixture.value), golden.documents.ring.value];
  const asXml = output(golden.serializer.encode(value), 'convert', '--to', 'xml', '--pretty');
  assertSameGraph(golden.serializer.decode(asXml, { format: xml }), value);
  assertSameGraph(
    golden.serializer.decode(
      output(Buffer.from(`\ufeff${asXml}`, 'utf16le'), 'convert', '-', '--to=json'),
    ),
    value,
  );
});

test('convert keeps long integers and ids', () => {
  const text = '{"$id":"a","n":9007199254740993,"self":{"$ref":"a"}}';
  assert.is(output(output(text, 'convert', '--to', 'xml'), 'convert', '--to', 'json'), text);
  assert.match(output(text, 'convert', '--to', 'dotnet'), '"n":9007199254740993');
});

test('--codecs and --type read and write typed documents', () => {
  const typed = [...codecs, '--type', 'Customer'];
  assert.is(
    output('', 'convert', 'spec/golden/v1/customer.xml', '--to', 'json', ...typed),
    shop.encode(ada(2), { type: Customer }),
  );
  assert.is(
    output('["shipped"]', 'convert', '--to', 'xml', ...codecs, '--type', 'Status[]'),
    '<value><OrderStatus>shipped</OrderStatus></value>',
  );
  const jackson = output(
    shop.encode(ada(), { type: Customer }),
    'convert',
    '--to',
    'jackson',
    ...typed,
  );
  assert.match(jackson, '{"@id":1,');
  assertSameGraph(
    shop.decode(output(jackson, 'convert', '--to', 'json', ...typed), { type: Customer }),
    ada(),
  );
});

test('a document that needs its type does not pass silently without one', () => {
  const jackson = run('', 'check', 'spec/dialects/samples/jackson-sequence.json');
  assert.ok(jackson.status === 2 && jackson.stderr.includes('--codecs and --type'));
  const typed = run('', 'convert', 'spec/golden/v1/customer.xml', '--to', 'json');
  assert.ok(typed.status === 0 && typed.stderr.includes('read as strings'));
  assert.is(run('[1e999]', 'convert', '--to', 'xml').status, 1);
});

test('a JavaBeans document is detected', () => {
  const map = k.decode(
    output('', 'convert', 'spec/dialects/samples/javabeans-collections.xml', '--to', 'json'),
  ) as any;
  assert.is(map instanceof Map ? map.get('self') : map.self, map);
});

test('check lists issues with their paths and lines, and exits with 1', () => {
  assert.is(output(shop.encode(ada()), 'check'), 'No issues');
  const cases: [string, string[], RegExp][] = [
    ['{\n"a":}', [], /^standard input:2:5: syntax: /],
    ['<value>\n</b>', [], /^standard input:2:1: syntax: /],
    [
      '[{"$ref":"1"},{"$ref":"2"}]',
      [],
      /dangling_reference: .*\$\[0\]\n.*dangling_reference: .*\$\[1\]\n$/,
    ],
    ['<v xmlns:k="urn:knotwork"><a k:id="1"/><b k:id="1"/></v>', [], /duplicate_id: .* at \$\.b/],
    [
      '{"$type":"Money","cents":"x","currency":"EUR"}',
      codecs,
      /invalid_type: Expected integer, got string at \$\.cents/,
    ],
    ['{"$type":"Unheard"}', codecs, /unknown_type/],
  ];
  for (const [text, args, expected] of cases) {
    const { status, stdout, stderr } = run(text, 'check', ...args);
    assert.equal([status, stdout], [1, '']);
    assert.match(stderr, expected);
  }
});

test("the README's picture is what graph draws", () => {
  const [, picture] = /```mermaid\n([^]*?)\n```/.exec(readFileSync('README.md', 'utf8'))!;
  assert.is(output('', 'graph', 'examples/team.json'), picture);
});

test('graph names declared types, and marks only the edges that close a cycle', () => {
  const drawn = output(
    '',
    'graph',
    'spec/golden/v1/customer.json',
    '--to',
    'dot',
    ...codecs,
    '--type',
    'Customer',
  );
  assert.match(drawn, 'n0 [label="Customer\\nname: \\"Ada\\""]');
  assert.equal(drawn.match(/\w+(?= ↺)/g), ['customer', 'customer']);
  assert.not.match(output('[{"$id":"1"},{"$ref":"1"}]', 'graph'), '↺');
});

test('graph cuts a large graph, and says so', () => {
  const drawn = output('', 'graph', 'spec/golden/v1/ring.json', '--max-nodes', '3');
  assert.is(drawn.match(/^ {2}n\d+\[/gm)!.length, 3);
  assert.match(drawn, 'Showing 3 of 130 objects and 2 of 130 references');
});

test('graph escapes labels', () => {
  const text = JSON.stringify({ $type: '"];<b>\\', 'a|b\n': { c: '\x1b[0m`%%' } });
  assert.is(
    output(text, 'graph'),
    'flowchart LR\n  n0["#34;]#59;#60;b#62;#92;"]\n  n1["Object<br>c: #34;#92;u001b[0m#96;#37;#37;#34;"]\n  n0 -->|"a#124;b#65533;"| n1',
  );
  assert.match(output(text, 'graph', '--to', 'dot'), 'n0 [label="\\"];<b>\\\\"];');
});

test('--help, --version, and mistakes without a stack trace', () => {
  assert.match(output('', '--help'), 'Usage: knotwork');
  assert.is(output('', '--version'), '1.2.3');
  const mistakes = [
    [],
    ['draw'],
    ['convert'],
    ['convert', '--to', 'yaml'],
    ['check', '--fast'],
    ['check', 'missing.json'],
    ['check', '--codecs', 'missing.js'],
    ['check', ...codecs, '--type', 'Nothing'],
    ['graph', '--max-nodes', '0'],
  ];
  for (const args of mistakes) {
    const { status, stdout, stderr } = run('1', ...args);
    assert.equal([status, stdout], [2, ''], args.join(' '));
    assert.match(stderr, /^knotwork: .*\n(See knotwork --help\.\n)?$/);
  }
});

test('a closed pipe ends it quietly', async () => {
  const child = spawn(process.execPath, [...command, 'convert', '--to', 'xml']);
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));
  child.stdout.once('data', () => child.stdout.destroy());
  child.stdin.end(JSON.stringify(Array(100_000).fill('some text')));
  assert.equal([(await once(child, 'close'))[0], stderr], [0, '']);
});

test('with codecs, a relation that is a record stays one', () => {
  const typed = ['--codecs', 'spec/relations/library.ts', '--type', 'Book[]'];
  const call = { type: k.array(Book), expand: ['author.books'] };
  const value = [shelf().knots];
  const text = books.encode(value, call);
  assert.is(
    output(output(text, 'convert', '--to', 'xml', ...typed), 'convert', '--to', 'json', ...typed),
    text,
  );
  assert.match(output(text, 'graph', ...typed), 'Ada');
  for (const format of [k.jsonFormat, xml]) {
    const deep = books.encode(value, { ...call, format, maxNesting: 4 });
    assert.match(deep, 'defs');
    assert.is(output(deep, 'convert', '--to', 'json', ...typed), text);
  }
  const bare = books.encode(value, { type: call.type });
  assert.is(output(bare, 'convert', '--to', 'json', ...typed), bare);
});

test('a typed list in XML gets the caution too, and text beside an attribute gets a fix', () => {
  const list = books.encode([shelf().knots], { type: k.array(Book), format: xml });
  assert.match(run(list, 'convert', '--to', 'json').stderr, 'read as strings and plain objects');
  const flags = ['--from', 'plain-xml', '--to', 'plain-xml'];
  assert.match(run('<a><b c="1">d</b></a>', 'convert', ...flags).stderr, 'xml: { text: true }');
});

test('convert keeps the digits of decimals, with no codecs', () => {
  const text = '{"total":1234567890123456.78,"prices":[19.90,1.5,1E+3],"note":"1.10"}';
  assert.is(output(output(text, 'convert', '--to', 'xml'), 'convert', '--to', 'jackson'), text);
});

test('convert makes plain JSON, and says which types that drops', () => {
  const shared = { at: new Date(0), n: 2n ** 60n, $id: 'mine' };
  const { stdout, stderr } = run(
    k.encode([shared, shared, new Set([1])]),
    'convert',
    '--to',
    'plainJson',
  );
  const copy = '{"at":"1970-01-01T00:00:00.000Z","n":1152921504606846976,"$id":"mine"}';
  assert.is(stdout, `[${copy},${copy},[1]]`);
  assert.match(stderr, /no place for the types (Set, Date|Date, Set)/);
  assert.match(
    run('{"$id":"1","a":{"$ref":"1"}}', 'convert', '--to', 'plain-json').stderr,
    'cycle',
  );
  assert.is(
    output('{"$ref":"#/a"}', 'convert', '--from', 'plain-json', '--to', 'json'),
    '{"$$ref":"#/a"}',
  );
});

test('ids that cannot be checked are never passed as fine', () => {
  const deep = `{"pad":"${'x'.repeat(10_000)}","content":[{"name":"Pip","@id":1,"friend":7}]}`;
  assert.match(run(deep, 'check').stderr, '--codecs and --type');
  assert.match(
    output(deep, 'check', '--from', 'json'),
    /^It can be read, but any ids in it were not checked/,
  );
  assert.match(run('', 'check', 'spec/dialects/samples/jaxb-idref.xml').stdout, 'were not checked');
  assert.match(run('[{"@id":"1"},{"@ref":"2"}]', 'check').stderr, 'dangling_reference');
});

test('flags set the options of a dialect', () => {
  const cycle = '{"$id":"1","self":{"$ref":"1"}}';
  assert.is(
    output(cycle, 'convert', '--to', 'jackson', '--ids', 'jsog'),
    '{"@id":"1","self":{"@ref":"1"}}',
  );
  const money = [...codecs, '--type', 'Money', '--from', 'dotnet', '--ignore-case'];
  assert.is(
    output('{"Cents":1,"Currency":"EUR"}', 'convert', '--to', 'json', ...money),
    '{"cents":1,"currency":"EUR"}',
  );
  assert.match(run(cycle, 'check', '--dates', 'iso').stderr, '--dates is not an option of json');
});

test('the command detects DataContract and XStream, and converts to each XML dialect', () => {
  const json = (name: string) =>
    run('', 'convert', `spec/dialects/samples/${name}.xml`, '--to', 'json').stdout;
  assert.match(
    json('datacontract'),
    '{"$id":"i1","Head":{"$id":"i2","$type":"Mgr","Dept":{"$ref":"i1"}',
  );
  for (const name of ['xstream-xpath', 'xstream-id']) {
    const team: any = k.decode(json(name));
    assert.ok(team.lead === team.members.member && team.lead.team === team);
  }
  const cycle = '{"$id":"1","n":[1.50,"a"],"self":{"$ref":"1"}}';
  for (const to of ['data-contract', 'xstream']) {
    const back = run(output(cycle, 'convert', '--to', to), 'convert', '--to', 'json').stdout;
    assert.is(back.replace(/"(\$id|\$ref)":"[^"]*"/g, '"$1":"1"'), cycle);
  }
  const plain = run('{"a":["x","y"],"b":["z"]}', 'convert', '--to', 'plain-xml', '--declaration');
  assert.is(
    plain.stdout,
    '<?xml version="1.0" encoding="UTF-8"?><value><a>x</a><a>y</a><b>z</b></value>',
  );
  assert.match(plain.stderr, 'no place for the types Array');
  assert.is(
    run('<a>R&D</a>', 'convert', '--from', 'plainXml', '--lenient', '--to', 'json').stdout,
    '"R&D"',
  );
});

test.run();
