import {
  DecodeError,
  EncodeError,
  type Format,
  jsonFormat,
  SchemaError,
  type Serializer,
  type SomeType,
} from '../../../index.js';
import type { DriverValue, Reading, Settings } from '../cell.js';
import { databaseOf } from '../dialect.js';
import { assertChoice, type DriverOptions, type ReadOptions } from '../options.js';
import { Place } from '../place.js';
import { Splitter } from './splitter.js';

/** The way between a type's values and its wire data, for one database. */
export class Binding {
  readonly settings: Settings;
  readonly #call: { readonly type: SomeType; readonly view: DriverOptions['view'] };

  constructor(
    private readonly serializer: Serializer,
    type: SomeType,
    { dialect, view, driverJson, driverZone }: DriverOptions,
  ) {
    if (typeof serializer?.describe !== 'function') {
      throw new SchemaError('Expected a serializer as the first argument, and then the type');
    }
    assertChoice('driverJson', driverJson, ['text', 'parsed']);
    assertChoice('driverZone', driverZone, ['local', 'utc']);
    const types = serializer.describe(type, { view });
    this.settings = {
      database: databaseOf(dialect),
      types,
      limits: serializer.limits,
      driverJson,
      driverZone,
    };
    this.#call = { type, view };
  }

  /** Makes a value's wire data, and hands it to cells. */
  write<T>(
    value: unknown,
    cells: (wire: unknown, at: Place, splitter: Splitter) => T,
    nesting = Infinity,
    canonical = false,
  ): T {
    const { types, limits } = this.settings;
    const maxNesting = Math.min(nesting, limits.maxNesting);
    const wire = this.serializer.toWire(value as never, { ...this.#call, maxNesting, canonical });
    const splitter = new Splitter(wire, types);
    return cells(splitter.root, new Place(EncodeError), splitter);
  }

  /**
   * Builds a value from the wire data that cells give. They run as a format, because only a format
   * can hand over the `$defs` of several documents.
   */
  read(
    method: 'decode' | 'decodeAsync',
    cells: (at: Place, reading: Reading) => unknown,
    isOneDocument: boolean,
    { context }: ReadOptions = {},
  ): unknown {
    let documents = 0;
    const scope = (): string | undefined => (isOneDocument ? undefined : `${++documents}:`);
    const format: Format = {
      ...jsonFormat,
      read: (_, formatContext) =>
        cells(new Place(DecodeError), { context: formatContext, literal: false, scope }),
    };
    return this.serializer[method]('', { ...this.#call, format, context });
  }
}

/** Whether two parameters are the same. */
export function isSame(one: DriverValue, other: DriverValue): boolean {
  if (!(one instanceof Uint8Array && other instanceof Uint8Array)) return one === other;
  return one.length === other.length && one.every((byte, index) => byte === other[index]);
}
