import { linkList } from '../../engine/links/list.js';
import { linkLength } from '../../engine/links/scalar.js';
import type { Catalog } from '../../shapes/catalog.js';
import { isDense, isSubclass, prototypeOf, RealDate, standsFor } from '../../shapes/prototypes.js';
import type { ClassOf, ListShape, Named, Shape } from '../../shapes/shape.js';
import { binaryShapes } from './binary.js';
import { errorShapes } from './errors.js';
import { readIso, writeIso } from './quick-iso.js';
import { parseRegExp, vetRegExp } from './regexp.js';
import { ANY, BIGINT, BOOLEAN, NUMBER, plainSlot, scalarClass, STRING, struct } from './shapes.js';

/* The shapes of the types that need no set-up. They depend on no option, so they are not resolved. */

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
    sparseArray(),
    BIGINT,
    list('set', [ANY], { name: 'Set', class: Set }),
    list('map', [list('entry', [ANY, ANY])], { name: 'Map', class: Map }),
    scalarClass<Date>(
      'Date',
      RealDate,
      (date) => (isNaN(date.getTime()) ? INVALID_DATE : writeIso(date)),
      (iso) => (iso === INVALID_DATE ? new Date(NaN) : readIso(iso)),
      { format: 'date-time' },
    ),
    scalarClass('URL', URL, String, (href) => new URL(href), { format: 'uri' }),
    scalarClass('URLSearchParams', URLSearchParams, String, (query) => new URLSearchParams(query), {
      identity: true,
    }),
    scalarClass('RegExp', RegExp, String, parseRegExp, { vet: vetRegExp }),
    boxed(String, STRING),
    boxed(Number, NUMBER),
    boxed(Boolean, BOOLEAN),
    boxed(BigInt, BIGINT),
    ...binaryShapes(),
    ...errorShapes(),
    ...temporalShapes(),
  ];
  const byName = new Map<unknown, Shape>(shapes.map((shape) => [shape.name, shape]));
  const byPrototype = new Map<unknown, Shape>(
    shapes.map((shape) => [shape.class?.prototype, shape]),
  );
  byPrototype.delete(undefined);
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
      const prototype = prototypeOf(value as object);
      if (prototype === Array.prototype && isDense(value as unknown[])) return array;
      return byPrototype.get(prototype) ?? byPrototype.get(standsFor(prototype));
    },
  };
  return [catalog, shapes];
}

function list(collection: ListShape['collection'], items: Shape[], named?: Named): ListShape {
  return { kind: 'list', collection, items, ...named, builtIn: true, link: linkList };
}

function sparseArray(): Shape {
  // The highest index forces sparse storage, so that no declared length is ever allocated.
  const allocate = (): object => Object.assign([], { [2 ** 32 - 2]: 0 });
  return struct({ name: 'SparseArray', class: Array, allocate }, [
    {
      ...plainSlot('length', 'length', { kind: 'scalar', type: 'integer', link: linkLength }),
      get: (owner) => (owner as unknown[]).length,
      set: (owner, length) => ((owner as unknown[]).length = length as number),
    },
  ]);
}

function boxed(type: ClassOf<{ valueOf(): unknown }>, base: Shape): Shape {
  const box = (value: unknown): object => Object(value) as object;
  return scalarClass(`Boxed.${type.name}`, type, (each) => each.valueOf(), box, {
    base,
    identity: true,
  });
}

function temporalShapes(): Shape[] {
  type Classes = Record<string, (ClassOf<object> & { from(text: string): object }) | undefined>;
  const { Temporal = {} } = globalThis as { Temporal?: Classes };
  return 'Instant ZonedDateTime PlainDate PlainTime PlainDateTime PlainYearMonth PlainMonthDay Duration'
    .split(' ')
    .flatMap((name) => {
      const type = Temporal[name];
      return type ? scalarClass(`Temporal.${name}`, type, String, (text) => type.from(text)) : [];
    });
}
