/* The timestamps of Jackson's module for `java.time`, to and from ISO text. */
import type { Time } from '../shapes.js';

const SECONDS = /^(-?\d+)(?:\.(\d+))?$/;

/** The fewest and the most numbers in the array of each type. */
const LENGTHS: Partial<Record<Time, [number, number]>> = {
  PlainDate: [3, 3],
  PlainTime: [2, 4],
  PlainDateTime: [5, 7],
  // A LocalDateTime, which `k.dateAssumingUtc` takes.
  Date: [5, 7],
};

function pad(number: number, length = 2): string {
  return String(number).padStart(length, '0');
}

function fractionOf(nanos: string): string {
  return `.${nanos}`.replace(/\.?0*$/, '');
}

/** The text of an array such as `[2025, 3, 9, 14, 5]`, if that is a form of the type. */
export function fromArray(nodes: unknown[], time: Time): string | undefined {
  const [least, most] = LENGTHS[time] ?? [1, 0];
  const parts = nodes as number[];
  if (parts.length < least || parts.length > most || !parts.every(Number.isSafeInteger))
    return undefined;
  const [year, month, day] = parts;
  const [hour, minute, second = 0, nanos = 0] = time === 'PlainTime' ? parts : parts.slice(3);
  if (nanos < 0 || nanos > 999_999_999) return undefined;
  const clock = `${pad(hour)}:${pad(minute)}:${pad(second)}${fractionOf(pad(nanos, 9))}`;
  if (time === 'PlainTime') return clock;
  const long = year < 0 || year > 9999;
  const years = long ? (year < 0 ? '-' : '+') + pad(Math.abs(year), 6) : pad(year, 4);
  return `${years}-${pad(month)}-${pad(day)}${time === 'PlainDate' ? '' : `T${clock}`}`;
}

/** The numbers of a date or a local time, if an array can hold all of it. */
export function toArray(iso: string): number[] | undefined {
  const match =
    /^(?:([+-]?\d+)-(\d\d)-(\d\d)[T ]?)?(?:(\d\d):(\d\d)(?::(\d\d)(?:\.(\d{1,9})0*)?)?)?$/.exec(
      iso,
    );
  if (!match) return undefined;
  const parts = match.slice(1, 6).filter(Boolean).map(Number);
  const [second, nanos] = [+(match[6] ?? 0), +(match[7] ?? '').padEnd(9, '0')];
  return nanos ? [...parts, second, nanos] : second ? [...parts, second] : parts;
}

/** Seconds in plain digits. BigDecimal gives an exponent to those below a microsecond. */
function plainSeconds(digits: string): RegExpExecArray | null {
  return SECONDS.exec(/e/i.test(digits) ? (+digits).toFixed(9) : digits);
}

/**
 * The text of an instant or a duration, given its seconds. Before 1970, Jackson counts the fraction of an
 * instant forwards from the second before it, so that -2.5 is a second and a half earlier.
 */
export function fromSeconds(digits: string, time: Time): string | undefined {
  const [, whole, fraction = ''] = plainSeconds(digits) ?? [];
  const nanos = fractionOf(fraction.slice(0, 9));
  if (whole && time === 'Duration')
    return `${whole[0] === '-' ? '-' : ''}PT${whole.replace('-', '')}${nanos}S`;
  const date = new Date(+whole * 1000);
  if (isNaN(+date) || (whole === '-0' && nanos)) return undefined;
  return `${date.toISOString().slice(0, -5)}${nanos}Z`;
}

/** The seconds of an instant, with nine fraction digits. */
export function toSeconds(iso: string): string {
  const [, fraction = ''] = /\.(\d+)/.exec(iso) ?? [];
  return `${Date.parse(iso.replace(/\.\d+/, '')) / 1000}.${fraction.padEnd(9, '0')}`;
}
