import { asText, castFromText, type Cell, type Settings } from '../cell.js';
import { type Database, isMysql } from '../dialect.js';
import type { Form } from '../form.js';
import type { Place } from '../place.js';
import type { SqlType } from '../sql-type.js';
import { textOf } from './text.js';

const DAY = 86_400_000;
const TIME =
  /^([+-]\d{6}|\d{4,6})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:\.(\d+))?)?)? ?(Z|[+-]\d\d(?::\d\d){0,2})?( BC)?$/;
const AS_TEXT = 'Read the column as text, with select() or a setting such as dateStrings.';

/** A point in time, to any precision. One that states no zone is taken as UTC. */
interface Moment {
  /** In whole seconds. */
  readonly date: Date;
  /** The digits after the point, with no zero at the end. */
  readonly fraction: string;
  readonly zoned: boolean;
}

function parseMoment(text: string): Moment | undefined {
  const [, year, month, day, hour = 0, minute = 0, second = 0, fraction = '', zone, bc] =
    TIME.exec(text) ?? [];
  const date = new Date(0);
  date.setUTCFullYear(bc ? 1 - +year : +year, +month - 1, +day);
  if (date.getUTCMonth() !== +month - 1 || +hour > 23 || +minute > 59 || +second > 59)
    return undefined;
  const [hours = 0, minutes = 0, seconds = 0] = zone?.match(/\d\d/g)?.map(Number) ?? [];
  const offset = (hours * 3600 + minutes * 60 + seconds) * (zone?.[0] === '-' ? -1 : 1);
  date.setUTCHours(+hour, +minute, +second - offset);
  return isNaN(+date) ? undefined : { date, fraction: fraction.replace(/0+$/, ''), zoned: !!zone };
}

/** What the local clock showed at an instant, as if it were UTC. */
function wallClock(date: Date): Date {
  const wall = new Date(0);
  wall.setUTCFullYear(date.getFullYear(), date.getMonth(), date.getDate());
  wall.setUTCHours(date.getHours(), date.getMinutes(), date.getSeconds(), date.getMilliseconds());
  return wall;
}

/** Whether the clocks have just gone forward, so that a skipped time gives this Date as well. */
function followsGap(date: Date): boolean {
  const offsetAt = (time: number): number => +wallClock(new Date(time)) - time;
  const gap = offsetAt(+date) - offsetAt(+date - DAY);
  return gap > 0 && offsetAt(+date - gap) !== offsetAt(+date);
}

/** Whether a type's values are instants, as opposed to readings of a clock. */
export function hasZone({ name }: SqlType): boolean {
  return /tz$|offset$| with (local )?time zone$/.test(name);
}

/** Whether a type keeps a time without rounding it. */
function keeps(type: SqlType, database: Database, { date, fraction }: Moment): boolean {
  const { name } = type;
  if (database === 'sqlite') return fraction.length <= 9;
  if (name === 'smalldatetime') return !fraction && !date.getUTCSeconds();
  // SQL Server's `datetime` counts in 300ths of a second, and shows them as .000, .003 and .007.
  if (database === 'sqlserver' && name === 'datetime') return /^(\d{0,2}|\d\d[37])$/.test(fraction);
  return fraction.length <= precisionOf(type, database);
}

/** The digits that a timestamp has after the point. */
export function precisionOf({ name, size, family }: SqlType, database: Database): number {
  if (family !== 'timestamp' || name === 'smalldatetime') return 0;
  if (database === 'sqlserver') return size ?? (name === 'datetime' ? 3 : 7);
  return size ?? (isMysql(database) ? 0 : 6);
}

function rangeOf({ name }: SqlType, database: Database): [number, number] {
  if (database === 'postgres') return [Date.UTC(-4713, 10, 24), Infinity];
  if (database === 'sqlite') return [-Infinity, Infinity];
  if (isMysql(database) && name === 'timestamp') return [1000, 2 ** 31 * 1000];
  if (name === 'smalldatetime') return [Date.UTC(1900, 0), Date.UTC(2079, 5, 7)];
  const first = isMysql(database) ? '1000' : name === 'datetime' ? '1753' : '0001';
  return [Date.parse(`${first}-01-01`), Date.UTC(10_000, 0)];
}

