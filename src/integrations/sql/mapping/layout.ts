import { innermost, unescapeKey } from '../../../formats/index.js';
import { type FieldShape, SchemaError, type Shape } from '../../../index.js';
import { type Bag, type Cell, type DriverValue, isBag, type Reading } from '../cell.js';
import { layersOf } from '../form.js';
import { emptiesOf, isUndefined, nullOf, secondEmpty, UNDEFINED } from '../nulls.js';
import { assertKeys, type FieldStorage, type Storage } from '../options.js';
import type { Place } from '../place.js';
import type { Splitter } from './splitter.js';
import { OWNER } from './wire-parts.js';

/** One column of a layout. */
export interface Member {
  readonly name: string;
  readonly cell: Cell;
  readonly nullable: boolean;
}

/** A value over several cells: the columns of a row, or the fields of a composite. */
export interface Layout {
  readonly members: readonly Member[];
  /** One value for each member. */
  write(wire: unknown, at: Place, splitter: Splitter): DriverValue[];
  read(raws: readonly unknown[], at: Place, reading: Reading): unknown;
}

/** What a layout is planned with. */
export interface Planning {
  readonly naming: (key: string) => string;
  /** The structs that are being laid out. */
  readonly open: readonly Shape[];
  cell(shape: Shape, storage: Storage, open: readonly Shape[]): Cell;
}

const isNull = (raw: unknown): boolean => raw === null;

/** Gives each field of a type a cell, or several. */
export function structLayout(
  shape: Shape,
  prefix: string,
  fields: Storage['fields'] = {},
  outer: Planning,
): Layout {
  const struct = innermost(shape);
  const names = layersOf(shape).flatMap(({ name }) => name ?? []);
  const refuse = (reason: string): Error =>
    new SchemaError(`${names[0] ?? 'The type'} cannot have a column for each field: ${reason}`);
  if (struct.kind !== 'struct' || !struct.fields.length) throw refuse('it declares none');
  if (struct.rest) throw refuse('its keys are not fixed');
  if (struct.abstract) throw refuse('it is abstract');
  if (outer.open.includes(struct)) throw refuse('it contains itself');
  const oneWay = struct.fields.find((field) => field.readOnly || field.writeOnly);
  if (oneWay)
    throw refuse(
      `"${oneWay.property}" is read-only or write-only. Make that hold only under a view.`,
    );
  assertKeys(
    'fields',
    fields,
    struct.fields.map(({ property }) => property),
  );

  const planning = { ...outer, open: [...outer.open, struct] };
  let count = 0;
  const parts = struct.fields.map((field) => {
    const storage = Object.hasOwn(fields, field.property) ? fields[field.property] : undefined;
    if (storage !== undefined && !isBag(storage)) {
      throw new SchemaError(`fields.${field.property} is an object, such as { as: 'json' }`);
    }
    const layout = fieldLayout(field, prefix, storage ?? {}, planning);
    const [owner, part] = field.property.split('.');
    // The keys of a nullable spread value are all nullable, but only together.
    const group =
      part !== undefined &&
      emptiesOf(field.shape)[0] === null &&
      emptiesOf(field.shape).includes(undefined)
        ? `${owner}.`
        : undefined;
    return { field, layout, group, start: count, end: (count += layout.members.length) };
  });
  const members = parts.flatMap(({ field, layout }) =>
    layout.members.map((member) => ({
      ...member,
      nullable: member.nullable || (field.optional && !field.default),
    })),
  );
  const twice = members.find(
    ({ name }, index) => members.findIndex((each) => each.name === name) < index,
  );
  if (twice) throw refuse(`two of them are named "${twice.name}"`);
  const siblings = (group: string): typeof parts =>
    parts.filter(({ field }) => field.property.startsWith(group));

  return {
    members,
    write(given, at, splitter) {
      const wire = splitter.resolve(given) as Bag;
      const type = wire.$type as string | undefined;
      if (type !== undefined && !names.includes(type)) {
        throw at.error(
          'unknown_type',
          `The columns of ${names[0]} have no place for the type ${type}`,
          `Use as: 'json'.`,
        );
      }
      const valueOf = ({ name }: FieldShape): unknown =>
        Object.hasOwn(wire, name) ? wire[name] : undefined;
      return splitter.within(wire, shape, at, () =>
        parts.flatMap(({ field, layout, group }) => {
          const value = valueOf(field);
          const place = at.child(...field.property.split('.'));
          if (
            group &&
            value === null &&
            siblings(group).some((each) => valueOf(each.field) !== null)
          ) {
            throw place.error(
              'invalid_value',
              'NULL stands for undefined, so null cannot be stored',
            );
          }
          const absent = value === undefined && (group || !emptiesOf(field.shape).length);
          return absent ? layout.members.map(() => null) : layout.write(value, place, splitter);
        }),
      );
    },
    read(raws, at, reading) {
      const entries = parts.flatMap(({ field, layout, group, start, end }): [string, unknown][] => {
        const own = raws.slice(start, end);
        if (own.every(isNull)) {
          const present =
            group &&
            siblings(group).some((each) => !raws.slice(each.start, each.end).every(isNull));
          if (present || (field.optional && !emptiesOf(field.shape).length)) return [];
        }
        const wire = layout.read(own, at.child(field.name), reading);
        return isUndefined(wire, field.shape) && !field.default ? [] : [[field.name, wire]];
      });
      const isOwner =
        !at.keys.length && layersOf(shape).some((each) => 'identity' in each && each.identity);
      return Object.fromEntries(isOwner ? [['$id', OWNER], ...entries] : entries);
    },
  };
}

