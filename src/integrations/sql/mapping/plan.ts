import { SchemaError, type Shape } from '../../../index.js';
import { arrayCell } from '../cells/array.js';
import type { Cell, Settings } from '../cell.js';
import { compositeCell } from '../cells/composite.js';
import { snakeCase } from '../dialect.js';
import { xmlCell } from '../cells/document.js';
import { formOf } from '../form.js';
import { jsonCell } from '../cells/json.js';
import { type Planning, structLayout } from './layout.js';
import { emptiesOf, orNull } from '../nulls.js';
import { assertChoice, assertKeys, type Storage } from '../options.js';
import { scalarCell } from '../cells/scalar.js';

/** Chooses the cells for types, as their storage options say. */
export function planner(settings: Settings, naming = snakeCase): Planning {
  function bare(shape: Shape, storage: Storage, open: readonly Shape[]): Cell {
    const given: unknown = storage.sqlType;
    if (given !== undefined && (typeof given !== 'string' || !given.trim())) {
      throw new SchemaError(`sqlType is the name of a type, such as 'numeric(12,2)'`);
    }
    const { as = implied(shape, storage), sqlType } = storage;
    assertChoice('as', as, ['scalar', 'json', 'jsonb', 'xml', 'array', 'composite']);
    const extra = as === 'array' ? ['items'] : as === 'composite' ? ['fields'] : [];
    assertKeys(`as: '${as}'`, storage, ['as', 'sqlType', ...extra]);
    if (extra.length && settings.database !== 'postgres') {
      throw new SchemaError(`as: '${as}' is for PostgreSQL. Use as: 'json'.`);
    }
    switch (as) {
      case 'scalar':
        return scalarCell(shape, sqlType, settings);
      case 'xml':
        return xmlCell(shape, sqlType, settings);
      case 'array':
        return arrayCell(shape, storage, (item, each) => cell(item, each, open));
      case 'composite':
        return compositeCell(
          shape,
          structLayout(shape, '', storage.fields, { naming, cell, open }),
          sqlType,
        );
      default:
        return jsonCell(
          shape,
          { binary: as === 'jsonb', sqlType, nullable: emptiesOf(shape).length > 0 },
          settings,
        );
    }
  }

  function cell(shape: Shape, storage: Storage, open: readonly Shape[]): Cell {
    return orNull(bare(shape, storage, open), shape);
  }

  return { naming, cell, open: [] };
}

function implied(shape: Shape, { sqlType = '' }: Storage): NonNullable<Storage['as']> {
  if (sqlType.endsWith(']')) return 'array';
  if (/^(jsonb?|xml)$/i.test(sqlType)) return sqlType.toLowerCase() as 'json';
  return formOf(shape) ? 'scalar' : 'jsonb';
}
