import { SchemaError } from '../../../index.js';
import { asText, type Cell, type Settings } from '../cell.js';
import { type Decimal, fits, parseDecimal, spell } from './decimal.js';
import { type Database, isMysql } from '../dialect.js';
import type { Form } from '../form.js';
import type { Place } from '../place.js';
import type { SqlType } from '../sql-type.js';
import { textOf } from './text.js';

const ROUNDED = 'The driver may have rounded it. Read the column as text, with select().';
const NOT_FINITE = /^(NaN|-?Infinity)$/;
/** The significant digits that any decimal keeps on its way through a double. */
const DOUBLE_DIGITS = 15;

/** The wire form of a double. */
function numberWire(value: number): unknown {
  if (Object.is(value, -0)) return { $type: 'number', $value: '-0' };
  return Number.isFinite(value) ? value : { $type: 'number', $value: String(value) };
}

function rangeOf({ name, unsigned }: SqlType, database: Database): [bigint, bigint] {
  if (database === 'oracle') return [1n - 10n ** 38n, 10n ** 38n - 1n];
  const named = /^(tiny)|^(small|int2)|^(medium)|^(big|int8)/
    .exec(name)
    ?.slice(1)
    .findIndex(Boolean);
  const bits = database === 'sqlite' ? 64n : named === undefined ? 32n : [8n, 16n, 24n, 64n][named];
  if (database !== 'sqlite' && (unsigned || (bits === 8n && database === 'sqlserver')))
    return [0n, 2n ** bits - 1n];
  return [-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n];
}

/** The digits that an exact type has before and after its point. */
function digitsOf(type: SqlType, database: Database): [number, number] {
  const { family, size, scale = 0 } = type;
  if (family === 'integer') return [database === 'oracle' ? 38 : 20, 0];
  if (size !== undefined) return [size - scale, scale];
  if (database === 'postgres') return [131_072, 16_383];
  if (database === 'oracle') return type.name === 'number' ? [126, 130] : [38, 0];
  return [database === 'sqlserver' ? 18 : 10, 0];
}

/** A number, a bigint or a string of digits in an integer or decimal type. Nothing is rounded. */
export function exactCell(type: SqlType, form: Form, { database }: Settings): Cell {
  const isInteger = type.family === 'integer';
  if (database === 'sqlite' && !isInteger) {
    throw new SchemaError(
      `SQLite would round ${type.text} to a double. Use text, integer or real.`,
    );
  }
  const [whole, scale] = digitsOf(type, database);
  const [min, max] = isInteger ? rangeOf(type, database) : [];
  const isText = form.type === 'string' || form.type === 'bigint';
  const takesNaN = database === 'postgres' && !isInteger;

  function holds(decimal: Decimal): boolean {
    if (!fits(decimal, whole, scale)) return false;
    if (decimal.negative && (!decimal.digits || type.unsigned)) return false;
    if (database === 'oracle' && decimal.digits.length > 38) return false;
    return !isInteger || (BigInt(spell(decimal)) >= min! && BigInt(spell(decimal)) <= max!);
  }

  function digitsIn(raw: unknown, at: Place): string {
    if (typeof raw === 'bigint') return String(raw);
    if (typeof raw !== 'number') return textOf(raw, at);
    const isWhole = scale <= 0 || form.type === 'bigint' || form.type === 'integer';
    if (!Number.isFinite(raw) || (isWhole ? Math.abs(raw) < 2 ** 53 : !isText)) return String(raw);
    // The column's scale says how many zeros the number has lost at its end.
    const padded =
      !isWhole &&
      type.size &&
      scale <= 100 &&
      Math.abs(raw) < 10 ** (DOUBLE_DIGITS - scale) &&
      raw.toFixed(scale);
    if (padded && +padded === raw) return padded;
    throw at.expected(`the digits of ${type.text}`, raw, ROUNDED);
  }

  const mysqlType = isInteger
    ? type.unsigned
      ? 'unsigned'
      : 'signed'
    : `decimal(${whole + scale},${scale})`;
  return {
    sqlType: type.text,
    cast(placeholder) {
      const name = type.text.replace(/serial(?=[248]?$)/i, 'int');
      if (database === 'postgres') return `${placeholder}::${name}`;
      return `CAST(${placeholder} AS ${isMysql(database) ? mysqlType : name})`;
    },
    select: (sql) => (form.type === 'integer' ? sql : asText(database, sql)),
    write(wire, at) {
      const text = Object.is(wire, -0) ? '-0' : String(wire);
      if (takesNaN && NOT_FINITE.test(text) && (text === 'NaN' || !type.size)) return text;
      const decimal = parseDecimal(text);
      if (!decimal || !holds(decimal))
        throw at.expected(`a number that ${type.text} holds exactly`, wire);
      if (Number.isSafeInteger(wire)) return wire as number;
      // PostgreSQL keeps the zeros at the end of a fraction.
      return !isInteger && /^-?\d+\.\d+$/.test(text) ? text : spell(decimal);
    },
    read(raw, at) {
      const text = digitsIn(raw, at);
      if (NOT_FINITE.test(text)) return isText ? text : numberWire(+text);
      const decimal = parseDecimal(text);
      if (!decimal || !fits(decimal, 131_072, 16_383)) throw at.expected('a number', text);
      if (form.type === 'string' && /^-?\d+(\.\d+)?$/.test(text)) {
        // MySQL's `zerofill` pads with zeros.
        return text.replace(/^0+(?=\d)/, '');
      }
      if (isText) return spell(decimal);
      const nearest = parseDecimal(String(+text));
      if (nearest && spell(nearest) === spell(decimal)) return +text;
      throw at.expected('a number that a double holds', text, 'Use k.bigint, or a decimal type.');
    },
  };
}

