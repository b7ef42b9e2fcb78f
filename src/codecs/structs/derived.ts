import { quote, SchemaError } from '../../errors.js';
import { label, unchecked } from '../../shapes/inspect.js';
import { getOwn } from '../../shapes/keys.js';
import { isPlain } from '../../shapes/prototypes.js';
import type { Slot, StructShape } from '../../shapes/shape.js';
import { type Codec, codec, type Infer, type SomeType } from '../codec.js';
import { assertOptions } from '../options.js';
import { setSlots } from './declare.js';
import { pascalCase } from './naming.js';
import { narrowing } from './narrow.js';

/** How a type that is derived from another is named. */
export interface DerivedOptions {
  /** Its name in messages, in XML and in schemas. That of the other type by default. */
  readonly name?: string;
}

/** A type with only some of another's fields. */
export function pick<X extends SomeType, const K extends keyof Infer<X> & string>(
  type: X,
  properties: readonly K[],
  options?: DerivedOptions,
): Codec<Pick<Infer<X>, K>> {
  return derived('k.pick', type, properties, options);
}

/** A type without some of another's fields. */
export function omit<X extends SomeType, const K extends keyof Infer<X> & string>(
  type: X,
  properties: readonly K[],
  options?: DerivedOptions,
): Codec<Omit<Infer<X>, K>> {
  return derived('k.omit', type, properties, options);
}

/** A type in which each of another's fields may be absent, and none has a default. */
export function partial<X extends SomeType>(
  type: X,
  options?: DerivedOptions,
): Codec<Partial<Infer<X>>> {
  if (options || !type) return derived('k.partial', type, [], options);
  // One codec for each type is linked once, and is one component in OpenAPI.
  if (!partials.has(type)) partials.set(type, derived('k.partial', type, []));
  return partials.get(type) as Codec<Partial<Infer<X>>>;
}

const partials = new WeakMap<SomeType, unknown>();

type Derivation = 'k.pick' | 'k.omit' | 'k.partial';

/**
 * A part of an object is no input for a factory, a migration or a check on the whole. So it has
 * none of those, and is a plain object if its class needs a factory.
 */
function derived<T>(
  how: Derivation,
  type: SomeType,
  properties: readonly string[],
  options: DerivedOptions = {},
): Codec<T> {
  assertOptions(how, options, 'name');
  if (!Array.isArray(properties)) throw new SchemaError(`${how} takes an array of properties`);
  const listed = properties.map(pascalCase).join('And');
  const word = { 'k.pick': 'Only', 'k.omit': 'Without', 'k.partial': 'Partial' }[how];
  return codec({
    kind: 'struct',
    resolve(schema) {
      const whole = unchecked(schema.shape(type));
      if (whole.kind !== 'struct' || whole.dictionary || whole.builtIn)
        throw new SchemaError(`${how} needs a type that has fields, got ${label(whole)}`);
      const plain = !whole.class || !!whole.create;
      const shape: StructShape = {
        ...whole,
        name: options.name ?? whole.name,
        variant: options.name ? undefined : (whole.variant ?? '') + word + listed,
        class: plain ? undefined : whole.class,
        // A partial select gives plain rows.
        is: plain ? undefined : (value) => isPlain(value) || !!whole.is?.(value),
        identity: true,
        copied: !schema.everything,
        abstract: !plain && whole.abstract,
        create: undefined,
        partial: how === 'k.partial' || whole.partial,
      };
      return schema.later(shape, () => {
        schema.complete(whole);
        assertDeclared(how, whole, properties);
        const { rest, key, declared, withheld, allocate } = whole;
        Object.assign(shape, { key, declared, withheld, allocate: plain ? undefined : allocate });
        shape.rest = how === 'k.pick' ? undefined : rest;
        shape.versions = shape.exhaustive = undefined;
        const hook = plain ? undefined : whole.afterDecode;
        shape.afterDecode =
          hook && shape.partial
            ? (value, context, scope = { fields: shape.fields, existed: false }) =>
                hook(value, context, scope)
            : hook;
        shape.narrow = plain ? undefined : narrowing(shape, () => false);
        const slots = whole.slots.flatMap((slot) => part(how, slot, whole, properties) ?? []);
        setSlots(shape, whole.create ? slots.map(asData) : slots);
      });
    },
  });
}

function assertDeclared(how: Derivation, whole: StructShape, properties: readonly string[]): void {
  const unknown = properties.find((property) => !whole.declared.has(property));
  if (unknown !== undefined)
    throw new SchemaError(`${how} names ${quote(unknown)}, which is no field of ${label(whole)}`);
  for (const { role, property, covers } of whole.slots) {
    const named = covers?.filter((each) => properties.includes(each)).length;
    if (role !== 'combined' || how === 'k.partial') continue;
    if (covers ? named && named < covers.length : how === 'k.omit')
      throw new SchemaError(`${how} cannot take apart the combined field ${quote(property)}`);
  }
}

/** A slot as the derived type has it, if it does. */
function part(
  how: Derivation,
  slot: Slot,
  { versions }: StructShape,
  properties: readonly string[],
): Slot | undefined {
  // Without migrations, only the current version can be read.
  if (slot.role === 'constant') return { ...slot, optional: slot.name !== versions?.key };
  if (how === 'k.partial') {
    const parts = slot.parts?.map((each) => ({ ...each, optional: true }));
    return { ...slot, optional: true, default: undefined, parts };
  }
  const named = [slot.property, ...(slot.covers ?? [])].some((each) => properties.includes(each));
  return named === (how === 'k.pick') ? slot : undefined;
}

/** Without its class, a value is read into a plain property, and is written from there. */
function asData(slot: Slot): Slot {
  const { get, property, role } = slot;
  if (!get || role !== 'property' || slot.managed) return { ...slot, set: undefined };
  const either = (owner: object): unknown =>
    isPlain(owner) ? getOwn(owner, property) : get(owner);
  return { ...slot, get: either, set: undefined };
}
