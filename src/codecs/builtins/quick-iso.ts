import { clock, DAY, midnight, parseIso } from './iso-date.js';

const CANONICAL = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/;

/** What `toISOString` returns, computed several times faster. */
export function writeIso(date: Date): string {
  const time = date.getTime();
  if (!(time >= 0 && time < 253_402_300_800_000)) return date.toISOString();
  const days = Math.floor(time / DAY);
  const ms = (time - days * DAY) | 0;
  // Years that start in March put the leap day last, which makes months a linear function of days.
  const shifted = (days + 719_468) | 0;
  const century = ((4 * shifted + 3) / 146_097) | 0;
  const inCentury = shifted - ((century * 146_097) >> 2);
  const years = ((4 * inCentury + 3) / 1461) | 0;
  const inYear = inCentury - ((years * 1461) >> 2);
  const months = ((5 * inYear + 2) / 153) | 0;
  const day = inYear - (((153 * months + 2) / 5) | 0) + 1;
  const month = months < 10 ? months + 3 : months - 9;
  const year = century * 100 + years + (months < 10 ? 0 : 1);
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

/** What `parseIso` returns, computed faster for the spelling that `writeIso` has. */
export function readIso(text: string, assumeUtc = false): Date {
  if (!CANONICAL.test(text)) return parseIso(text, assumeUtc);
  const ms = pair(text, 20) * 10 + text.charCodeAt(22) - 48;
  const time = clock(text, pair(text, 11), pair(text, 14), pair(text, 17)) + ms;
  const year = pair(text, 0) * 100 + pair(text, 2);
  return new Date(midnight(text, year, pair(text, 5), pair(text, 8)) + time);
}

function pair(text: string, at: number): number {
  return text.charCodeAt(at) * 10 + text.charCodeAt(at + 1) - 528;
}
