import { quote, Refusal } from '../errors.js';
import { RealDate } from '../shapes/prototypes.js';
import type { Codec, SomeType } from './codec.js';
import { conversion } from './convert.js';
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

/** A calendar day such as `2026-01-31`, held as midnight UTC. */
export const dateOnly = /* @__PURE__ */ dateAs(
  string,
  'date',
  (day) => {
    inUnits(day, 86_400_000, 'midnight UTC', 'Build the date with Date.UTC, or use k.date.');
    return writeIso(day).slice(0, -14);
  },
  (text) => {
    if (!text.includes(':')) return readIso(text);
    throw new Refusal('invalid_value', `Expected a date without a time, got ${quote(text)}`);
  },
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
