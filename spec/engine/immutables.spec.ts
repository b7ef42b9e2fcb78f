import * as k from 'knotwork';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { formats, readings, refusesToRead, refusesToWrite, roundTrip } from '../support/checks.js';

class Team {
  constructor(readonly members: Member[]) {
    Object.freeze(this);
  }
}
class Member {
  constructor(readonly team: Team) {
    Object.freeze(this);
  }
}
class Desk {
  owner!: Owner;
}
class Owner {
  constructor(readonly desk: Desk) {
    Object.freeze(this);
  }
}
class Link {
  readonly length: number;
  constructor(readonly next: Link | null) {
    this.length = 1 + (next?.length ?? 0);
  }
}

const teamCodec = (create: (members: Member[]) => Team) =>
  k.entity(Team, {
    name: 'Team',
    fields: { members: k.array(Member) },
    create: (f) => create(f.members),
  });
const others = [
  k.entity(Member, { name: 'Member', fields: { team: Team }, create: (f) => new Member(f.team) }),
  k.entity(Desk, { name: 'Desk', fields: { owner: Owner } }),
  k.entity(Owner, { name: 'Owner', fields: { desk: Desk }, create: (f) => new Owner(f.desk) }),
  k.entity(Link, {
    name: 'Link',
    fields: { next: k.nullable(Link) },
    create: (f) => new Link(f.next),
  }),
];
const serializer = k.createSerializer({
  codecs: [teamCodec((members) => new Team(members)), ...others],
});

function team() {
  const made = new Team([]);
  made.members.push(new Member(made), new Member(made));
  return made;
}

test('an immutable may lie on a cycle through an entity, from any root', () => {
  const desk = new Desk();
  desk.owner = new Owner(desk);
  for (const [root, type] of [
    [desk, Desk],
    [desk.owner, Owner],
    [[desk.owner, desk], k.any],
  ])
    roundTrip(serializer, root, { type });
});

test('an immutable may lie on a cycle through a list, from any root', () => {
  const made = team();
  for (const [root, type] of [
    [made, Team],
    [made.members[1], Member],
    [made.members, k.array(Member)],
    [made, k.any],
  ]) {
    roundTrip(serializer, root, { type });
  }
});

test('a factory that copies or freezes a list that a cycle left empty is an issue', () => {
  const text = serializer.encode(team(), { type: Team });
  const using = (create: (members: Member[]) => Team) =>
    k.createSerializer({ codecs: [teamCodec(create), ...others] });
  assert.match(
    refusesToRead(
      using((members) => new Team([...members])),
      text,
      { type: Team },
      'cycle $',
    ).message,
    /Team copied/,
  );
  const frozen = using((members) => new Team(Object.freeze(members) as Member[]));
  assert.match(
    refusesToRead(frozen, text, { type: Team }, 'invalid_value $.members').message,
    /on a cycle/,
  );
});

test('a list is full before a factory or a setter gets it, wherever an entity can wait instead', () => {
  class Floor {
    readonly rooms: Room[];
    constructor(rooms: Room[]) {
      this.rooms = [...rooms];
    }
  }
  class Room {
    constructor(readonly sign: Sign) {}
  }
  class Sign {
    floor!: Floor;
  }
  const building = k.createSerializer({
    codecs: [
      k.entity(Floor, {
        name: 'Floor',
        fields: { rooms: k.array(Room) },
        create: (f) => new Floor(f.rooms),
      }),
      k.entity(Room, { name: 'Room', fields: { sign: Sign }, create: (f) => new Room(f.sign) }),
      k.entity(Sign, { name: 'Sign', fields: { floor: Floor } }),
    ],
  });
  const floor = new Floor([new Room(new Sign()), new Room(new Sign())]);
  for (const { sign } of floor.rooms) sign.floor = floor;
  for (const root of [floor, floor.rooms[1], floor.rooms[1].sign]) roundTrip(building, root);

  const copying = k.entity(Team, {
    name: 'Team',
    fields: {
      members: k.field(k.array(k.any), {
        get: () => [],
        set: (to: any, list) => (to.members = [...list]),
      }),
    },
  });
  const [back] = k.decode(
    '[{"members":{"$ref":"1"}},{"$id":"1","$values":[{"$ref":"2"}]},{"$id":"2"}]',
    { type: k.tuple(copying, k.any, k.any) },
  );
  assert.equal(back.members, [{}]);
});

