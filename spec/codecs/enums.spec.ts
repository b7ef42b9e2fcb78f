import * as k from 'knotwork';
import { xml } from 'knotwork/xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  badSchema,
  readings,
  refusesToRead,
  refusesToWrite,
  roundTrip,
} from '../support/checks.js';
import { OrderStatus, shop, Status } from '../support/shop.js';

enum Color {
  Red = 'red',
  DarkBlue = 'dark blue',
}
enum Level {
  Low = 10,
  High = 20,
  Below = -1,
}
const Size = { Small: 'S', Large: 'L' } as const;
class Planet {
  static readonly Earth = new Planet(1);
  static readonly Mars = new (class extends Planet {})(0.1);
  static readonly count = 2;
  protected constructor(readonly mass: number) {}
}

function writes(type: k.SomeType, members: unknown[], json: string) {
  assert.is(shop.encode(members, { type: k.array(type) as any }), json);
  for (const [, back] of readings(shop, members, { type: k.array(type) })) {
    assert.ok(
      back.length === members.length &&
        back.every((member: unknown, i: number) => member === members[i]),
    );
  }
}

test('every kind of enum is written by display value', () => {
  writes(Status, [OrderStatus.Pending, OrderStatus.Shipped], '["awaiting payment","shipped"]');
  writes(
    k.enumeration(Color, { display: { Red: 'rouge' } }),
    [Color.Red, Color.DarkBlue],
    '["rouge","dark blue"]',
  );
  writes(k.enumeration(Level), [Level.Low, Level.Below], '["Low","Below"]');
  writes(k.enumeration(Size), [Size.Large], '["L"]');
  writes(k.enumeration(Planet), [Planet.Earth, Planet.Mars], '["Earth","Mars"]');
  writes(
    k.enumeration(Planet, { display: (planet) => planet.mass * 10 }),
    [Planet.Earth, Planet.Mars],
    '[10,1]',
  );
});

test('an unknown value lists the allowed ones, and no reverse mapping is among them', () => {
  for (const text of ['"lost"', '<v>lost</v>']) {
    const error = refusesToRead(shop, text, { type: Status }, 'invalid_value $');
    assert.is(
      error.message,
      'Expected OrderStatus ("awaiting payment", "shipped"), got "lost" at $',
    );
  }
  for (const text of ['"Pending"', '"0"', '0', '"toString"', '{}'])
    refusesToRead(shop, text, { type: Status }, 'invalid_value $');
  refusesToWrite(shop, 'Pending', { type: Status }, 'invalid_value $');
});

test('registered instances describe themselves, and their class stands for them', () => {
  for (const as of ['display', 'ordinal', 'object'] as const) {
    const serializer = k.createSerializer({
      codecs: [k.enumeration(Planet, { name: 'Planet', as })],
    });
    for (const type of [k.any, Planet]) {
      for (const [, back] of readings(serializer, Planet.Mars, { type }))
        assert.is(back, Planet.Mars);
    }
    if (as === 'display')
      assert.is(serializer.encode(Planet.Earth), '{"$type":"Planet","$value":"Earth"}');
  }
});

test('an enum is written by name, ordinal, value or as an object, and a field may differ', () => {
  const level = k.enumeration(Level, { display: { High: 'high' }, as: 'ordinal' });
  writes(level, [Level.High], '[1]');
  writes(level.as('name'), [Level.High], '["High"]');
  writes(level.as('value'), [Level.High], '[20]');
  writes(level.as('display'), [Level.High], '["high"]');
  writes(
    level.as('object'),
    [Level.High, Level.High],
    '[{"id":20,"name":"high"},{"id":20,"name":"high"}]',
  );
  writes(
    k.enumeration(Planet, { as: 'object' }),
    [Planet.Mars, Planet.Mars],
    '[{"id":1,"name":"Mars"},{"id":1,"name":"Mars"}]',
  );
  assert.is(k.decode('{"id":10}', { type: level.as('object') }), Level.Low);
  refusesToRead(shop, '{"id":10,"name":"high"}', { type: level.as('object') }, 'invalid_value $');
});

test('aliases, ignoreCase and fallback', () => {
  const type = k.array(
    k.enumeration(Color, { aliases: { DarkBlue: ['navy', 7] }, ignoreCase: true, fallback: 'Red' }),
  );
  const expected = [Color.DarkBlue, Color.DarkBlue, Color.DarkBlue, Color.Red];
  assert.equal(k.decode('["NAVY","Dark Blue",7,"green"]', { type }), expected);
  assert.equal(
    k.decode('<v><i>NAVY</i><i> Dark Blue </i><i>7</i><i>green</i></v>', { type, format: xml }),
    expected,
  );
  refusesToRead(shop, '[null,true]', { type }, 'invalid_value $[0]', 'invalid_value $[1]');
  const ordinal = k.enumeration(Level, { as: 'ordinal', fallback: 'Below' });
  assert.is(k.decode('<v>9</v>', { type: ordinal, format: xml }), Level.Below);
  assert.is(k.decode('{"id":9,"name":"New"}', { type: ordinal.as('object') }), Level.Below);
});

test('collisions and unknown members are refused at definition', () => {
  badSchema(() => k.enumeration(Color, { display: { Red: 'dark blue' } }), /two members/);
  badSchema(
    () => k.enumeration(Color, { aliases: { Red: ['x'], DarkBlue: ['x'] } }),
    /two members/,
  );
  badSchema(
    () => k.enumeration(Color, { aliases: { Red: ['DARK BLUE'] }, ignoreCase: true }),
    /two members/,
  );
  badSchema(() => k.enumeration(Color, { display: { Green: 'g' } as any }), /no member "Green"/);
  badSchema(() => k.enumeration(Color, { fallback: 'Green' as any }), /no member "Green"/);
  badSchema(() => k.enumeration(Planet, { as: 'value' }), /cannot write Earth/);
  badSchema(() => k.enumeration({}), /no members/);
});

test('enums as keys', () => {
  const counts = new Map([[OrderStatus.Shipped, 2]]);
  const cases: [k.SomeType, unknown, string][] = [
    [k.map(Status, k.integer), counts, '[["shipped",2]]'],
    [k.dictionary(Status, k.integer), counts, '{"shipped":2}'],
    [k.dictionary(Status.as('ordinal'), k.integer), counts, '{"1":2}'],
    [k.record(Status, k.integer), { [OrderStatus.Shipped]: 2 }, '{"shipped":2}'],
  ];
  for (const [type, value, json] of cases) {
    assert.is(shop.encode(value, { type }), json);
    roundTrip(shop, value, { type });
  }
  const type = k.record(k.enumeration(Color, { ignoreCase: true }), k.integer);
  refusesToRead(
    shop,
    '{"green":1,"red":1,"RED":2}',
    { type },
    'invalid_value $.green',
    'duplicate_entry $.RED',
  );
});

test('enums in unions', () => {
  writes(
    k.union(Status, k.enumeration(Color), k.enumeration(Planet), k.boolean),
    [OrderStatus.Shipped, Color.Red, Planet.Mars, true],
    '["shipped","red","Mars",true]',
  );
});

test('several unknown members of a Set read as one fallback', () => {
  assert.equal(
    [...k.decode('["a","b"]', { type: k.set(k.enumeration(Color, { fallback: 'Red' })) })],
    [Color.Red],
  );
});

test.run();
