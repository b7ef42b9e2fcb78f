import { quote, Refusal } from '../errors.js';

const DAY = 86_400_000;
const ISO =
  /^(\d{4}|[+-]\d{6})-(\d\d)-(\d\d)(?:[Tt ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?([Zz]|[+-]\d\d(?::?\d\d)?)?)?$/;
const CANONICAL = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/;

/** What `toISOString` returns, computed several times faster. */
export function formatIso(date: Date): string {
  const time = date.getTime();
  if (!(time >= 0 && time < 253_402_300_800_000)) return date.toISOString();
  const year = date.getUTCFullYear();
  const month = date.getUTCMonth() + 1;
  const day = date.getUTCDate();
  const ms = (time - Math.floor(time / DAY) * DAY) | 0;
  const hour = (ms / 3_600_000) | 0;
  const minute = ((ms / 60_000) | 0) % 60;
  const second = ((ms / 1000) | 0) % 60;
  // prettier-ignore
  return String.fromCharCode(
    digit(year, 1000), digit(year, 100), digit(year, 10), digit(year, 1), 45,
    digit(month, 10), digit(month, 1), 45, digit(day, 10), digit(day, 1), 84,
    digit(hour, 10), digit(hour, 1), 58, digit(minute, 10), digit(minute, 1), 58,
    digit(second, 10), digit(second, 1), 46, digit(ms, 100), digit(ms, 10), digit(ms, 1), 90,
  );
}

function digit(value: number, place: number): number {
  return 48 + (((value / place) | 0) % 10);
}

/** Reads an ISO 8601 date, or a date and time. The local time zone plays no part. */
export function parseIso(text: string, assumeUtc = false): Date {
  if (CANONICAL.test(text)) {
    const ms = pair(text, 20) * 10 + text.charCodeAt(22) - 48;
    const time = clock(text, pair(text, 11), pair(text, 14), pair(text, 17)) + ms;
    return new Date(
      midnight(text, pair(text, 0) * 100 + pair(text, 2), pair(text, 5), pair(text, 8)) + time,
    );
  }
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

function pair(text: string, at: number): number {
  return text.charCodeAt(at) * 10 + text.charCodeAt(at + 1) - 528;
}

function midnight(text: string, year: number, month: number, day: number): number {
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const length = month === 2 ? 28 + +leap : 30 + ((month + (month >> 3)) & 1);
  if (month < 1 || month > 12) refuse('Expected a month from 1 to 12', text);
  if (day < 1 || day > length) refuse(`Expected a day from 1 to ${length} in that month`, text);
  // `Date.UTC` takes the year 99 for 1999, so it is asked about the same day in another 400-year cycle.
  const cycles = Math.floor(year / 400) - 5;
  return Date.UTC(year - 400 * cycles, month - 1, day) + cycles * 146_097 * DAY;
}

function clock(text: string, hour: number, minute: number, second: number): number {
  if (hour > 23 || minute > 59 || second > 59) refuse('Expected a time up to 23:59:59', text);
  return ((hour * 60 + minute) * 60 + second) * 1000;
}

function refuse(expected: string, text: string, fix?: string): never {
  throw new Refusal('invalid_value', `${expected}, got ${quote(text)}`, fix);
}