/** A number in a floating-point type. */
export function floatCell(type: SqlType, { database }: Settings): Cell {
  const { name, size, scale } = type;
  if (scale !== undefined) throw new SchemaError(`${type.text} rounds. Use decimal or double.`);
  // Oracle's `float`, `real` and `double precision` are decimal, with a precision stated in bits.
  const digits =
    database === 'oracle' && !name.startsWith('binary')
      ? Math.ceil((size ?? (name === 'real' ? 63 : 126)) * Math.log10(2))
      : undefined;
  const single =
    database !== 'sqlite' &&
    !digits &&
    (name === 'float'
      ? (size ?? (isMysql(database) ? 24 : 53)) <= 24
      : /^(float4|binary_float)$/.test(name) || (name === 'real' && !isMysql(database)));
  // Six digits are what a single keeps of any decimal, and all that MySQL prints of one.
  const fitsSingle = (value: number): boolean =>
    +Math.fround(value).toPrecision(6) === value && +value.toPrecision(6) === value;

  function holds(value: number): boolean {
    const magnitude = Math.abs(value);
    if (!magnitude) return true;
    if (digits) {
      return (
        magnitude >= 1e-130 &&
        magnitude < 1e126 &&
        parseDecimal(String(value))!.digits.length <= digits
      );
    }
    // SQL Server has no subnormal numbers.
    if (database === 'sqlserver' && magnitude < 2 ** (single ? -126 : -1022)) return false;
    return !single || fitsSingle(value);
  }

  return {
    sqlType: type.text,
    cast:
      single && database !== 'postgres'
        ? (sql) => `CAST(${sql} AS ${isMysql(database) ? 'float' : type.text})`
        : undefined,
    write(wire, at) {
      const value = Number(wire);
      const special = !Number.isFinite(value) || Object.is(value, -0);
      if (special && database === 'postgres') return value === 0 ? '-0' : String(value);
      if (special || !holds(value)) throw at.expected(`a number that ${type.text} holds`, value);
      return value;
    },
    read(raw, at) {
      const text = typeof raw === 'number' || typeof raw === 'bigint' ? undefined : textOf(raw, at);
      if (text !== undefined && !parseDecimal(text) && !NOT_FINITE.test(text))
        throw at.expected('a number', text);
      const value = Number(text ?? raw);
      // A binary protocol widens a single, so that 0.1 arrives as 0.10000000149.
      const short = +value.toPrecision(6);
      return numberWire(single && value && Math.fround(short) === value ? short : value);
    },
  };
}

/** A boolean in a boolean type, or as 1 and 0. */
export function booleanCell(type: SqlType, { database }: Settings): Cell {
  const native = database === 'postgres' && type.family === 'boolean';
  return {
    sqlType: type.text,
    write: (wire) => (native ? (wire as boolean) : Number(wire)),
    read(raw, at) {
      const word = String(raw instanceof Uint8Array && raw.length === 1 ? raw[0] : raw);
      if (/^(t|true|1|f|false|0)$/.test(word)) return /^[t1]/.test(word);
      throw at.expected('a boolean', raw);
    },
  };
}
