import { isObject } from '../../../shapes/keys.js';
import type { Bag, ConvertShape, Shape, StructShape } from '../../../shapes/shape.js';
import type { Linker } from '../../link.js';
import { ROOT } from '../../place.js';
import { type Part, ShallowWriter } from '../../write/shallow-writer.js';
import type { Write } from '../../write/writer.js';
import { sameCode } from '../sharing/same-type.js';

/** A `ShallowWriter` that also tells of each value that a conversion turns into a scalar. */
export class WatchingWriter extends ShallowWriter {
  onConverted: (value: unknown, shape: ConvertShape, wire: unknown) => void = () => {};

  override converted(value: unknown, shape: Shape, write: Write): unknown {
    const wire = write(value, this);
    if (!isObject(wire)) this.onConverted(value, shape as ConvertShape, wire);
    return wire;
  }

  /** Forgets the issues of earlier writing. */
  afresh(): this {
    this.issues = undefined;
    this.halted = false;
    return this;
  }
}

/** What a document had made before its migrations ran, and under which types. */
export class Origins {
  readonly #shapes = new Map<unknown, Shape>();
  /** The own properties of each instance whose type withholds some. */
  readonly #properties = new Map<unknown, Bag>();
  /** The values that each conversion's `from` has given. */
  readonly #converted = new Map<unknown, Set<unknown>>();
  readonly #writer: WatchingWriter;

  constructor(readonly linker: Linker) {
    this.#writer = new WatchingWriter(linker.limits, () => ({}));
    this.#writer.onConverted = (value, { from }) =>
      this.#converted.set(from, (this.#converted.get(from) ?? new Set()).add(value));
  }

  /** Notes a value that has been read as `shape`, and all that it holds. */
  learn(value: unknown, shape: Shape, again = false): void {
    const writer = this.#writer;
    const parts: Part[] = [];
    writer.standIn = (part) => {
      if (!this.#shapes.has(part.value) || (again && !parts.length)) parts.push(part);
      this.note(part.value, part.emitter.shape);
      return {};
    };
    // What is still unfilled has issues, which are of no interest here.
    writer.afresh().resume(ROOT).root(value, this.linker.link(shape).write);
    for (const part of parts) writer.afresh().open(part);
  }

  /** Notes what has been put into the holes of an object since it was learnt. */
  learnLate(value: unknown): void {
    const shape = this.#shapes.get(value);
    if (shape) this.learn(value, shape, true);
  }

  /** Notes one object. */
  note(value: unknown, shape: Shape): void {
    if (this.#shapes.has(value)) return;
    this.#shapes.set(value, shape);
    if (shape.kind === 'struct' && withheldBy(shape).length)
      this.#properties.set(value, { ...(value as Bag) });
  }

  readonly shapeOf = (value: unknown): Shape | undefined => this.#shapes.get(value);

  /** Whether a conversion like this one has made the value, and so need not make it again. */
  hasConverted(value: unknown, { from }: ConvertShape): boolean {
    for (const [other, values] of this.#converted)
      if (values.has(value) && sameCode(from, other)) return true;
    return false;
  }

  /** Whether no property that input may not set has been given to an object since it was read. */
  readonly isIntact = (value: object, shape: StructShape): boolean => {
    const before = this.#properties.get(value);
    const now = { ...value } as Bag;
    return withheldBy(shape).every((key) => Object.is(now[key], before?.[key]));
  };
}

function withheldBy({ declared, slots }: StructShape): string[] {
  const open = slots
    .filter(({ readOnly }) => !readOnly)
    .flatMap(({ property, covers }) => covers ?? property);
  return [...declared].filter(
    (key) => !open.includes(key) && !open.includes(key.replace(/^_/, '')),
  );
}
