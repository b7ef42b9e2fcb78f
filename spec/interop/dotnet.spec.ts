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
import { Account, account, Values, values } from './dotnet-office.js';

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
  const sources = ['Office', 'Peer'].map((name) => `spec/interop/csharp/${name}.cs`);
  run('mcs', [`-r:${library}`, `-out:${program}`, ...sources]);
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
  const value = values();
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
  const { write, reads } = checksOf(serializer, dotnet({ ignoreCase: true, enumKeys: 'name' }));
  const theirs = peer(write(account(), Account), 'account');
  assert.match(
    theirs,
    '"Price":19.90,"Opened":"2025-03-09T14:05:07.1234567","Day":"2025-03-09T00:00:00"',
  );
  reads(theirs, Account, account());
});

test.run();
