import { linkFollowed, linkRelation } from '../../engine/links/relation.js';
import { getSlot } from '../../engine/links/struct/slots.js';
import { SchemaError } from '../../errors.js';
import { keySlotOf, label } from '../../shapes/inspect.js';
import { isBag } from '../../shapes/keys.js';
import { isManagedList, peek, whenLoaded } from '../../shapes/loading.js';
import type { Bag, Relation, Shape, Slot, StructShape, UnionShape } from '../../shapes/shape.js';
import { type Codec, codec, type Infer, type SomeType } from '../codec.js';
import { assertOptions } from '../options.js';
import type { Schema } from '../registry/schema.js';
import { expanderFor } from './expand.js';

/** How a relation is written and read. */
export interface RelationOptions {
  /**
   * The entry of `context` that finds the records whose keys are in a document without them. It is
   * called once with all the distinct keys, and returns the records that exist, or a promise of them.
   */
  readonly lookup?: string;
  /**
   * `stub` reads a key that nothing else answers as an instance that has only that key. Where `keyOnly`
   * applies and there is a `lookup`, only the lookup can answer.
   */
  readonly missing?: 'stub';
  /** The owner's property that has the key while the relation is not loaded, such as `authorId`. */
  readonly foreignKey?: string;
  /** Input may give the key, and not a record: always, or under the given views. */
  readonly keyOnly?: boolean | readonly string[];
  /** The field may not be left out as one that is not loaded: ever, or under the given views. */
  readonly required?: boolean | readonly string[];
}

/**
 * A record of a type that has a `key`. It is written as that key, or as a copy where a call's `expand`
 * names it. A field that holds it, or a list of it, is left out while an ORM has not loaded it.
 */
export function relation<X extends SomeType>(
  type: X,
  options: RelationOptions = {},
): Codec<Infer<X>> {
  assertOptions('k.relation', options, 'lookup missing foreignKey keyOnly required');
  const { lookup, missing } = options;
  if (missing !== undefined && missing !== 'stub') throw new SchemaError(`missing is 'stub'`);
  if ([options.keyOnly, options.required].some((rule) => typeof rule === 'string'))
    throw new SchemaError('Views are given as arrays');
  return codec({
    kind: 'union',
    resolve(schema) {
      const { everything } = schema;
      const target = schema.shape(type);
      if (target.kind === 'check')
        throw new SchemaError(
          'k.relation takes the type itself. Put the k.check around the relation.',
        );
      if (target.kind !== 'struct') throw needsKey(target);
      const required = schema.applies(options.required);
      const related: Relation = {
        key: target,
        target,
        origin: target,
        expanded: false,
        keyOnly: schema.applies(options.keyOnly),
        lookup,
        missing,
        adapt: (slot) =>
          adapted(slot, target, { required, foreignKey: options.foreignKey }, everything),
      };
      const members: Shape[] = [];
      const shape: UnionShape = {
        kind: 'union',
        link: everything ? linkFollowed : linkRelation,
        relation: related,
        members,
        tagged: new Set(),
        byValue: (value) => (typeof value === 'object' ? target : related.key),
        byWire: (wire) => (wire === null ? undefined : isBag(wire) ? target : related.key),
      };
      schema.expander ??= expanderFor(schema);
      return schema.later(shape, () =>
        members.push((related.key = keyShapeOf(target, schema)), target),
      );
    },
  });
}

function needsKey(target: Shape): SchemaError {
  return new SchemaError(
    `k.relation needs an entity or an object that has a "key", and ${label(target)} has none`,
  );
}

function keyShapeOf(target: StructShape, schema: Schema): Shape {
  schema.complete(target);
  if (!target.primaryKey) throw needsKey(target);
  const slot = keySlotOf(target);
  if (!slot || slot.writeOnly) {
    throw new SchemaError(
      `A relation would write ${label(target)}.${target.primaryKey}, which is withheld. Give the relation's field the same views.`,
    );
  }
  let { shape } = slot;
  while (shape.kind === 'optional') shape = shape.base;
  return shape;
}

/** For `clone` and `equals`, which see `everything`, a foreign key is a property like any other. */
function adapted(
  slot: Slot,
  target: StructShape,
  { required, foreignKey }: Pick<RelationOptions, 'required' | 'foreignKey'>,
  everything: boolean,
): Slot {
  const keyOf = (related: unknown): unknown => {
    if (Array.isArray(related) || related instanceof Set)
      return [...(related as unknown[])].map(keyOf);
    return related && getSlot(related, keySlotOf(target)!, target);
  };
  const { property, get = (owner) => peek(owner, property) } = slot;
  return {
    ...slot,
    optional: slot.optional || !required,
    foreignKey: foreignKey === undefined ? undefined : { property: foreignKey, of: keyOf },
    get(owner) {
      const value = whenLoaded(get(owner));
      return value === undefined && foreignKey && !everything ? (owner as Bag)[foreignKey] : value;
    },
    managed(owner) {
      const value = slot.set ? undefined : get(owner);
      if (!isManagedList(value)) return undefined;
      if (value.isInitialized()) return value;
      throw new SchemaError(`A PATCH of "${property}" could not be undone. Load it first.`);
    },
  };
}
