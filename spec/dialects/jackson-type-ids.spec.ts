import * as k from 'knotwork';
import { jackson, type JacksonClassOptions } from 'knotwork/dialects';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { badSchema } from '../support/checks.js';
import { checksOf } from './dotnet-jackson-checks.js';
import { Bus, fleet, Van, Vehicle, vehicles } from './jackson-fleet.js';

const using = (given: JacksonClassOptions) => checksOf(fleet, jackson(vehicles(given)));
const VAN = '{"plate":"K1","load":3}';
const Garage = k.object({ vehicle: Vehicle }, { name: 'Garage', unknownKeys: 'refuse' });

test('each form of type id', () => {
  for (const type of [Vehicle, Van, k.union(Van, Bus)]) {
    using({ typeProperty: 'type' }).spells(new Van(), type, `{"type":"van",${VAN.slice(1)}`);
    using({ typeInfo: 'wrapper-object' }).spells(new Van(), type, `{"van":${VAN}}`);
    using({ typeInfo: 'wrapper-array' }).spells(new Van(), type, `["van",${VAN}]`);
    using({ typeInfo: 'deduction' }).spells(new Van(), type, VAN);
  }
  using({ typeInfo: 'deduction' }).spells(new Vehicle(), Vehicle, '{"plate":"K1"}');
  const everywhere = checksOf(fleet, jackson({ typeInfo: 'wrapper-object' }));
  const van = new Van();
  everywhere.spells([van, van], k.array(Vehicle), `[{"Van":{"@id":1,${VAN.slice(1)}},1]`);
  everywhere.reads(
    `{"old":{"Van":{"@id":1,${VAN.slice(1)}},"vehicle":1}`,
    k.object({ vehicle: Vehicle }),
    { vehicle: van },
  );
  everywhere.unwritable([van], k.any, 'unsupported_value $[0]');
});

test('an external property stands beside the object', () => {
  const { spells, reads, unreadable, unwritable } = using({
    typeInfo: 'external-property',
    typeProperty: 'kind',
  });
  spells({ vehicle: new Van() }, Garage, `{"vehicle":${VAN},"kind":"van"}`);
  reads(`{"kind":"van","vehicle":${VAN}}`, Garage, { vehicle: new Van() });
  unreadable(`{"vehicle":${VAN}}`, Garage, 'unknown_type $.vehicle');
  spells([new Van()], k.array(Vehicle), `[{"kind":"van",${VAN.slice(1)}]`);
  const Visible = k.object({ kind: k.string, vehicle: Vehicle });
  spells({ kind: 'van', vehicle: new Van() }, Visible, `{"kind":"van","vehicle":${VAN}}`);
  unwritable({ kind: 'bus', vehicle: new Van() }, Visible, 'unsupported_value $.vehicle');

  const Pair = k.object({ a: Vehicle, b: Vehicle }, { name: 'Pair' });
  const pair = { a: new Van(), b: new Van() };
  unwritable(pair, Pair, 'unsupported_value $.a');
  const fields = { a: { typeProperty: 'aKind' }, b: { typeProperty: 'bKind' } };
  checksOf(fleet, jackson({ ids: 'none', classes: { Pair: { fields } } })).spells(
    pair,
    Pair,
    `{"a":${VAN},"aKind":"Van","b":${VAN},"bKind":"Van"}`,
  );
});

test('defaultImpl takes an absent or unknown type id', () => {
  const { reads, spells } = using({ defaultImpl: 'Van' });
  reads(VAN, Vehicle, new Van());
  reads(`{"@type":"tram",${VAN.slice(1)}`, Vehicle, new Van());
  reads('{"plate":"K1","seats":40}', Bus, new Bus());
  spells(new Vehicle(), Vehicle, '{"@type":"Vehicle","plate":"K1"}');
  using({ defaultImpl: 'Van', typeInfo: 'wrapper-object' }).reads(
    `{"tram":${VAN}}`,
    Vehicle,
    new Van(),
  );
  badSchema(() => using({ defaultImpl: 'Vna' }).read(VAN, Vehicle), /no registered class/);
});

test('a subclass is never read as its base without a word', () => {
  const { unreadable, reads } = checksOf(fleet, jackson());
  assert.match(
    unreadable(`{"type":"van",${VAN.slice(1)}`, Vehicle, 'unknown_type $'),
    'typeProperty: "type"',
  );
  assert.match(unreadable(`{"van":${VAN}}`, Vehicle, 'unknown_type $'), 'wrapper-object');
  assert.match(unreadable(`["van",${VAN}]`, Vehicle, 'invalid_type $'), 'wrapper-array');
  assert.match(unreadable(VAN, Vehicle, 'unknown_type $'), 'defaultImpl');
  reads('{"plate":"K1","colour":"red"}', Vehicle, new Vehicle());
  using({ typeProperty: false }).reads(VAN, Vehicle, new Vehicle());
  for (const typeInfo of ['wrapper-object', 'wrapper-array'] as const)
    using({ typeInfo }).unreadable(VAN, Vehicle, 'unknown_type $');
  using({ typeInfo: 'wrapper-object' }).unreadable(
    `{"tram":${VAN}}`,
    Vehicle,
    'unknown_type $.tram',
  );
  using({ typeInfo: 'deduction' }).unreadable('{"load":1,"seats":1}', Vehicle, 'unknown_type $');
});

test.run();
