import { Temporal } from '@js-temporal/polyfill';
import * as k from 'knotwork';
import { jackson } from 'knotwork/dialects';
import { temporalCodecs } from 'knotwork/temporal';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checksOf, sample } from './dotnet-jackson-checks.js';

const serializer = k.createSerializer({ codecs: temporalCodecs(Temporal) });
const usual = checksOf(serializer, jackson());
const stamps = checksOf(serializer, jackson({ dates: 'timestamps' }));

test('what Jackson wrote as text and as timestamps reads the same', () => {
  const type = k.object({
    localDate: k.dateOnly,
    localDateTime: k.localDateTime,
    ldtRound: k.localDateTime,
    instant: k.date,
    instantWhole: k.date,
    odt: k.date,
    date: k.date,
    price: k.decimal,
    big: k.decimal,
    whole: k.decimal,
    sci: k.decimal,
  });
  const Exact = k.object({
    localDate: Temporal.PlainDate,
    localDateTime: Temporal.PlainDateTime,
    time: Temporal.PlainTime,
    instant: Temporal.Instant,
    duration: Temporal.Duration,
  });
  for (const name of ['jackson-time-text', 'jackson-time-stamps']) {
    usual.reads(sample(name), type, {
      localDate: new Date('2025-03-09'),
      localDateTime: '2025-03-09T14:05:07.123456',
      ldtRound: '2025-03-09T14:00:00',
      instant: new Date('2025-03-09T14:05:07.123Z'),
      instantWhole: new Date('2025-03-09T14:05:07Z'),
      odt: new Date('2025-03-09T12:05:07Z'),
      date: new Date('2025-03-09T14:05:07.123Z'),
      price: '19.90',
      big: '1234567890123456.78',
      whole: '123456789012345678901234',
      sci: '1000',
    });
    const { duration, ...exact } = usual.read(sample(name), Exact);
    assert.equal(Object.values(exact).map(String), [
      '2025-03-09',
      '2025-03-09T14:05:07.123456',
      '14:05:00',
      '2025-03-09T14:05:07.123456789Z',
    ]);
    assert.is(duration.total('seconds'), 5400.5);
  }
});

test(`dates: 'timestamps' writes what Jackson wrote`, () => {
  const type = k.object({
    localDate: k.dateOnly,
    localDateTime: k.localDateTime,
    ldtRound: k.localDateTime,
    time: Temporal.PlainTime,
    instant: Temporal.Instant,
    instantWhole: k.date,
  });
  const theirs = sample('jackson-time-stamps');
  const ours = stamps.write(stamps.read(theirs, type), type);
  assert.is(ours.slice(0, -1), theirs.slice(0, ours.length - 1));
});

test('seconds are exact, also before 1970', () => {
  stamps.spells(new Date(-1500), k.date, '-2.500000000');
  usual.reads('[1741529107.123999999,1E-9,0.0]', k.array(k.date), [
    new Date(1741529107123),
    new Date(0),
    new Date(0),
  ]);
  stamps.reads('1741529107', k.date, new Date(1741529107000));
  assert.match(stamps.unreadable('1741529107123', k.date, 'invalid_value $'), 'k.epochMillis');
  usual.unreadable('9999999999999.000000000', k.date, 'invalid_value $');
  const options = { type: k.array(k.date), format: jackson({ dates: 'timestamps' }) };
  const dates = [
    new Date(1741529107123),
    new Date(1741529107000),
    new Date(-1500),
    new Date(8.64e15),
  ];
  assert.equal(k.fromWire(k.toWire(dates, options), options), dates);
});

test('an array that is no date is refused', () => {
  usual.unreadable('[2025,2,30]', k.dateOnly, 'invalid_value $');
  for (const text of ['[2025,3]', '[2025,3,9.5]', '["2025",3,9]'])
    usual.unreadable(text, k.dateOnly, 'invalid_type $');
  usual.unreadable('[2025,3,9,14,5]', k.date, 'invalid_value $');
  usual.reads('[2025,3,9,14,5]', k.dateAssumingUtc, new Date('2025-03-09T14:05Z'));
  stamps.unwritable('2025-03-09T14:05:07.1234567891', k.localDateTime, 'unsupported_value $');
});

test.run();
