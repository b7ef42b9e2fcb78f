import { linkReference } from '../engine/links/reference.js';
import { kindOf, Refusal } from '../errors.js';
import { type Codec, codec, type SomeType, type Typed } from './codec.js';
import { conversion } from './convert.js';
import { type Field, slotFor, type UnknownField } from './structs/field.js';
import { object } from './structs/objects.js';
import { json } from './scalars.js';
import { isThunk } from './thunk.js';
import type { Bag, ClassOf } from '../shapes/shape.js';

/** How an object that lives outside the document is named in it. */
export interface ReferenceOptions<T, K extends keyof T> {
  /** The property that identifies the object. */
  readonly key: K;
  /** That property's type. */
  readonly as: SomeType & (Typed<T[K], never> | ClassOf<T[K]>);
  /**
   * The entry of `context` that finds the objects. It is called once per document with all the
   * distinct keys, and returns the objects that exist, in any order, or a promise of them.
   */
  readonly lookup: string;
  /** `key` writes `1`, and is the default; `object` writes `{"id":1}`. */
  readonly form?: 'key' | 'object';
}

/** Writes an object as its business key, and finds it again through the `context`. */
export function reference<T extends object, K extends keyof T & string>(
  given: (() => ClassOf<T>) | ClassOf<T>,
  { key, as, lookup, form }: ReferenceOptions<T, K>,
): Codec<T> {
  const wrapped = form === 'object';
  const to = (target: unknown): unknown => {
    const type: ClassOf<unknown> = isThunk(given) ? given() : given;
    // Subclasses pass, registered or not: an ORM's proxy has a key like any other instance.
    if (!(target instanceof type)) {
      throw new Refusal('invalid_type', `Expected ${type.name}, got ${kindOf(target)}`);
    }
    const id = (target as Bag)[key];
    return wrapped ? { [key]: id } : id;
  };
  const from = (base: unknown): unknown => (wrapped ? (base as Bag)[key] : base);
  const base = wrapped ? object({ [key]: as }) : as;
  return codec(conversion(base, { to, from }, { lookup, identity: false, link: linkReference }));
}

/** A field that is never written, and is set to `context[name]` on reading. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- untyped, it must suit any property
export function service<T = any>(name: string): Field<T> {
  const opaque = conversion(
    json,
    { to: () => null, from: () => null },
    { lookup: name, identity: false },
  );
  const made: UnknownField = {
    kind: 'field',
    slot(schema, property, key) {
      const slot = slotFor(property, key, schema.shape(opaque));
      return schema.everything ? slot : { ...slot, role: 'service', name, writeOnly: true };
    },
  };
  return made as Field<T>;
}
