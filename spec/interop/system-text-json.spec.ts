import * as k from 'knotwork';
import { dotnet } from 'knotwork/dialects';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checksOf } from '../dialects/dotnet-jackson-checks.js';
import { chain, Employee, Hop, office, team } from '../dialects/dotnet-models.js';
import { Folder, tree } from '../dialects/jackson-models.js';
import { Account, account, Rights, Values, values } from './dotnet-office.js';
import { compile } from './dotnet-sdk.js';

// Not in `test.before`, where uvu would hide the error that says how to get the SDK.
const program = compile(['Office', 'TextJsonPeer'].map((name) => `spec/interop/csharp/${name}.cs`));
const peer = (input: string, model: string, ...settings: string[]) =>
  program.run([model, ...settings], input);

test.after(() => program.remove());

const serializer = office();

/** Sends a value through the peer, asserts that the same graph comes back, and gives its text. */
function tripWith(format: k.Format) {
  const { write, reads } = checksOf(serializer, format);
  return (value: unknown, type: k.SomeType, model: string, ...settings: string[]) => {
    const theirs = peer(write(value, type), model, ...settings);
    reads(theirs, type, value);
    return theirs;
  };
}
const trip = tripWith(dotnet());
const { read, reads, write } = checksOf(serializer, dotnet());

const pairOf = (type: k.SomeType) => k.object({ first: type, second: type });
const twice = (value: unknown) => ({ first: value, second: value });
const Line = pairOf(k.object({ x: k.integer }));
const List = k.array(k.integer);

test('a graph with cycles and shared objects', () => {
  const theirs = trip(team(), Employee, 'staff');
  assert.match(theirs, '"Staff":{"$id":"2","$values":[');
  reads(peer(write(team(), Employee, { pretty: true }), 'staff', 'indented'), Employee, team());

  const untyped = read(theirs, k.any);
  reads(peer(write(untyped, k.any), 'staff'), Employee, team());
});

test('the program notices a lost identity', () => {
  const copies = write(team(), Employee, { references: 'cycles' });
  assert.throws(() => peer(copies, 'staff'), /the member is there twice/);
});

test('the defaults of ASP.NET Core: keys in any case, and numbers in strings', () => {
  assert.match(tripWith(dotnet({ ignoreCase: true }))(team(), Employee, 'staff', 'web'), '"badge"');

  const parsed = JSON.stringify(serializer.toWire(team(), { type: Employee, format: dotnet() }));
  assert.match(parsed, '"Badge":"9007199254740993"');
  assert.match(peer(parsed, 'staff', 'web'), '"badge":9007199254740993');
  assert.throws(() => peer(parsed, 'staff'), /converted to System.Int64/);
});

test('[JsonDerivedType] as classes, with a string and an integer', () => {
  const theirs = tripWith(dotnet({ types: { Link: 2 } }))(tree(), Folder, 'tree');
  assert.match(theirs, /"\$type":"Folder".*"\$type":2/);
  assert.throws(() => trip(tree(), Folder, 'tree'), /unrecognized type discriminator id 'Link'/);
});

test('[JsonDerivedType] as plain objects, wherever $type is declared', () => {
  const Pot = k.union(
    k.object({ height: k.integer, $type: k.literal('vase') }),
    k.object({ $type: k.literal(2), width: k.integer }),
  );
  const vase = { height: 3, $type: 'vase' };
  const pots = [vase, { $type: 2, width: 1 }, vase];
  trip(pots, k.array(Pot), 'pots');
  trip(pots, k.any, 'pots');
});

test('scalars, bytes, and shared lists and dictionaries', () => {
  const theirs = trip(values(), Values, 'values', 'nan');
  assert.match(theirs, '"at":"2020-01-01T20:04:05.123-07:00"');
  assert.match(theirs, '"True":"yes"');
});

test('decimals, local times, flags, enum keys and a narrow back reference', () => {
  const theirs = tripWith(dotnet({ ignoreCase: true }))(account(), Account, 'account', 'web');
  assert.match(theirs, '"price":19.90,"opened":"2025-03-09T14:05:07.1234567"');
});

test('the extremes of decimal, long and double', () => {
  const decimals = ['79228162514264337593543950335', '0.0000000000000000000000000001', '-19.90'];
  trip(decimals, k.array(k.decimal), 'decimals');
  trip([-(2n ** 63n), 0n, 2n ** 63n - 1n], k.array(k.bigint), 'longs');
  trip([-0, 1e17, 1e21, Number.MIN_VALUE, Number.MAX_VALUE], k.array(k.number), 'doubles');
});

