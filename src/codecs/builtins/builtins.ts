import { linkAny } from '../../engine/links/any.js';
import { linkBigint } from '../../engine/links/bigint.js';
import { linkConvert } from '../../engine/links/convert.js';
import { linkList } from '../../engine/links/list.js';
import { linkObject } from '../../engine/links/object.js';
import { linkLength, linkString } from '../../engine/links/scalar.js';
import type { Catalog } from '../../shapes/catalog.js';
import { define, getOwn } from '../../shapes/keys.js';
import type { ClassOf, ListShape, Named, Shape, Slot, StructShape } from '../../shapes/shape.js';
import { bytesIn, isDense, isSubclass, prototypeOf } from '../../shapes/prototypes.js';
import { fromBase64, toBase64 } from './base64.js';
import { readIso, writeIso } from './quick-iso.js';
import { parseRegExp, vetRegExp } from './regexp.js';

/* The shapes of the types that need no set-up. They depend on no option, so they are not resolved. */

export const ANY: Shape = { kind: 'any', link: linkAny };
export const STRING: Shape = { kind: 'scalar', type: 'string', link: linkString };
const LENGTH: Shape = { kind: 'scalar', type: 'integer', link: linkLength };
export const BIGINT: Shape = { kind: 'scalar', type: 'bigint', name: 'bigint', link: linkBigint };
export const BYTES = /* @__PURE__ */ binary(
  'Uint8Array',
  Uint8Array,
  (buffer) => new Uint8Array(buffer),
);

const INVALID_DATE = 'Invalid Date';

/** The catalog of the built-in types, and those of them that have a name. */
export function builtIns(): [Catalog, Shape[]] {
  const array = list('array', [ANY]);
  const object = struct({});
  const nullPrototype = struct({
    name: 'NullPrototype',
    allocate: () => Object.create(null) as object,
  });
  const shapes = [
    nullPrototype,
    // The highest index forces sparse storage, so that no declared length is ever allocated.
    struct(
      {
        name: 'SparseArray',
        class: Array,
        allocate: () => Object.assign([], { [2 ** 32 - 2]: 0 }),
      },
      [
        {
          ...plainSlot('length', 'length', LENGTH),
          get: (owner) => (owner as unknown[]).length,
          set: (owner, length) => ((owner as unknown[]).length = length as number),
        },
      ],
    ),
    BIGINT,
    list('set', [ANY], { name: 'Set', class: Set }),
    list('map', [list('entry', [ANY, ANY])], { name: 'Map', class: Map }),
    text(
      'Date',
      Date,
      (date) => (isNaN(date.getTime()) ? INVALID_DATE : writeIso(date)),
      (iso) => (iso === INVALID_DATE ? new Date(NaN) : readIso(iso)),
      'date-time',
    ),
    text('URL', URL, String, (href) => new URL(href), 'uri'),
    { ...text('RegExp', RegExp, String, parseRegExp), vet: vetRegExp },
    BYTES,
    binary('ArrayBuffer', ArrayBuffer, (buffer) => buffer),
    ...views(),
    ...[Error, EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError].map(
      (type) => error(type),
    ),
    error(AggregateError, hidden('errors', ANY)),
  ];
  const byName = new Map<unknown, Shape>(shapes.map((shape) => [shape.name, shape]));
  const byPrototype = new Map<unknown, Shape>(
    shapes.map((shape) => [shape.class?.prototype, shape]),
  );
  byPrototype.set(null, nullPrototype).set(Object.prototype, object);
  const catalog: Catalog = {
    array,
    object,
    named: (name) => byName.get(name),
    subtype(declared, name) {
      const shape = byName.get(name);
      return shape === declared || isSubclass(shape?.class, declared.class) ? shape : undefined;
    },
    subclassIn: (_, registered) => registered,
    registered: () => [],
    shapeOf(value) {
      const prototype = prototypeOf(value);
      return prototype === Array.prototype && isDense(value as unknown[])
        ? array
        : byPrototype.get(prototype);
    },
  };
  return [catalog, shapes];
}

/** A slot with no options. */
export function plainSlot(property: string, name: string, shape: Shape, optional = false): Slot {
  return {
    role: 'property',
    property,
    name,
    aliases: [],
    shape,
    optional,
    readOnly: false,
    writeOnly: false,
  };
}

/** An error of some class, with no stack of its own. */
export function blankError(type: ClassOf<unknown>): Error {
  const blank = Reflect.construct(Error, [], type) as Error;
  delete blank.stack;
  return blank;
}

function list(collection: ListShape['collection'], items: Shape[], named?: Named): ListShape {
  return { kind: 'list', collection, items, ...named, builtIn: true, link: linkList };
}

function struct(traits: Partial<StructShape>, slots: Slot[] = []): StructShape {
  const declared = new Set(slots.map((slot) => slot.property));
  return {
    kind: 'struct',
    identity: true,
    slots,
    fields: slots,
    declared,
    rest: ANY,
    ...traits,
    builtIn: true,
    link: linkObject,
  };
}

function error(type: ClassOf<Error>, ...own: Slot[]): Shape {
  const slots = [hidden('message', STRING), hidden('stack', STRING), hidden('cause', ANY), ...own];
  return struct({ name: type.name, class: type, allocate: () => blankError(type) }, slots);
}

/** One of the properties that an error has but does not enumerate. */
function hidden(property: string, shape: Shape): Slot {
  return {
    ...plainSlot(property, property, shape, true),
    // Some engines keep the stack on the prototype, behind an accessor.
    get: (owner) => (property === 'stack' ? (owner as Error).stack : getOwn(owner, property)),
    set: (owner, value) => define(owner, property, value, false),
  };
}

function text<T>(
  name: string,
  type: ClassOf<T>,
  to: (value: T) => string,
  from: (text: string) => T,
  format?: string,
): Shape {
  return {
    kind: 'convert',
    base: STRING,
    to,
    from,
    name,
    class: type,
    format,
    identity: format === 'byte',
    builtIn: true,
    link: linkConvert,
  } as Shape;
}

/** A buffer, or a view of one, as the base64 of the bytes that it shows. */
function binary<T extends ArrayBuffer | ArrayBufferView>(
  name: string,
  type: ClassOf<T>,
  wrap: (buffer: ArrayBuffer) => T,
): Shape {
  const to = (data: T): string => toBase64(bytesIn(data));
  return text(name, type, to, (base64) => wrap(fromBase64(base64).buffer), 'byte');
}

/** The other views of a buffer that this host has. */
function views(): Shape[] {
  type View = new (buffer: ArrayBuffer) => ArrayBufferView;
  const host = globalThis as unknown as Record<string, View & { from(b: ArrayBuffer): Uint8Array }>;
  const names =
    'Int8Array Uint8ClampedArray Int16Array Uint16Array Int32Array Uint32Array Float16Array Float32Array Float64Array BigInt64Array BigUint64Array DataView Buffer';
  return names
    .split(' ')
    .filter((name) => host[name])
    .map((name) =>
      binary(name, host[name], (buffer) =>
        name === 'Buffer' ? host[name].from(buffer) : new host[name](buffer),
      ),
    );
}
