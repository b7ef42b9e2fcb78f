import type { Bag, Shape } from '../shapes/shape.js';
import type { Linker } from './link.js';
import { type Container, type Emitter, type Sort, Writer } from './writer.js';

/**
 * Writes what a member of a Set, or a key of a Map, is sorted by. A value is written whole, except
 * for the entities in it. An object with identity is written without the objects that it holds, so
 * that the work stays linear.
 */
class Sketcher extends Writer {
  #shallow = false;
  readonly #open = new Set<unknown>();

  override visit(value: unknown, emitter: Emitter, tag?: boolean): unknown {
    const { shape } = emitter;
    const entity = shape.kind === 'struct' && shape.class;
    if (this.depth && (this.#shallow || entity || this.#open.has(value))) return null;
    this.#shallow ||= !this.depth;
    this.#open.add(value);
    const wire = this.inPlace(value, emitter, tag);
    this.#open.delete(value);
    return wire;
  }

  /** A sketch has no ids, so its own Sets and Maps can be sorted after they are written. */
  override enter(value: unknown, emitter: Emitter, wire: Container): unknown {
    const result = super.enter(value, emitter, wire);
    if (emitter.shape.kind === 'list' && emitter.shape.class) {
      sortBy(((wire as Bag).$values ?? wire) as unknown[], spell);
    }
    return result;
  }
}

function spell(wire: unknown): string {
  return JSON.stringify(wire) ?? '';
}

function sortBy(items: unknown[], keyOf: (item: unknown) => string): void {
  items
    .map((item) => ({ item, key: keyOf(item) }))
    .sort((a, b) => (a.key < b.key ? -1 : +(a.key > b.key)))
    .forEach(({ item }, index) => (items[index] = item));
}

/** The order of members that makes equal values give equal text. */
export function canonicalOrder(linker: Linker): Sort {
  const sketches = new Map<Shape, Map<unknown, string>>();

  function sketch(member: unknown, shape: Shape): string {
    const known = sketches.get(shape) ?? new Map<unknown, string>();
    let text = known.get(member);
    if (text === undefined) {
      const sketcher = new Sketcher(linker, 32, () => {});
      const wire = sketcher.root(member, shape);
      text = sketcher.halted ? '' : spell(wire);
      sketches.set(shape, known.set(member, text));
    }
    return text;
  }

  return (members, shape, isMap) =>
    sortBy(members, (member) => sketch(isMap ? (member as unknown[])[0] : member, shape));
}