function fieldLayout(
  field: FieldShape,
  prefix: string,
  storage: FieldStorage,
  planning: Planning,
): Layout {
  const { name = prefix + planning.naming(unescapeKey(field.name)), as, ...rest } = storage;
  if (as === 'columns') {
    assertKeys(`as: 'columns'`, storage, ['as', 'name', 'prefix', 'fields']);
    return orAllNull(
      structLayout(field.shape, rest.prefix ?? `${name}_`, rest.fields, planning),
      field.shape,
    );
  }
  const cell = planning.cell(field.shape, { ...rest, as }, planning.open);
  return {
    members: [{ name, cell, nullable: nullOf(field.shape, cell) !== undefined }],
    write: (wire, at, splitter) => [cell.write(wire, at, splitter)],
    read([raw], at, reading) {
      if (raw === undefined)
        throw at.error('missing_field', `Expected the column "${name}", got nothing`);
      return cell.read(raw, at, reading);
    },
  };
}

/** A layout in which NULL in every column stands for a type's `null` or `undefined`. */
export function orAllNull(layout: Layout, shape: Shape): Layout {
  const empty = nullOf(shape, {});
  if (empty === undefined) return layout;
  return {
    members: layout.members.map((member) => ({ ...member, nullable: true })),
    write(wire, at, splitter) {
      const missing = isUndefined(wire, shape);
      if (missing && empty !== UNDEFINED) throw secondEmpty(at);
      if (missing || wire === null) return layout.members.map(() => null);
      const values = layout.write(wire, at, splitter);
      if (!values.every(isNull)) return values;
      throw at.error(
        'invalid_value',
        `A value with only NULL parts would be read as ${empty && 'undefined'}`,
      );
    },
    read: (raws, at, reading) => (raws.every(isNull) ? empty : layout.read(raws, at, reading)),
  };
}

/** The lowest of the members' limits on nesting. */
export function nestingOf({ members }: Layout): number {
  return Math.min(...members.map(({ cell }) => cell.maxNesting ?? Infinity));
}

/** The members' `CREATE TYPE` statements, each once. */
export function createTypesOf({ members }: Layout): string[] {
  return [...new Set(members.flatMap(({ cell }) => cell.createTypes ?? []))];
}
