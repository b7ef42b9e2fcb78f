import { hidesState, howToConvert } from '../../../shapes/hidden-state.js';
import type { Bag, StructShape } from '../../../shapes/shape.js';
import type { Writer } from '../../write/writer.js';

/** Refuses the open object if its type would leave out state that nobody has chosen to leave out. */
export type LossGuard = (value: object, writer: Writer) => void;

/** The guard of a struct, if it needs one. */
export function lossGuard(shape: StructShape): LossGuard | undefined {
  const { name, implicit, declared } = shape;
  if (implicit) {
    let hides: boolean | undefined;
    return (value, writer) => {
      if (!(hides ??= hidesState(value, implicit.described))) return;
      const fix = `${howToConvert(name!)} Or give it "fields", with "get" and "set".`;
      writer.fail('unsupported_value', `Cannot write all of a ${name} without "fields"`, fix);
    };
  }
  if (!shape.exhaustive) return undefined;
  // Declared keys, in the order of the last instance. Most have the same, which spares them the lookups.
  const usual = [...declared];
  return (value, writer) => {
    let position = -1;
    for (const key in value) {
      if (usual[++position] === key) continue;
      if (declared.has(key)) {
        if (position < usual.length) usual[position] = key;
        continue;
      }
      const item = Object.hasOwn(value, key) ? (value as Bag)[key] : undefined;
      if (item === undefined || typeof item === 'function') continue;
      writer.at(key);
      writer.fail(
        'unknown_key',
        `${name} does not declare this property`,
        'Add it to "fields" or to "omit".',
      );
    }
  };
}
