import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as k from 'knotwork';
import { dotnet } from 'knotwork/dialects';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checksOf } from '../dialects/dotnet-jackson-checks.js';
import { chain, Employee, Hop, office, team } from '../dialects/dotnet-models.js';
import { Folder, tree } from '../dialects/jackson-models.js';
import { euros, Money } from '../support/shop.js';

const folder = mkdtempSync(join(tmpdir(), 'knotwork-dotnet-'));
const [library, program] = ['Newtonsoft.Json.dll', 'Peer.exe'].map((name) => join(folder, name));
const run = (command: string, args: string[], input = '') =>
  execFileSync(command, args, { input, encoding: 'utf8', stdio: 'pipe', timeout: 120_000 });
const peer = (
  input: string,
  model: string,
  { references = 'All', types = 'Auto', dates = 'IsoDateFormat' } = {},
) => run('mono', [program, model, references, types, dates], input);

test.before(() => {
  copyFileSync('/usr/lib/cli/Newtonsoft.Json-5.0/Newtonsoft.Json.dll', library);
  run('mcs', [`-r:${library}`, `-out:${program}`, 'spec/interop/csharp/Peer.cs']);
});
test.after(() => rmSync(folder, { recursive: true }));

const serializer = office();
const { write, reads } = checksOf(serializer, dotnet());

test('a graph comes back however Json.NET writes it', () => {
  for (const settings of [
    {},
    { references: 'Objects' },
    { types: 'All' },
    { dates: 'MicrosoftDateFormat' },
  ]) {
    reads(peer(write(team(), Employee), 'staff', settings), Employee, team());
  }
});

test('subclasses', () => {
  const types = { Folder: 'Office.Folder, Peer', Link: 'Office.Link, Peer' };
  const named = checksOf(serializer, dotnet({ types }));
  const back = peer(named.write(tree(), Folder, { pretty: true }), 'tree');
  named.reads(back, Folder, tree());
  reads(back, Folder, tree());
});

test('scalars, and shared lists and dictionaries', () => {
  const [List, Flags] = [k.array(k.integer), k.map(k.boolean, k.string)];
  const Values = k.object({
    at: k.date,
    doubles: k.array(k.number),
    longs: k.array(k.bigint),
    text: k.string,
    absent: k.optional(k.string),
    data: k.bytes,
    price: Money,
    tags: k.set(k.string),
    first: List,
    second: List,
    byBadge: k.map(k.bigint, k.boolean),
    byFlag: Flags,
    sameFlags: Flags,
  });
  const [list, flags] = [
    [1, 2],
    new Map([
      [true, 'yes'],
      [false, 'no'],
    ]),
  ];
  const value: k.Infer<typeof Values> = {
    at: new Date(1577934245123),
    doubles: [NaN, Infinity, -Infinity, 3, 0.1, 1e-7, -1.5e300, 2 ** 60],
    longs: [-(2n ** 63n), 2n ** 63n - 1n],
    text: '\0\x1f\n"\\/é😀\u2028',
    data: Uint8Array.of(0, 255, 254, 1),
    price: euros(1250),
    tags: new Set(['b', 'a']),
    first: list,
    second: list,
    byBadge: new Map([[9007199254740993n, true]]),
    byFlag: flags,
    sameFlags: flags,
  };
  const text = write(value, Values);
  reads(peer(text, 'values'), Values, value);
  const back = peer(text, 'values', { types: 'All', dates: 'MicrosoftDateFormat' });
  assert.match(back, 'Date(1577934245123-0700)');
  reads(back, Values, value);
});

test('our limit on depth is that of Json.NET', () => {
  reads(peer(write(chain(64), Hop), 'chain'), Hop, chain(64));
  const deeper = serializer.encode(chain(65), { type: Hop, format: dotnet({ maxDepth: 65 }) });
  assert.throws(() => peer(deeper, 'chain'), /MaxDepth of 64/);
});

test('Json.NET reads our default JSON, and we read its answer', () => {
  const native = checksOf(office(k.dictionary), k.jsonFormat);
  native.reads(peer(native.write(team(), Employee), 'staff'), Employee, team());
});

test('the program notices a lost identity', () => {
  const copies = write(team(), Employee, { references: 'cycles' });
  assert.throws(() => peer(copies, 'staff'), /the member is there twice/);
});

test('decimals, local times, flags, enum keys, keys in any case and a narrow back reference', () => {
  const Rights = k.enumeration({ None: 0, Read: 1, Write: 2, Admin: 4 });
  const type = k.object({
    total: k.decimal,
    price: k.decimal,
    opened: k.localDateTime,
    day: k.dateOnly,
    mask: k.bitmask(Rights, 'value'),
    words: k.bitmask(Rights, 'value', { as: 'text' }),
    byState: k.dictionary(k.enumeration({ Open: 1, Paid: 5 }, { as: 'value' }), k.integer),
    parent: k.object({ price: k.decimal }),
  });
  const account: any = {
    total: '1234567890123456.78',
    price: '19.90',
    opened: '2025-03-09T14:05:07.1234567',
    day: new Date('2025-03-09'),
    mask: new Set([1, 4]),
    words: new Set([1, 4]),
    byState: new Map([[5, 1]]),
  };
  account.parent = account;
  const { write, reads } = checksOf(serializer, dotnet({ ignoreCase: true, enumKeys: 'name' }));
  const theirs = peer(write(account, type), 'account');
  assert.match(
    theirs,
    '"Price":19.90,"Opened":"2025-03-09T14:05:07.1234567","Day":"2025-03-09T00:00:00"',
  );
  reads(theirs, type, account);
});

test.run();
