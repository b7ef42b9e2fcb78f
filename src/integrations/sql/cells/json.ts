import { innermost } from '../../../formats/index.js';
import { jsonFormat, SchemaError, type Shape } from '../../../index.js';
import { asText, castFromText, type Cell, isBag, type Settings } from '../cell.js';
import { type Database, isMysql } from '../dialect.js';
import { readDocument } from './document.js';
import { formOf } from '../form.js';
import type { Place } from '../place.js';
import { parseSqlType } from '../sql-type.js';
import { hasLoneSurrogate, textCell, textOf } from './text.js';
import { isForeign } from '../mapping/wire-parts.js';

/** The levels of arrays and objects that each database takes as valid JSON. */
const DEPTHS = {
  postgres: Infinity,
  mysql: 99,
  mariadb: 31,
  sqlite: 1000,
  sqlserver: 128,
  oracle: 1000,
};

const CHECKS: Partial<Record<Database, (sql: string) => string>> = {
  sqlite: (sql) => `${sql} IS NULL OR json_valid(${sql})`,
  sqlserver: (sql) => `ISJSON(${sql}) = 1`,
  oracle: (sql) => `${sql} IS JSON`,
};

/** What text means as JSON, or `undefined` if it is not JSON. */
export function parsesAs(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Any graph as a JSON document. `nullable` says that SQL NULL has a meaning of its own. */
export function jsonCell(
  shape: Shape,
  storage: { readonly binary: boolean; readonly sqlType?: string; readonly nullable: boolean },
  settings: Settings,
): Cell {
  const { database, types, limits } = settings;
  const sqlType =
    storage.sqlType ??
    {
      postgres: storage.binary ? 'jsonb' : 'json',
      mysql: 'json',
      mariadb: 'json',
      sqlite: 'text',
      sqlserver: 'nvarchar(max)',
      oracle: 'clob',
    }[database];
  const type = parseSqlType(sqlType, database);
  if (type.family !== 'text') throw new SchemaError(`${sqlType} cannot hold JSON`);
  const native = /^jsonb?$/.test(type.name);
  if (native && database === 'sqlite') {
    throw new SchemaError(`SQLite would store some ${sqlType} as numbers. Use text.`);
  }
  const text = textCell(type, settings);
  const check = CHECKS[database];
  const depth = native || check ? DEPTHS[database] : Infinity;
  const arrives = settings.driverJson ?? (native ? undefined : 'text');
  const normalizes =
    native && (database === 'postgres' ? type.name === 'jsonb' : database !== 'mariadb');
  const strictUnicode = normalizes || (native && isMysql(database));
  const foreign = isForeign(shape);
  const core = innermost(shape);
  const alwaysString = ['string', 'bigint'].includes(formOf(shape)?.type ?? '');
  const neverString = core.kind === 'struct' || core.kind === 'list';

  /** Refuses what the column would refuse or change. Returns whether the data has a -0. */
  function inspect(document: unknown, at: Place): boolean {
    const keys: (string | number)[] = [];
    const refuse = (what: string, fix?: string): Error =>
      at
        .child(...keys.filter((key) => foreign || (key !== '$root' && key !== '$values')))
        .error('invalid_value', `${sqlType} cannot hold ${what}`, fix);
    const fix = database === 'postgres' ? `Use as: 'json'.` : 'Use a text type as sqlType.';
    let irregular = false;
    function visit(wire: unknown): void {
      if (typeof wire === 'string') {
        if (strictUnicode && hasLoneSurrogate(wire)) throw refuse('a lone surrogate', fix);
        if (normalizes && database === 'postgres' && wire.includes('\0'))
          throw refuse('a NUL character', fix);
      } else if (Object.is(wire, -0)) {
        if (normalizes) throw refuse('-0', fix);
        irregular = true;
      } else if (typeof wire === 'object' && wire !== null) {
        if (keys.length >= depth) {
          throw at
            .child(...keys)
            .error('too_deep', `${database} takes JSON of at most ${depth} levels`);
        }
        for (const [key, part] of Array.isArray(wire) ? wire.entries() : Object.entries(wire)) {
          keys.push(key);
          visit(key);
          visit(part);
          keys.pop();
        }
      }
    }
    visit(document);
    return irregular;
  }

  /** Why a document cannot be stored as the bare scalar that it is, if there is a reason. */
  function objection(wire: unknown): [reason: string, fix: string] | undefined {
    if (typeof wire === 'object' && wire !== null) return undefined;
    if (database === 'sqlserver' || database === 'oracle') {
      return [`${database} takes only an object or an array as JSON`, 'Put it in one.'];
    }
    const fix = `Read the column with select(), and set driverJson: 'text'.`;
    if (wire === null && storage.nullable && arrives !== 'text') {
      return ['Once parsed, JSON null cannot be told from SQL NULL', fix];
    }
    if (typeof wire === 'string' && !arrives && isText(wire)) {
      return ['Once parsed, this string cannot be told from JSON text', fix];
    }
    return undefined;
  }

  /** Whether a string is the column's text, where a driver may or may not have parsed that. */
  function isText(raw: string): boolean {
    if (neverString) return true;
    const data = parsesAs(raw);
    if (!alwaysString) return data !== undefined;
    return (
      typeof data === 'string' ||
      data === null ||
      (isBag(data) && ('$root' in data || '$type' in data || '$value' in data))
    );
  }

  return {
    sqlType,
    isDocument: true,
    // A copy in `$defs` can lie one level deeper than its original.
    maxNesting: depth - 1,
    check: native ? undefined : check,
    cast(sql) {
      if (database === 'postgres') return castFromText(sql, sqlType);
      return native && database === 'mysql' ? `CAST(${sql} AS json)` : sql;
    },
    select(sql) {
      if (!native) return sql;
      return database === 'oracle'
        ? `JSON_SERIALIZE(${sql} RETURNING CLOB)`
        : asText(database, sql);
    },
    write(wire, at, splitter) {
      let document = splitter.document(wire, shape, at);
      const irregular = inspect(document, at);
      const refusal = objection(document);
      if (refusal && foreign) throw at.error('invalid_value', ...refusal);
      if (refusal) document = { $root: document };
      const context = { ...types, shape, limits, pretty: false, irregular };
      return text.write(jsonFormat.write(document, context), at, splitter);
    },
    read(raw, at, reading) {
      const asText =
        reading.literal ||
        arrives === 'text' ||
        raw instanceof Uint8Array ||
        (!arrives && typeof raw === 'string' && isText(raw));
      if (asText && raw === null)
        throw at.error('invalid_type', 'Expected JSON, got NULL', 'Use k.optional.');
      const source = asText ? { format: jsonFormat, text: textOf(raw, at) } : { data: raw };
      return readDocument(source, shape, at, reading);
    },
  };
}
