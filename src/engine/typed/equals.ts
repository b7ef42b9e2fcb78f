import { EncodeError } from '../../errors.js';
import type { Limits } from '../../limits.js';
import type { Catalog } from '../../shapes/catalog.js';
import { isObject } from '../../shapes/keys.js';
import type { Bag, Shape } from '../../shapes/shape.js';
import { Linker } from '../link.js';
import { unspread } from '../links/struct/slots.js';
import { canonicalOrder } from '../write/canonical.js';
import { Part, ShallowWriter } from '../write/shallow-writer.js';
import type { Emitter, Write } from '../write/writer.js';

/** Makes a part of a converted value too, so that a shared one is converted and compared once. */
class PartWriter extends ShallowWriter {
  override converted(value: unknown, shape: Shape, write: Write): unknown {
    if (!isObject(value)) return write(value, this);
    const emitter: Emitter = {
      shape,
      blank: () => [],
      fill: (same, wire: unknown[], writer) => void wire.push(write(same, writer)),
    };
    return this.recursive(value, emitter);
  }
}

/** Compares graphs by their canonical wire data, one pair of objects at a time. */
export class Comparer {
  readonly #linker: Linker;

  constructor(schema: Catalog, limits: Limits, compile: boolean) {
    this.#linker = new Linker(schema, limits, {
      compile,
      slots: ({ slots }) => slots.map(unspread),
    });
  }

  equals(one: unknown, other: unknown, shape: Shape): boolean {
    const linker = this.#linker;
    const writer = new PartWriter(linker.limits, (part) => part, canonicalOrder(linker));
    const pairs = new Pairs();
    const work = [[one, other].map((value) => writer.root(value, linker.link(shape).write))];
    for (let next; (next = work.pop());) {
      writer.assertClean(EncodeError);
      const [a, b] = next;
      if (a instanceof Part || b instanceof Part) {
        if (!(a instanceof Part && b instanceof Part) || !pairs.match(a, b)) return false;
        if (pairs.isNew(a, b)) work.push([writer.open(a), writer.open(b)]);
      } else if (isObject(a) && isObject(b)) {
        const [keys, others] = [keysOf(a), keysOf(b)];
        if (keys.length !== others.length || Array.isArray(a) !== Array.isArray(b)) return false;
        for (const [index, key] of keys.entries()) {
          if (key !== others[index]) return false;
          const [left, right] = [(a as Bag)[key], (b as Bag)[key]];
          if (left !== right) work.push([left, right]);
        }
      } else if (a !== b) return false;
    }
    return true;
  }
}

function keysOf(wire: object): string[] {
  return Object.keys(wire).filter((key) => (wire as Bag)[key] !== undefined);
}

/** Which object of one graph stands for which of the other. */
class Pairs {
  readonly #forwards = new Map<unknown, unknown>();
  readonly #backwards = new Set<unknown>();
  /** For each shape, the objects that are taken to be equal, as a union-find forest. */
  readonly #classes = new Map<Shape, Map<unknown, unknown>>();

  /** Whether two parts are of one type and, if they have identity, are shared in the same way. */
  match(a: Part, b: Part): boolean {
    if (a.emitter.shape !== b.emitter.shape) return false;
    if (!a.identity) return true;
    if (this.#forwards.has(a.value)) return this.#forwards.get(a.value) === b.value;
    this.#forwards.set(a.value, b.value);
    return this.#backwards.size < this.#backwards.add(b.value).size;
  }

  /** Whether their contents have yet to be compared. From now on they are taken to be equal. */
  isNew(a: Part, b: Part): boolean {
    const { shape } = a.emitter;
    const parents = this.#classes.get(shape) ?? new Map<unknown, unknown>();
    this.#classes.set(shape, parents);
    const met = parents.has(a.value) && parents.has(b.value);
    const [left, right] = [rootOf(parents, a.value), rootOf(parents, b.value)];
    parents.set(left, right).set(right, right);
    return !met || left !== right;
  }
}

function rootOf(parents: Map<unknown, unknown>, value: unknown): unknown {
  for (let parent; (parent = parents.get(value) ?? value) !== value; value = parent) {
    parents.set(value, parents.get(parent));
  }
  return value;
}
