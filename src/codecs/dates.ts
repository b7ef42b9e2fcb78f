import { quote, Refusal } from '../errors.js';
import { RealDate } from '../shapes/prototypes.js';
import type { Codec, SomeType } from './codec.js';
import { narrowed } from './check.js';
import { conversion } from './convert.js';
import { clock, midnight } from './builtins/iso-date.js';
import { readIso, writeIso } from './builtins/quick-iso.js';
import { integer, string } from './scalars.js';

function dateAs<B>(
  base: SomeType,
  format: string,
  to: (date: Date) => B,
  from: (base: B) => Date,
): Codec<Date> {
  const mapping = { to: (date: Date) => to(valid(date)), from };
  return conversion(base, mapping, {
    name: 'Date',
    class: RealDate,
    format,
    is: (value) => value instanceof RealDate,
  });
}

function valid(date: Date): Date {
  if (isNaN(date.getTime())) throw new Refusal('invalid_value', 'Expected a valid date');
  return date;
}

function inUnits(date: Date, unit: number, expected: string, fix: string): number {
  if (date.getTime() % unit === 0) return date.getTime() / unit;
  throw new Refusal('invalid_value', `Expected ${expected}, got ${writeIso(date)}`, fix);
}

/** An instant as ISO 8601 text in UTC. Reads any offset, and refuses a time that has none. */
export const date = /* @__PURE__ */ dateAs(string, 'date-time', writeIso, readIso);

/** Like `date`, for senders that write UTC times without an offset. */
export const dateAssumingUtc = /* @__PURE__ */ dateAs(string, 'date-time', writeIso, (text) =>
  readIso(text, true),
);

/** A day, then perhaps a time of midnight, and perhaps an offset. */
const DAY = /^([+-]?\d+-\d\d-\d\d)(?:[Tt ]00:00(?::00(?:[.,]0+)?)?)?([Zz]|[+-]\d\d(?::?\d\d)?)?$/;

/** A calendar day such as `2026-01-31`, held as midnight UTC. An offset or a time of 00:00 may follow it. */
export const dateOnly = /* @__PURE__ */ dateAs(
  string,
  'date',
  (day) => {
    inUnits(day, 86_400_000, 'midnight UTC', 'Build the date with Date.UTC, or use k.date.');
    return writeIso(day).slice(0, -14);
  },
  (text) => {
    const [, day, offset] = DAY.exec(text) ?? [];
    // Only to check the offset, which does not change the day.
    if (offset) readIso(`2000-01-01T00:00${offset}`);
    if (day || !text.includes(':')) return readIso(day ?? text);
    throw new Refusal('invalid_value', `Expected a date without a time, got ${quote(text)}`);
  },
);

const LOCAL =
  /^([0-9]{4}|[+-][0-9]{5,6})-([0-9]{2})-([0-9]{2})[T ]([0-9]{2}):([0-9]{2})(?::([0-9]{2})(?:\.[0-9]+)?)?$/;

function exists(text: string): boolean {
  const [year, month, day, hour, minute, second] = LOCAL.exec(text)!.slice(1).map(Number);
  return Number.isFinite(midnight(text, year, month, day) + clock(text, hour, minute, second || 0));
}

/** What a clock showed, in no time zone: ISO 8601 text with no offset, which is kept as it is. */
export const localDateTime: Codec<string> = /* @__PURE__ */ narrowed(
  string,
  {
    pattern: LOCAL,
    test: exists as (value: unknown) => boolean,
    message: 'Expected a date and time with no offset, such as 2026-01-31T09:30:00',
  },
  'date-time-local',
);

/** An instant as milliseconds since 1970. */
export const epochMillis = /* @__PURE__ */ dateAs(integer, 'epoch-millis', Number, (ms) =>
  valid(new Date(ms)),
);

/** An instant as whole seconds since 1970. */
export const epochSeconds = /* @__PURE__ */ dateAs(
  integer,
  'epoch-seconds',
  (instant) => inUnits(instant, 1000, 'whole seconds', 'Round the date, or use k.epochMillis.'),
  (seconds) => valid(new Date(seconds * 1000)),
);
