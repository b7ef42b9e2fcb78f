import { xml } from '../../../formats/xml/index.js';
import { type Format, SchemaError, type Shape } from '../../../index.js';
import { type Bag, type Cell, isBag, type Reading, type Settings } from '../cell.js';
import type { Place } from '../place.js';
import { textCell, textOf } from './text.js';
import { parseSqlType } from '../sql-type.js';
import { isForeign, withScope } from '../mapping/wire-parts.js';

/** Reads a document's text, or takes its parsed data, as one part of what is being read. */
export function readDocument(
  source: { readonly format: Format; readonly text: string } | { readonly data: unknown },
  shape: Shape,
  at: Place,
  reading: Reading,
): unknown {
  const { context } = reading;
  const scope = reading.scope();
  if (scope === undefined)
    return 'data' in source ? source.data : source.format.read(source.text, context);
  const scoped = (wire: unknown, each: Shape): unknown => withScope(context, wire, each, scope);
  const defer: typeof context.defer = (id, type, read) =>
    context.defer(scope + id, type, (each) => scoped(read(each), each));
  const wire =
    'data' in source ? source.data : source.format.read(source.text, { ...context, shape, defer });
  if (!isBag(wire) || !('$root' in wire) || isForeign(shape)) return scoped(wire, shape);
  const { $root, $defs = [], ...others } = wire;
  const valid =
    Array.isArray($defs) && $defs.every((def) => isBag(def) && typeof def.$id === 'string');
  if (!valid || Object.keys(others).length) {
    throw at.error(
      'invalid_metadata',
      'Expected only $defs beside $root, a list of objects with $id',
    );
  }
  for (const def of $defs as Bag[]) {
    defer(def.$id as string, typeof def.$type === 'string' ? def.$type : undefined, () => def);
  }
  return scoped($root, shape);
}

/** Any graph as an XML document. */
export function xmlCell(shape: Shape, given: string | undefined, settings: Settings): Cell {
  const { database, types, limits } = settings;
  // The XML types of SQL Server and Oracle may drop text that is all white space.
  const sqlType =
    given ??
    {
      postgres: 'xml',
      mysql: 'longtext',
      mariadb: 'longtext',
      sqlite: 'text',
      sqlserver: 'nvarchar(max)',
      oracle: 'clob',
    }[database];
  const type = parseSqlType(sqlType, database);
  if (type.family !== 'text') throw new SchemaError(`${sqlType} cannot hold XML`);
  const text = textCell(type, settings);
  return {
    sqlType,
    isDocument: true,
    // libxml2 stops at 256 levels, and one level of wire data can take two.
    maxNesting: 120,
    write(wire, at, splitter) {
      const context = { ...types, shape, limits, pretty: false, irregular: true };
      return text.write(xml.write(splitter.document(wire, shape, at), context), at, splitter);
    },
    read: (raw, at, reading) =>
      readDocument({ format: xml, text: textOf(raw, at) }, shape, at, reading),
  };
}