test('a factory sees complete arguments, even those that are defined later', () => {
  class Total {
    readonly sum: number;
    constructor(readonly parts: any) {
      this.sum = parts.list[0].inner.n;
    }
  }
  const totals = k.createSerializer({
    codecs: [
      k.entity(Total, {
        name: 'Total',
        fields: { parts: k.any },
        create: (f) => new Total(f.parts),
      }),
      k.entity(Desk, { name: 'Desk' }),
    ],
  });
  const text =
    '[{"$type":"Total","parts":{"list":[{"$ref":"d"}]}},{"$id":"d","$type":"Desk","inner":{"$ref":"i"}},{"$id":"i","n":7}]';
  assert.is((totals.decode(text) as Total[])[0].sum, 7);
});

test('an immutable is built once, even if it is referred to before its definition', () => {
  const [a, b, c] = serializer.decode(
    '[{"$ref":"1"},{"next":{"$ref":"1"}},{"$id":"1","next":null}]',
    { type: k.array(Link) },
  );
  assert.ok(a === c && b.next === c && b.length === 2);
});

test('a cycle that cannot be built is named, with its fix, on reading and on writing', () => {
  const read = refusesToRead(
    serializer,
    '[{"$id":"1","next":{"next":{"$ref":"1"}}}]',
    { type: k.array(Link) },
    'cycle $[0]',
  );
  const knot: any = new Link(null);
  knot.next = new Link(knot);
  const written = refusesToWrite(serializer, [knot], { type: k.array(Link) }, 'cycle $[0]');
  for (const { message } of [read, written])
    assert.match(message, /Link → Link → Link at \$\[0\]\..*without "create"/);
  knot.next = knot;
  refusesToWrite(serializer, knot, {}, 'cycle $');
  refusesToRead(
    serializer,
    '<v xmlns:k="urn:knotwork" k:id="1"><next k:ref="1"/></v>',
    { type: Link },
    'cycle $',
  );
  const asValue: any = k.value(Link, {
    name: 'Link',
    fields: { next: k.lazy<Link | null>(() => asValue) },
    create: (f) => new Link(f.next),
  });
  assert.throws(() => k.encode(knot, { type: asValue }), /Cannot build the cycle Link → Link/);
});

test('a long immutable chain needs no deep stack', () => {
  let chain = new Link(null);
  while (chain.length < 100_000) chain = new Link(chain);
  for (const format of formats) {
    assert.is(
      serializer.decode(serializer.encode(chain, { type: Link, format }), { type: Link, format })
        .length,
      100_000,
    );
  }
  const forward = Array.from({ length: 100_000 }, (_, i) => ({
    $id: `${i}`,
    next: i < 99_999 ? { $ref: `${i + 1}` } : null,
  }));
  assert.is(serializer.fromWire(forward, { type: k.array(Link) })[0].length, 100_000);
});

test('a long cycle of immutables is closed by its one entity', () => {
  class Stop {
    constructor(public next: Stop | Desk) {}
  }
  const line = k.createSerializer({
    codecs: [
      k.entity(Stop, {
        name: 'Stop',
        fields: { next: k.any },
        create: (f) => new Stop(f.next as Stop),
      }),
      k.entity(Desk, { name: 'Desk' }),
    ],
  });
  const end: any = new Desk();
  let first = new Stop(end);
  for (let i = 0; i < 5000; i++) first = new Stop(first);
  end.owner = first;
  roundTrip(line, first);
});

test('a conversion, a factory or a setter on a cycle sees the scalars of every entity', () => {
  class Player {
    club!: Club;
    id = 0;
  }
  const index = (players: Player[]) => new Map(players.map((player) => [player.id, player]));
  class Club {
    byId = new Map<number, Player>();
    get players() {
      return [...this.byId.values()];
    }
    set players(players) {
      this.byId = index(players);
    }
  }
  const list = k.array(Player);
  const ways: any[] = [
    {
      fields: {
        byId: k.convert(list, { to: (map: Club['byId']) => [...map.values()], from: index }),
      },
    },
    { fields: { players: list } },
    {
      fields: {
        all: k.field(list, {
          get: (c: Club) => c.players,
          set: (c: Club, all) => (c.byId = index(all)),
        }),
      },
    },
    { fields: { players: list }, create: (fields: object) => Object.assign(new Club(), fields) },
  ];
  const club = new Club();
  club.players = [1, 2].map((id) => Object.assign(new Player(), { club, id }));
  for (const way of ways) {
    const league = k.createSerializer({
      codecs: [
        k.entity(Player, { name: 'Player', fields: { club: Club, id: k.integer } }),
        k.entity(Club, { name: 'Club', ...way }),
      ],
    });
    for (const [, back] of readings(league, club.players[0], { type: Player }))
      assert.equal([...back.club.byId.keys()], [1, 2]);
  }
});

test.run();
