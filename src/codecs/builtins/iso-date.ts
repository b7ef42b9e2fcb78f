import { quote, Refusal } from '../../errors.js';

/** In milliseconds. */
export const DAY = 86_400_000;
const ISO =
  /^(\d{4}|[+-]\d{6})-(\d\d)-(\d\d)(?:[Tt ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?([Zz]|[+-]\d\d(?::?\d\d)?)?)?$/;

/** Reads an ISO 8601 date, or a date and time. The local time zone plays no part. */
export function parseIso(text: string, assumeUtc = false): Date {
  const match = ISO.exec(text) ?? refuse('Expected an ISO 8601 date such as 2026-01-31', text);
  const [, year, month, day, hour, minute = 0, second = 0, fraction = '', zone = ''] = match;
  if (hour && !zone && !assumeUtc) {
    refuse('Expected a time with an offset', text, 'Add Z or +01:00, or use k.dateAssumingUtc.');
  }
  const offset = clock(text, +zone.slice(1, 3), zone.length > 3 ? +zone.slice(-2) : 0, 0);
  const date = new Date(
    midnight(text, +year, +month, +day) +
      clock(text, +(hour ?? 0), +minute, +second) +
      +fraction.padEnd(3, '0').slice(0, 3) +
      (zone[0] === '-' ? offset : -offset),
  );
  return isNaN(+date) ? refuse('Expected a year that a Date can hold', text) : date;
}

/** The time at which a day starts, if it exists. */
export function midnight(text: string, year: number, month: number, day: number): number {
  // `Date.UTC` takes the year 99 for 1999, so it is asked about the same month in another 400-year cycle.
  const cycles = Math.floor(year / 400) - 5;
  const start = Date.UTC(year - 400 * cycles, month - 1) / DAY;
  if (month < 1 || month > 12) refuse('Expected a month from 1 to 12', text);
  const length = day > 0 && day < 29 ? 28 : Date.UTC(year - 400 * cycles, month) / DAY - start;
  if (day < 1 || day > length) refuse(`Expected a day from 1 to ${length} in that month`, text);
  return (start + cycles * 146_097 + day - 1) * DAY;
}

/** The milliseconds since midnight, if the time exists. */
export function clock(text: string, hour: number, minute: number, second: number): number {
  if (hour > 23 || minute > 59 || second > 59) refuse('Expected a time up to 23:59:59', text);
  return ((hour * 60 + minute) * 60 + second) * 1000;
}

function refuse(expected: string, text: string, fix?: string): never {
  throw new Refusal('invalid_value', `${expected}, got ${quote(text)}`, fix);
}
