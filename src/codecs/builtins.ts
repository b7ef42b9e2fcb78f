import { binary, bytes } from './binary.js';
import type { SomeType, UnknownCodec } from './codec.js';
import { conversion } from './convert.js';
import { plainSlot, type UnknownField } from './field.js';
import { formatIso, parseIso } from './iso-date.js';
import { define, getOwn } from '../shapes/keys.js';
import { array, map, set } from './lists.js';
import { optional } from './optional.js';
import { any, bigint, integer, string } from './scalars.js';
import type { ClassOf, Slot } from '../shapes/shape.js';
import { struct } from './struct.js';

/** The types that `any` knows with no set-up. */
export interface BuiltIns {
  readonly array: UnknownCodec;
  readonly object: UnknownCodec;
  readonly nullPrototype: UnknownCodec;
  /** An array with holes or named properties. */
  readonly sparseArray: UnknownCodec;
  /** Those that are found by their class or their name. */
  readonly others: readonly UnknownCodec[];
}

const INVALID_DATE = 'Invalid Date';

/** Defines the built-in types, by the same means as a user's. */
export function builtIns(): BuiltIns {
  const errors = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError];
  return {
    array: array(any),
    object: struct({ identity: true }),
    nullPrototype: struct({
      name: 'NullPrototype',
      identity: true,
      allocate: () => Object.create(null) as object,
    }),
    sparseArray: struct({
      name: 'SparseArray',
      class: Array,
      identity: true,
      fields: { length: fixed(integer) },
      rest: any,
      // The highest index forces sparse storage, so that no declared length is ever allocated.
      allocate: () => Object.assign([], { [2 ** 32 - 2]: 0 }),
    }),
    others: [
      bigint,
      set(any),
      map(any, any),
      text(
        'Date',
        Date,
        (date) => (isNaN(date.getTime()) ? INVALID_DATE : formatIso(date)),
        (iso) => (iso === INVALID_DATE ? new Date(NaN) : parseIso(iso)),
        'date-time',
      ),
      text('URL', URL, String, (href) => new URL(href), 'uri'),
      text('RegExp', RegExp, String, (source) => {
        const end = source.lastIndexOf('/');
        if (source[0] !== '/' || end < 1) throw new SyntaxError('Expected /pattern/flags');
        return new RegExp(source.slice(1, end), source.slice(end + 1));
      }),
      ...binaries(),
      struct({
        name: 'Error',
        class: Error,
        identity: true,
        fields: { message: hidden(string), stack: hidden(string), cause: hidden(any) },
        rest: any,
        allocate(type: ClassOf<Error>) {
          const error = Reflect.construct(Error, [], type) as Error;
          delete error.stack;
          return error;
        },
      }),
      ...errors.map((type) => struct({ name: type.name, class: type, identity: true })),
      struct({
        name: 'AggregateError',
        class: AggregateError,
        identity: true,
        fields: { errors: hidden(any) },
        rest: any,
      }),
    ],
  };
}

function text<T>(
  name: string,
  type: ClassOf<T>,
  to: (value: T) => string,
  from: (text: string) => T,
  format?: string,
): UnknownCodec {
  return conversion(string, { to, from }, { name, class: type, format });
}

function binaries(): UnknownCodec[] {
  type View = new (buffer: ArrayBuffer) => ArrayBufferView;
  const host = globalThis as unknown as Record<string, View & { from(b: ArrayBuffer): Uint8Array }>;
  const views =
    'Int8 Uint8Clamped Int16 Uint16 Int32 Uint32 Float16 Float32 Float64 BigInt64 BigUint64'
      .split(' ')
      .map((element) => `${element}Array`);
  return [
    bytes,
    binary('ArrayBuffer', ArrayBuffer, (buffer) => buffer),
    ...[...views, 'DataView', 'Buffer']
      .filter((name) => host[name])
      .map((name) =>
        binary(name, host[name], (buffer) =>
          name === 'Buffer' ? host[name].from(buffer) : new host[name](buffer),
        ),
      ),
  ];
}

/** A field whose key no naming strategy changes. */
function fixed(type: SomeType, access?: (property: string) => Partial<Slot>): UnknownField {
  return {
    kind: 'field',
    slot: (schema, property) => ({
      ...plainSlot(property, property, schema.shape(type)),
      ...access?.(property),
    }),
  };
}

/** One of the properties that an error has but does not enumerate. */
function hidden(type: SomeType): UnknownField {
  return fixed(optional(type), (property) => ({
    // Some engines keep the stack on the prototype, behind an accessor.
    get: (error) => (property === 'stack' ? (error as Error).stack : getOwn(error, property)),
    set: (error, value) => define(error, property, value, false),
  }));
}
