import { innermost } from '../../../formats/index.js';
import { SchemaError, type Shape } from '../../../index.js';
import { asText, type Bag, type Cell, isBag, type Reading } from '../cell.js';
import { arrayItem, parseArray } from './literals.js';
import { isUndefined } from '../nulls.js';
import type { Storage } from '../options.js';
import type { Place } from '../place.js';
import type { Splitter } from '../mapping/splitter.js';
import { textOf } from './text.js';

const AS_JSON = `Use as: 'json'.`;

/** The shape of the items of an array or a Set. */
function itemOf(shape: Shape): Shape | undefined {
  const core = innermost(shape);
  const fits = core.kind === 'list' && (core.collection === 'array' || core.collection === 'set');
  return fits ? core.items[0] : undefined;
}

/** An array or a Set as a PostgreSQL array. Lists in it are further dimensions. */
export function arrayCell(
  shape: Shape,
  storage: Storage,
  plan: (shape: Shape, storage: Storage) => Cell,
): Cell {
  if (!itemOf(shape)) throw new SchemaError(`as: 'array' needs an array or a Set`);
  const { items = {} } = storage;
  const nests = items.as === undefined || items.as === 'scalar' || items.as === 'composite';
  const levels = [shape];
  let leaf = itemOf(shape)!;
  for (let next; nests && (next = itemOf(leaf)); leaf = next) {
    if (levels.push(leaf) > 6)
      throw new SchemaError(`An array has at most 6 dimensions. ${AS_JSON}`);
  }
  if (items.as === 'array')
    throw new SchemaError(`items describes the innermost items of an array`);
  const item = plan(leaf, {
    ...items,
    as: items.as ?? (innermost(leaf).kind === 'struct' ? 'composite' : undefined),
    sqlType: items.sqlType ?? storage.sqlType?.replace(/(\s*\[\d*\])+$/, ''),
  });
  if (/^box$/i.test(item.sqlType)) {
    throw new SchemaError(`An array of box has a literal of its own, with semicolons. ${AS_JSON}`);
  }

  function write(
    given: unknown,
    at: Place,
    splitter: Splitter,
    level: number,
    lengths: number[],
  ): string {
    if (level === levels.length) return arrayItem(item.write(given, at, splitter));
    const wire = splitter.resolve(given);
    if (wire === null || isUndefined(wire, levels[level])) {
      throw at.error('invalid_value', 'An array can hold NULL only as an innermost item', AS_JSON);
    }
    const list = (isBag(wire) ? wire.$values : wire) as unknown[] | undefined;
    if (!list)
      throw at.error(
        'unknown_type',
        `An array has no place for the type ${(wire as Bag).$type as string}`,
        AS_JSON,
      );
    if (level && !list.length)
      throw at.error('invalid_value', 'An array cannot hold an empty array', AS_JSON);
    if (list.length !== (lengths[level] ??= list.length)) {
      throw at.expected(
        `a length of ${lengths[level]}, as arrays are rectangular`,
        list.length,
        AS_JSON,
      );
    }
    const parts = splitter.within(wire, levels[level], at, () =>
      list.map((each, index) => write(each, at.child(index), splitter, level + 1, lengths)),
    );
    return `{${parts.join(',')}}`;
  }

  function read(raw: unknown, at: Place, reading: Reading, level: number): unknown {
    if (level === levels.length) return item.read(raw, at, reading);
    if (!Array.isArray(raw)) throw at.expected(`an array of ${levels.length} dimensions`, raw);
    return raw.map((each, index) => read(each, at.child(index), reading, level + 1));
  }

  const dimensions = '[]'.repeat(levels.length);
  return {
    sqlType: item.sqlType + dimensions,
    cast: item.cast && ((sql) => item.cast!(sql) + dimensions),
    createTypes: item.createTypes,
    maxNesting: item.maxNesting,
    select: (sql) => asText('postgres', sql),
    write: (wire, at, splitter) => write(wire, at, splitter, 0, []),
    read: (raw, at, reading) =>
      Array.isArray(raw)
        ? read(raw, at, reading, 0)
        : read(parseArray(textOf(raw, at), at), at, { ...reading, literal: true }, 0),
  };
}