/** A date or a time in a date or timestamp type. A type without a zone holds UTC. */
export function timeCell(type: SqlType, { format }: Form, settings: Settings): Cell {
  const { database } = settings;
  const dayOnly = type.family === 'date' || format === 'date';
  const zoned = hasZone(type);
  const [first, end] = rangeOf(type, database);
  const unit = { 'epoch-millis': 1, 'epoch-seconds': 1000 }[format ?? ''];
  // mysql2's zone is a setting of the connection, and a wrong guess at it would shift every time.
  const driverZone = settings.driverZone ?? (database === 'postgres' ? 'local' : undefined);

  function spell({ date, fraction }: Moment): string {
    const [day, time] = date.toISOString().slice(0, -5).split('T');
    const clock = `${time}.${fraction.padEnd(3, '0')}`;
    if (database === 'sqlite') return dayOnly ? day : `${day}T${clock}Z`;
    const year = date.getUTCFullYear();
    const days = String(year > 0 ? year : 1 - year).padStart(4, '0') + day.slice(-6);
    const separator = database === 'sqlserver' ? 'T' : ' ';
    const text =
      type.family === 'date' ? days : `${days}${separator}${clock}${zoned ? '+00:00' : ''}`;
    return year > 0 ? text : `${text} BC`;
  }

  /** Undoes what a driver did to make a Date. */
  function fromDate(date: Date, at: Place): Date {
    if (zoned || database === 'sqlite') return date;
    const wall = wallClock(date);
    if (type.family === 'date') {
      // Midnight is midnight in only one of the two zones, unless they agree.
      if (+date % DAY === 0) return date;
      if (wallClock(new Date(+date - 1)).getUTCDate() !== wall.getUTCDate()) {
        return new Date(Math.floor(+wall / DAY) * DAY);
      }
      throw at.error(
        'invalid_value',
        'Expected a Date at midnight, in UTC or the local zone',
        AS_TEXT,
      );
    }
    if (driverZone === 'utc') return date;
    if (!driverZone) {
      throw at.error(
        'invalid_value',
        `Cannot tell in which zone the driver made a Date of ${type.text}`,
        `${AS_TEXT} Or set driverZone.`,
      );
    }
    if (!followsGap(date)) return wall;
    throw at.error(
      'invalid_value',
      'Two times give this Date, as the local clocks went forward',
      AS_TEXT,
    );
  }

  const oracle =
    type.family === 'date'
      ? ['DATE', '']
      : zoned
        ? ['TIMESTAMP_TZ', ' HH24:MI:SS.FFTZH:TZM']
        : ['TIMESTAMP', ' HH24:MI:SS.FF'];
  const mask = `'YYYY-MM-DD${oracle[1]}'`;
  return {
    sqlType: type.text,
    cast(placeholder) {
      if (database === 'postgres') return castFromText(placeholder, type.text);
      if (database === 'oracle') return `TO_${oracle[0]}(${placeholder}, ${mask})`;
      if (database === 'sqlite') return placeholder;
      return `CAST(${placeholder} AS ${type.text.replace(/^timestamp/i, 'datetime')})`;
    },
    select(sql) {
      // Oracle's `date` has a time of day, which another program may have set.
      const whole = type.family === 'date' ? `'YYYY-MM-DD HH24:MI:SS'` : mask;
      if (database === 'oracle') return `TO_CHAR(${sql}, ${whole})`;
      if (database === 'sqlserver') return `CONVERT(nvarchar(40), ${sql}, 126)`;
      return database === 'sqlite' ? sql : asText(database, sql);
    },
    write(wire, at) {
      const text = unit ? new Date((wire as number) * unit).toISOString() : (wire as string);
      const moment = parseMoment(text);
      if (!moment) throw at.expected('an ISO 8601 date or time', text);
      const { date, fraction } = moment;
      if (!format && (moment.zoned !== zoned || (zoned && !text.endsWith('Z')))) {
        throw at.expected(`${zoned ? 'a time in UTC' : 'no offset'} for ${type.text}`, text);
      }
      if (dayOnly ? +date % DAY || fraction : !keeps(type, database, moment)) {
        throw at.error('invalid_value', `${type.text} would round ${text}`);
      }
      if (+date < first || +date >= end)
        throw at.expected(`a date in the range of ${type.text}`, text);
      return spell(moment);
    },
    read(raw, at) {
      if (raw instanceof Date && isNaN(+raw))
        throw at.error('invalid_value', 'Expected a valid Date', AS_TEXT);
      if (raw instanceof Date && !format && precisionOf(type, database) > 3) {
        const fix = `${AS_TEXT} Or declare a precision of 3, if no value has more.`;
        throw at.error(
          'invalid_value',
          `A Date may have lost the microseconds of ${type.text}`,
          fix,
        );
      }
      if (typeof raw === 'number') throw at.expected('a date', raw);
      const text = raw instanceof Date ? fromDate(raw, at).toISOString() : textOf(raw, at);
      const moment = parseMoment(text);
      if (!moment) throw at.expected('a date in ISO style', text);
      const { date, fraction } = moment;
      if (unit) return (+date + +fraction.padEnd(3, '0').slice(0, 3)) / unit;
      const iso = date.toISOString().slice(0, -5) + (fraction && `.${fraction}`);
      if (dayOnly && iso.endsWith('T00:00:00')) return iso.slice(0, -9);
      return format || zoned ? `${iso}Z` : iso;
    },
  };
}

/** A time with no offset in a type that has none. It comes back with its seconds, and no zeros after them. */
export function localTimeCell(type: SqlType, form: Form, settings: Settings): Cell {
  const cell = timeCell(type, { ...form, format: undefined }, settings);
  return {
    ...cell,
    read(...cellArguments) {
      const text = cell.read(...cellArguments) as string;
      return text.includes('T') ? text : `${text}T00:00:00`;
    },
  };
}
