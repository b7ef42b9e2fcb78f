import { isBag, isId, isObject } from '../../../shapes/keys.js';
import { isPlain } from '../../../shapes/prototypes.js';
import type { Bag } from '../../../shapes/shape.js';
import type { Reader } from '../../read/reader.js';
import { alike } from '../alike.js';
import { recordsOf } from './records.js';

/**
 * Whether two copies of a record say the same of a field. A record in them counts as its key, since its
 * own copies are compared too, and a reference counts as what it refers to.
 */
export function sameData(one: unknown, other: unknown, reader: Reader): boolean {
  const { byWire, compared } = recordsOf(reader);
  const work = [[one, other]];
  for (const pair of work) {
    const verbatim = pair.some((wire) => reader.verbatim?.has(wire));
    const [a, b] = verbatim ? pair : pair.map((wire) => contentOf(wire, reader));
    if (Object.is(a, b) || compared.get(a)?.has(b)) continue;
    const [left, right] = [byWire.get(a), byWire.get(b)];
    const record = left ?? right;
    if (record) {
      if (left !== right && record.identify(left ? b : a, reader) !== record.id) return false;
      continue;
    }
    if (!isObject(a) || !isObject(b)) return false;
    if (Array.isArray(a) && Array.isArray(b) && !verbatim) {
      if (a.length !== b.length) return false;
      a.forEach((item, index) => work.push([item, b[index]]));
    } else if (isPlain(a) && isPlain(b) && !verbatim) {
      for (const key of new Set([...Object.keys(a), ...Object.keys(b)])) {
        const items = [a, b].map((wire) => (wire as Bag)[key]);
        // A type is stated only where its place does not imply it.
        if (key !== '$id' && !(key === '$type' && items.includes(undefined))) work.push(items);
      }
    } else if (!alike(a, b)) return false;
    compared.set(a, (compared.get(a) ?? new Set()).add(b));
  }
  return true;
}

/** Wire data without what it has only because it is shared. */
function contentOf(wire: unknown, reader: Reader): unknown {
  if (!isBag(wire)) return wire;
  const defined = (isId(wire.$ref) && reader.definitions?.[wire.$ref]?.wire) || wire;
  return defined.$values ?? (defined.$type === undefined ? defined.$value : undefined) ?? defined;
}