test('DateTime, DateTimeOffset, DateOnly and Guid', () => {
  const fields = { utc: k.date, unzoned: k.localDateTime, zoned: k.date, id: k.uuid };
  const stamp = {
    utc: new Date(1577934245120),
    unzoned: '2025-03-09T14:05:07',
    zoned: new Date(1577934245120),
    id: '0f8fad5b-d9cb-469f-a165-70867728950e',
    day: new Date('2025-03-09'),
  };
  const theirs = trip(stamp, k.object({ ...fields, day: k.dateOnly }), 'stamp');
  assert.match(theirs, '"utc":"2020-01-02T03:04:05.1204567Z"');
  assert.match(theirs, '"zoned":"2020-01-02T08:34:05.12+05:30"');
  assert.throws(
    () => trip(stamp, k.object({ ...fields, day: k.date }), 'stamp'),
    /converted to System.DateOnly/,
  );
});

test('enums and flags, as numbers and as names', () => {
  const State = { Open: 1, Paid: 5 };
  const Numbered = k.enumeration(State, { as: 'value' });
  const ticketOf = (state: k.SomeType, flags: k.SomeType) =>
    k.object({ state, rights: flags, none: flags, byState: k.map(Numbered, k.integer) });
  const numbers = ticketOf(Numbered, k.bitmask(Rights, 'value'));
  const names = ticketOf(
    k.enumeration(State, { as: 'name' }),
    k.bitmask(Rights, 'value', { as: 'text' }),
  );
  const ticket = { state: 5, rights: new Set([1, 4]), none: new Set(), byState: new Map([[1, 2]]) };

  assert.match(trip(ticket, numbers, 'ticket'), /"state":5,"rights":5,"none":0,.*"Open":2/);
  assert.match(
    tripWith(dotnet({ enumKeys: 'name' }))(ticket, names, 'ticket', 'names'),
    '"state":"Paid","rights":"Read, Admin","none":"None"',
  );
  assert.throws(() => trip(ticket, names, 'ticket'), /converted to Office.State/);
});

test('NaN is read with the defaults of ASP.NET Core, but written only with named literals', () => {
  const [special, Doubles] = [[NaN, Infinity, -Infinity], k.array(k.number)];
  trip(special, Doubles, 'doubles', 'nan');
  assert.throws(() => trip(special, Doubles, 'doubles'), /converted to System.Double/);
  assert.throws(() => trip(special, Doubles, 'doubles', 'web'), /cannot be written as valid JSON/);
});

test('our limit on depth is that of System.Text.Json', () => {
  trip(chain(64), Hop, 'chain');
  const deeper = tripWith(dotnet({ maxDepth: 65 }));
  assert.throws(() => deeper(chain(65), Hop, 'chain'), /depth of 64 has been exceeded/);
  deeper(chain(65), Hop, 'chain', '65');
});

test('a shared collection cannot be an array or immutable', () => {
  for (const model of ['List', 'IList', 'IReadOnlyList']) trip(twice([1]), pairOf(List), model);
  trip(twice(new Set([1])), pairOf(k.set(k.integer)), 'HashSet');
  for (const [model, type, make] of [
    ['array', List, () => [1]],
    ['ImmutableList', List, () => [1]],
    ['ImmutableDictionary', k.record(k.integer), () => ({ a: 1 })],
  ] as const) {
    trip({ first: make(), second: make() }, pairOf(type), model);
    assert.throws(() => trip(twice(make()), pairOf(type), model), /array or immutable collection/);
  }
});

test('a shared object cannot be a struct', () => {
  trip(twice({ x: 1 }), Line, 'class');
  trip({ first: { x: 1 }, second: { x: 1 } }, Line, 'struct');
  assert.throws(() => trip(twice({ x: 1 }), Line, 'struct'), /Invalid reference to value type/);
});

test('a positional record may be shared and hold what is shared, but not lead back to itself', () => {
  trip(twice({ x: 1 }), Line, 'record');
  trip(twice({ first: { x: 1 }, second: { x: 2 } }), pairOf(Line), 'records');

  const Ring: k.Codec<any> = k.object({ x: k.integer, next: k.nullable(k.lazy(() => Ring)) });
  const ring: any = { x: 1, next: { x: 2, next: null } };
  trip(ring, Ring, 'ring');
  ring.next.next = ring;
  assert.throws(() => trip(ring, Ring, 'ring'), /not supported when deserializing constructor/);
});

test('a key cannot start with $', () => {
  const Counts = k.record(k.integer);
  trip({ a$: 1 }, Counts, 'Dictionary');
  assert.throws(() => trip({ $a: 1 }, Counts, 'Dictionary'), /start with '\$' are not allowed/);
  const typed = write({ $type: 'Hop', next: null }, k.any);
  assert.throws(() => peer(typed, 'chain', 'lenient'), /not supported by the type/);
});

test('a shared object cannot first be written in a field that .NET lacks', () => {
  const hop = chain(1);
  const text = write({ extra: hop, next: hop }, k.object({ extra: Hop, next: Hop }));
  assert.throws(() => peer(text, 'chain', 'lenient'), /Reference '1' was not found/);
});

test.run();
