import type { Shape } from '../../../index.js';
import { asText, type Cell, isBag } from '../cell.js';
import { identifier, typeNameFor } from '../dialect.js';
import { layersOf } from '../form.js';
import { createTypesOf, type Layout, nestingOf } from '../mapping/layout.js';
import { compositeLiteral, parseComposite } from './literals.js';
import { textOf } from './text.js';

/** A type with fields as a PostgreSQL composite. One that has no name is a `record`. */
export function compositeCell(shape: Shape, layout: Layout, given: string | undefined): Cell {
  const { members } = layout;
  const codecName = layersOf(shape).find(({ name }) => name)?.name;
  const name = given ?? (codecName && typeNameFor(codecName));
  const fields = members.map((each) => `${identifier('postgres', each.name)} ${each.cell.sqlType}`);
  const create = name ? [`CREATE TYPE ${name} AS (${fields.join(', ')})`] : [];
  return {
    sqlType: name ?? 'record',
    createTypes: [...createTypesOf(layout), ...create],
    maxNesting: nestingOf(layout),
    select: (sql) => asText('postgres', sql),
    write: (wire, at, splitter) => compositeLiteral(layout.write(wire, at, splitter)),
    read(raw, at, reading) {
      // Inside JSON that the server has made, a composite is an object.
      if (isBag(raw) && !(raw instanceof Uint8Array)) {
        const values = Object.values(raw);
        const named = members.every(({ name }) => Object.hasOwn(raw, name));
        if (values.length !== members.length)
          throw at.expected(`${members.length} fields`, values.length);
        return layout.read(named ? members.map(({ name }) => raw[name]) : values, at, reading);
      }
      const raws = parseComposite(textOf(raw, at), at);
      if (raws.length !== members.length)
        throw at.expected(`${members.length} fields`, raws.length);
      return layout.read(raws, at, { ...reading, literal: true });
    },
  };
}
