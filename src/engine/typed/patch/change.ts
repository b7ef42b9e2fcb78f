import { setOwn } from '../../../shapes/keys.js';
import { findProperty } from '../../../shapes/prototypes.js';
import type { Bag, StructShape } from '../../../shapes/shape.js';
import { forbid } from '../../links/entries/members.js';
import { storer } from '../../links/struct/slots.js';
import { Place, ROOT } from '../../place.js';
import type { Reader } from '../../read/reader.js';

/**
 * One assignment. A `property` is undone by putting it back, and an `accessor` by setting what its
 * getter gave. A `setter` has no getter, and can be undone only if all that it changes can be seen.
 */
export interface Change {
  readonly kind: 'property' | 'accessor' | 'setter';
  readonly property: string;
  /** Its key in the document. */
  readonly name: string;
  readonly value: unknown;
  readonly get: (owner: object) => unknown;
  readonly set: (owner: object, value: unknown) => void;
}

/** Is staged for a property that a merge patch removes. */
export const REMOVED = Symbol('removed');

/** The assignments of what has been staged, with those that cannot be undone last. */
export function planChanges(
  staged: Bag,
  target: object,
  shape: StructShape,
  reader: Reader,
): Change[] {
  // A key that is kept beside its relation must not go on naming the old record.
  for (const { property, foreignKey } of shape.slots) {
    if (!foreignKey || !(property in staged) || !Object.hasOwn(target, foreignKey.property))
      continue;
    const related = staged[property];
    staged[foreignKey.property] = related === REMOVED ? related : foreignKey.of(related);
  }
  const changes = Object.keys(staged).map((property): Change => {
    const slot = shape.slots.find(
      (each) => each.property === property && each.role !== 'combined' && each.role !== 'constant',
    );
    const name = slot?.name ?? property;
    const list = slot?.managed?.(target);
    if (list) {
      const [get, set] = [
        () => [...list],
        (_: object, items: unknown) => list.set([...(items as [])]),
      ];
      return { kind: 'accessor', property, name, value: staged[property], get, set };
    }
    const found = property === '__proto__' ? undefined : findProperty(target, property);
    if (!slot && shape.class && typeof found?.value === 'function')
      forbid(property, shape, reader.resume(new Place(ROOT, name)));
    const calls = slot?.set ?? found?.set;
    const readable = slot?.get ?? (found && (found.get ?? 'value' in found));
    const removed = staged[property] === REMOVED;
    const assign: Change['set'] = slot
      ? storer(slot, shape, false)
      : (owner, value) => setOwn(owner, property, value);
    return {
      kind: !calls ? 'property' : readable ? 'accessor' : 'setter',
      property,
      name,
      value: removed ? undefined : staged[property],
      get: slot?.get ?? ((owner) => (owner as Bag)[property]),
      set:
        removed && !calls && !(slot && shape.class)
          ? (owner) => delete (owner as Bag)[property]
          : assign,
    };
  });
  return changes.sort((a, b) => +(a.kind === 'setter') - +(b.kind === 'setter'));
}
