import { innermost } from '../../formats/index.js';
import type { Shape } from '../../index.js';
import type { Database } from './dialect.js';

/** What is known of a type whose wire form is one string, number or boolean. */
export interface Form {
  readonly type: 'string' | 'number' | 'integer' | 'boolean' | 'bigint';
  /** `date-time`, `byte`, `uuid` and so on. */
  readonly format?: string;
  readonly maxLength?: number;
  readonly min?: number | bigint;
  readonly max?: number | bigint;
  /** The wire forms of an enum. */
  readonly members?: readonly unknown[];
}

/** A shape, and those under its checks, conversions and optionals, the outermost first. */
export function layersOf(shape: Shape): Shape[] {
  return 'base' in shape ? [shape, ...layersOf(shape.base)] : [shape];
}

/** A type's one-value form, if it has one. */
export function formOf(shape: Shape): Form | undefined {
  const core = innermost(shape);
  if (core.kind === 'union' && core.relation) return formOf(core.relation.key);
  const layers = layersOf(shape);
  const [format] = layers.flatMap((each) => ('format' in each && each.format) || []).reverse();
  if (core.kind === 'scalar') {
    // A check above a conversion bounds the value, which says nothing of its wire form.
    const bounds = layers
      .slice(layers.findLastIndex(({ kind }) => kind === 'convert') + 1)
      .flatMap((each) => (each.kind === 'check' && !each.on ? each.constraints : []));
    const bound = <T>(key: 'min' | 'max' | 'maxLength'): T | undefined =>
      bounds.find((each) => each[key] !== undefined)?.[key] as T;
    return {
      type: core.type,
      format,
      maxLength: bound('maxLength'),
      min: bound('min'),
      max: bound('max'),
    };
  }
  const members = membersOf(core)?.filter((member) => member !== null);
  const [type, other] = new Set(members?.map((member) => typeof member));
  if (!members || !type || other) return undefined;
  const whole = members.every(Number.isSafeInteger);
  return { type: whole ? 'integer' : (type as Form['type']), members: [...new Set(members)] };
}

/** The wire forms of an enum, or of a union of enums and literals. */
export function membersOf(shape: Shape): unknown[] | undefined {
  if (shape.kind === 'enum') return [...shape.written.values()];
  if (shape.kind !== 'union' || shape.tagged.size) return undefined;
  const lists = shape.members.map(membersOf);
  return lists.includes(undefined) ? undefined : lists.flat();
}

type PerDatabase = readonly [
  postgres: string,
  mysql: string,
  sqlite: string,
  sqlserver: string,
  oracle: string,
];

const TYPES = {
  string: ['text', 'longtext', 'text', 'nvarchar(max)', 'clob'],
  member: ['text', 'varchar(255)', 'text', 'nvarchar(255)', 'varchar2(255 char)'],
  bounded: ['varchar(#)', 'varchar(#)', 'text', 'nvarchar(#)', 'varchar2(# char)'],
  boolean: ['boolean', 'boolean', 'integer', 'bit', 'number(1)'],
  ordinal: ['integer', 'int', 'integer', 'int', 'number(10)'],
  integer: ['bigint', 'bigint', 'integer', 'bigint', 'number(19)'],
  digits: ['numeric(#)', 'decimal(#)', 'text', 'decimal(#)', 'number(#)'],
  // Elsewhere a decimal type has one scale, to which it would pad every value.
  decimal: ['numeric', 'varchar(255)', 'text', 'varchar(255)', 'varchar2(255 char)'],
  number: ['double precision', 'double', 'real', 'float', 'binary_double'],
  uuid: ['uuid', 'char(36)', 'text', 'uniqueidentifier', 'raw(16)'],
  byte: ['bytea', 'longblob', 'blob', 'varbinary(max)', 'blob'],
  date: ['date', 'date', 'text', 'date', 'date'],
  'date-time': [
    'timestamptz',
    'datetime(3)',
    'text',
    'datetimeoffset(3)',
    'timestamp(3) with time zone',
  ],
  'date-time-local': ['timestamp', 'datetime(6)', 'text', 'datetime2(7)', 'timestamp(9)'],
} satisfies Record<string, PerDatabase>;

const POSITIONS = { postgres: 0, mysql: 1, mariadb: 1, sqlite: 2, sqlserver: 3, oracle: 4 };

/** The column type that holds a form's values, where the user names none. */
export function defaultSqlType(form: Form, database: Database): string {
  const { type, format = '', maxLength, min = 0, max = 0, members } = form;
  const pick = (kind: keyof typeof TYPES, size = 0): string =>
    TYPES[kind][POSITIONS[database]].replace('#', String(size));
  if (type === 'string') {
    if (['uuid', 'byte', 'decimal', 'date', 'date-time', 'date-time-local'].includes(format))
      return pick(format as 'uuid');
    if (members) return pick('member');
    // SQL Server counts UTF-16 units, of which a code point may take two.
    const length = (maxLength ?? 0) * (database === 'sqlserver' ? 2 : 1);
    // Oracle stops at 4,000 bytes whatever the length, and a character may take four.
    const most = database === 'oracle' ? 1000 : 4000;
    return length >= 1 && length <= most ? pick('bounded', length) : pick('string');
  }
  if (type === 'boolean' || type === 'number') return pick(type);
  if (members?.every((member) => Math.abs(member as number) < 2 ** 31)) return pick('ordinal');
  if (type === 'integer' || (min >= -(2n ** 63n) && max < 2n ** 63n)) return pick('integer');
  const digits = Math.max(
    ...[min, max].map((end) =>
      typeof end === 'bigint' ? `${end}`.replace('-', '').length : Math.log10(Math.abs(end)) + 1,
    ),
  );
  return digits <= 38 ? pick('digits', Math.floor(digits)) : pick('string');
}
