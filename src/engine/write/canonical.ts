import { isObject } from '../../shapes/keys.js';
import type { Bag, Shape } from '../../shapes/shape.js';
import type { Linker } from '../link.js';
import { type Emitter, type Sort, type Write, Writer } from './writer.js';

/** How many levels of a member, and how many characters of each object in it, decide its order. */
const LEVELS = 32;
const LENGTH = 512;

/** The text that an object is sorted by. It stands for that object in the sketches of others. */
class Sketch {
  constructor(readonly text: string) {}
}

/**
 * Writes what a member of a Set, or a key of a Map, is sorted by. A value is written whole, except
 * for the entities in it. An object with identity is written without the objects that it holds.
 * Sketches are short and are remembered, so that the work stays linear however much is shared.
 */
class Sketcher extends Writer {
  /** Whether the member has identity. */
  #shallow = false;
  /** For each level, in either kind of member: the sketches by shape and object. */
  readonly #known: Map<Shape, Map<unknown, unknown>>[] = [];

  sketch(member: unknown, write: Write): string {
    this.#shallow = this.halted = false;
    this.issues = undefined;
    this.size = 0;
    return spell(this.root(member, write));
  }

  override visit(value: unknown, emitter: Emitter, tag?: boolean): unknown {
    const { shape } = emitter;
    if (this.level && (this.#shallow || (shape.kind === 'struct' && shape.class))) return null;
    this.#shallow ||= !this.level;
    return this.inPlace(value, emitter, tag);
  }

  override recursive(value: unknown, emitter: Emitter, tag?: boolean): unknown {
    return this.inPlace(value, emitter, tag);
  }

  override inPlace(value: unknown, emitter: Emitter, tag?: boolean): unknown {
    const { shape } = emitter;
    if (this.level >= LEVELS) return null;
    return this.#remember(value, shape, tag, () => {
      const wire = emitter.blank(tag);
      this.enter(value, emitter, wire);
      // A sketch has no ids, so its own Sets and Maps can be sorted after they are written.
      if (shape.kind === 'list' && shape.class)
        sortBy(((wire as Bag).$values ?? wire) as unknown[], spell);
      return new Sketch(shorten(spell(wire)));
    });
  }

  override converted(value: unknown, shape: Shape, write: Write): unknown {
    if (!isObject(value)) return write(value, this);
    return this.#remember(value, shape, false, () => {
      const wire = write(value, this);
      return typeof wire === 'string' ? shorten(wire) : wire;
    });
  }

  #remember(value: unknown, shape: Shape, tag: boolean | undefined, make: () => unknown): unknown {
    const byShape = (this.#known[4 * this.level + 2 * +this.#shallow + +!!tag] ??= new Map());
    const known = byShape.get(shape) ?? new Map<unknown, unknown>();
    if (!known.has(value)) byShape.set(shape, known.set(value, make()));
    return known.get(value);
  }
}

/** Wire data as `JSON.stringify` spells it, with each sketch in it as its text. */
function spell(wire: unknown): string {
  if (wire instanceof Sketch) return wire.text;
  if (!isObject(wire)) return JSON.stringify(wire) ?? '';
  if (Array.isArray(wire)) return `[${wire.map(spell).join()}]`;
  const entries = Object.entries(wire).filter(([, item]) => item !== undefined);
  return `{${entries.map(([key, item]) => `${JSON.stringify(key)}:${spell(item)}`).join()}}`;
}

/** The start of a long text, and a hash of all of it. */
function shorten(text: string): string {
  if (text.length <= LENGTH) return text;
  let [one, other] = [0, 0];
  for (let i = 0; i < text.length; i++) {
    one = Math.imul(one ^ text.charCodeAt(i), 0x01000193);
    other = Math.imul(other ^ (other >>> 15), 0x2c1b3c6d) + text.charCodeAt(i);
  }
  return [text.slice(0, LENGTH), one, other].join();
}

function sortBy(items: unknown[], keyOf: (item: unknown) => string): void {
  items
    .map((item) => ({ item, key: keyOf(item) }))
    .sort((a, b) => (a.key < b.key ? -1 : +(a.key > b.key)))
    .forEach(({ item }, index) => (items[index] = item));
}

/** The order of members that makes equal values give equal text. */
export function canonicalOrder(linker: Linker): Sort {
  const sketcher = new Sketcher(linker.limits, Infinity, () => {});
  return (members, shape, isMap) =>
    sortBy(members, (member) =>
      sketcher.sketch(isMap ? (member as unknown[])[0] : member, linker.link(shape).write),
    );
}
