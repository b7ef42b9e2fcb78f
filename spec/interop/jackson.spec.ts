import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import * as k from 'knotwork';
import { jackson, type JacksonOptions } from 'knotwork/dialects';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checksOf } from '../dialects/dotnet-jackson-checks.js';
import {
  Bus,
  fleet,
  pantry,
  PANTRY,
  Shelf,
  Van,
  Vehicle,
  vehicles,
} from '../dialects/jackson-fleet.js';
import {
  Author,
  Employee,
  Entry,
  library,
  Role,
  RoleCodec,
  serializer,
  team,
  tree,
} from '../dialects/jackson-models.js';
import { euros } from '../support/shop.js';
import { commonFields } from './common-fields.js';

const folder = mkdtempSync(join(tmpdir(), 'knotwork-jackson-'));
const jars = ['core', 'annotations', 'databind'].map(
  (name) => `/usr/share/java/jackson-${name}.jar`,
);
const classPath = ['-cp', [folder, ...jars].join(delimiter)];
const run = (command: string, args: string[], input = '') =>
  execFileSync(command, args, { input, encoding: 'utf8', stdio: 'pipe', timeout: 120_000 });
const peer = (input: string, ...args: string[]) =>
  run('java', [...classPath, '-XX:TieredStopAtLevel=1', 'Peer', ...args], input);

test.before(
  () => void run('javac', [...classPath, '-d', folder, 'spec/interop/jackson/Peer.java']),
);
test.after(() => rmSync(folder, { recursive: true }));

/** Has Jackson read a graph and write it back. Returns our text and Jackson's. */
function exchange(
  model: string,
  value: unknown,
  type: k.SomeType,
  options?: JacksonOptions,
  pretty = false,
) {
  const { write, reads } = checksOf(serializer, jackson(options));
  const ours = write(value, type, { pretty });
  const theirs = peer(ours, model, ...(pretty ? ['pretty'] : []));
  reads(theirs, type, value);
  return [ours, theirs] as const;
}

const Values = k.object({
  ...commonFields,
  byName: k.map(k.string, Employee),
  byBadge: k.map(k.bigint, k.boolean),
  byRole: k.dictionary(RoleCodec, k.integer),
});

function values(): k.Infer<typeof Values> {
  const lead = team();
  return {
    at: new Date(1577934245123),
    doubles: [
      NaN,
      Infinity,
      -Infinity,
      0,
      -0,
      3,
      0.1,
      0.001,
      0.00012,
      9999999,
      1e7,
      -1.5e300,
      2 ** 53,
    ],
    // The packaged jackson-core refuses the largest and the smallest long as out of range.
    longs: [-9007199254740993n, 10n ** 18n - 1n],
    text: '\0\x1f\x7f\b\f\n\r\t"\\u001f/é😀\u2028',
    data: Uint8Array.of(0, 255, 254, 1),
    price: euros(1250),
    tags: new Set(['b', 'a']),
    byName: new Map([
      ['@id', lead],
      ['$id', lead.staff[0]],
    ]),
    byBadge: new Map([
      [9007199254740993n, true],
      [-1n, false],
    ]),
    byRole: new Map([[Role.Lead, 1]]),
  };
}

test('ids in sequence, in the same text as Jackson writes', () => {
  assert.is(...exchange('sequence', team(), Employee));
});

test('a property as the id, in the same text', () => {
  assert.is(...exchange('property', library(), Author, { ids: 'property' }));
});

test('subclasses, in the same text', () => {
  assert.is(...exchange('polymorphic', tree(), Entry));
});

test('class names and ids under keys of their own, in the same text', () => {
  const types = { Folder: 'Peer$Folder', Link: 'Peer$Link' };
  assert.is(
    ...exchange('class-names', tree(), Entry, { idProperty: 'ref', typeProperty: 'kind', types }),
  );
});

test('UUIDs, in the same text but for their digits', () => {
  const [ours, theirs] = exchange('uuid', team(), Employee, { ids: 'uuid' });
  const blank = (text: string) => text.replace(/"[\da-f-]{36}"/g, '""');
  assert.is(blank(ours), blank(theirs));
});

test('scalars, maps and null, in the same text, compact and pretty', () => {
  for (const pretty of [false, true])
    assert.is(...exchange('values', values(), Values, {}, pretty));
});

test('ISO dates', () => {
  const [ours, theirs] = exchange('iso-values', values(), Values, { dates: 'iso' });
  assert.is(ours.replace('.123Z', '.123+00:00'), theirs);
});

test('the program notices a lost identity', () => {
  const copies = serializer.encode(team(), {
    type: Employee,
    format: jackson(),
    references: 'cycles',
  });
  assert.throws(() => peer(copies, 'sequence'), /the member is there twice/);
});

test('each form of type id, and a back reference', () => {
  const van = new Van();
  const [list, Vehicles] = [[van, new Bus()], k.array(Vehicle)];
  const external = vehicles({ typeInfo: 'external-property', typeProperty: 'kind' });
  for (const [model, value, type, options] of [
    [
      'wrapper-object',
      [...list, van],
      Vehicles,
      vehicles({ typeInfo: 'wrapper-object', ids: 'sequence' }),
    ],
    ['wrapper-array', list, Vehicles, vehicles({ typeInfo: 'wrapper-array' })],
    ['deduction', list, Vehicles, vehicles({ typeInfo: 'deduction' })],
    ['external-property', { vehicle: van }, k.object({ vehicle: Vehicle }), external],
    ['back-reference', pantry(), Shelf, PANTRY],
  ] as const) {
    const { write, reads } = checksOf(fleet, jackson(options));
    const ours = write(value, type);
    const theirs = peer(ours, model);
    reads(theirs, type, value);
    assert.is(theirs, ours);
  }
  const untagged = '[{"plate":"K1","load":3},{"@type":"bus","plate":"K1","seats":40}]';
  for (const text of [untagged, peer(untagged, 'default-impl')])
    checksOf(fleet, jackson(vehicles({ defaultImpl: 'Van' }))).reads(text, Vehicles, list);
});

test('a BigDecimal keeps its digits', () => {
  const decimals = ['19.90', '1234567890123456.78', '0.00000050', '123456789012345678901234'];
  assert.match(exchange('decimals', decimals, k.array(k.decimal))[1], '5.0E-7');
});

test.run();
