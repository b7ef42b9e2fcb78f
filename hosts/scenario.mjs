/* What must work on every host. It uses nothing but the language, and throws at the first failure. */

function same(actual, expected) {
  if (!Object.is(actual, expected)) throw new Error(`Expected ${expected}, got ${actual}`);
}

/** `k` is the package, and `xml` and `jackson` two of its formats. Returns what the host turned out to have. */
export function scenario(k, xml, jackson) {
  class Team {
    members = [];
  }
  class Member {
    constructor(team, since) {
      Object.assign(this, { team, since });
    }
  }
  const serializer = k.createSerializer().register(
    k.entity(Team, { name: 'Team', fields: { members: k.array(() => Member) } }),
    k.entity(Member, {
      name: 'Member',
      fields: { team: Team, since: k.date },
      create: (f) => new Member(f.team, f.since),
    }),
  );
  const team = new Team();
  team.members.push(new Member(team, new Date(5)));
  for (const format of [k.jsonFormat, xml, jackson()]) {
    const back = serializer.decode(serializer.encode(team, { type: Team, format }), {
      type: Team,
      format,
    });
    same(back.members[0].team, back);
    same(back.members[0].since.getTime(), 5);
  }
  same(serializer.equals(serializer.clone(team), team), true);
  same(k.safeDecode('{"a":', {}).error.issues[0].code, 'syntax');
  same(k.decode(Uint8Array.of(34, 0xc3, 0xa9, 34)), 'é');

  const through = (value) => k.decode(k.encode(value));
  same(k.encode(new Date(5), { type: k.epochMillis }), '5');
  same(k.encode(new Date(5)), '{"$type":"Date","$value":"1970-01-01T00:00:00.005Z"}');
  same(serializer.encode([new Date(5)], { type: k.array(Date), format: jackson() }), '[5]');
  same(k.encode(Uint8Array.of(1), { type: k.bytes }), '"AQ=="');
  same(through(Uint8Array.of(1))[0], 1);
  same(String(through(new URLSearchParams('a=1&a=2'))), 'a=1&a=2');
  same(through(new URL('https://example.com/a')).pathname, '/a');
  same(through(Object(1n)).valueOf(), 1n);

  const aborted = through(new DOMException('Stopped', 'AbortError'));
  same(
    [aborted instanceof DOMException, aborted.name, aborted.message, aborted.code].join(),
    'true,AbortError,Stopped,20',
  );
  class QuotaError extends RangeError {
    name = 'QuotaError';
    limit = 5;
    socket = {};
  }
  const error = through(new QuotaError('Full'));
  same(
    [error instanceof RangeError, error.name, error.message, error.limit, 'socket' in error].join(),
    'true,QuotaError,Full,5,false',
  );

  const { Temporal } = globalThis;
  if (Temporal) {
    const zoned = Temporal.ZonedDateTime.from('2026-03-29T03:00:00.000000001+02:00[Europe/Oslo]');
    const day = zoned.toPlainDate();
    const values = [zoned, day, zoned.toInstant(), zoned.toPlainTime(), zoned.toPlainDateTime()];
    values.push(day.toPlainYearMonth(), day.toPlainMonthDay(), Temporal.Duration.from('P1DT2H'));
    for (const value of values) {
      same(through(value).constructor, value.constructor);
      same(String(through(value)), String(value));
    }
    same(serializer.encode(day, { type: Temporal.PlainDate }), '"2026-03-29"');
    const lossy = k.entity(Temporal.PlainDate, { name: 'PlainDate' });
    let refusal;
    try {
      k.encode(day, { type: lossy });
    } catch (thrown) {
      refusal = thrown.name;
    }
    same(refusal, 'EncodeError');
  }
  return Temporal ? 'passed, with Temporal' : 'passed';
}
