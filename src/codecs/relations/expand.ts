import type { FieldShape, Shape, Slot, StructShape, UnionShape } from '../../shapes/shape.js';
import type { Schema } from '../registry/schema.js';
import { pascalCase } from '../structs/naming.js';
import { assertPath, names } from './paths.js';

type Paths = readonly string[];
type Writable<T> = { -readonly [K in keyof T]: T[K] };

/** Paths may come from a request, so their combinations must not pile up. */
const MOST_KEPT = 256;

/** Gives the shapes of one schema with the relations along some paths expanded. */
export function expanderFor(schema: Schema): (shape: Shape, paths: Paths) => Shape {
  let expansions = new Expansions(schema);
  return (shape, paths) => {
    const known = expansions.find(shape, paths);
    if (known) return known;
    for (const path of paths) assertPath(schema, shape, path);
    if (expansions.size > MOST_KEPT) expansions = new Expansions(schema);
    return expansions.keep(shape, paths, expansions.of(shape, paths));
  };
}

/** Copies of shapes. Since the paths are finite, a copy leads back to the declared shapes in the end. */
class Expansions {
  size = 0;
  readonly #asked = new WeakMap<Shape, Map<string, Shape>>();
  readonly #copies = new WeakMap<Shape, Map<string, Shape>>();

  constructor(readonly schema: Schema) {}

  find(shape: Shape, paths: Paths): Shape | undefined {
    return this.#asked.get(shape)?.get(keyOf(paths));
  }

  keep(shape: Shape, paths: Paths, copy: Shape): Shape {
    this.size++;
    return file(this.#asked, shape, keyOf(paths), copy);
  }

  /** A shape whose own relation is expanded, if it is one, and those along `paths` from there. */
  of(shape: Shape, given: Paths): Shape {
    const paths = [...new Set(given)].sort();
    const key = keyOf(paths);
    const known = this.#copies.get(shape)?.get(key);
    if (known) return known;
    if (shape.kind === 'struct' && !paths.length) return shape;
    if (!['struct', 'list', 'union'].includes(shape.kind) && !('base' in shape)) return shape;
    const copy = file(this.#copies, shape, key, { ...shape }) as Writable<Shape>;
    if (copy.kind === 'struct') this.#fields(copy, shape, paths);
    else if (copy.kind === 'list') copy.items = copy.items.map((item) => this.of(item, paths));
    else if (copy.kind === 'union') this.#members(copy, paths);
    else if ('base' in copy) copy.base = this.of(copy.base, paths);
    return copy;
  }

  #fields(copy: Writable<StructShape>, declared: Shape, paths: Paths): void {
    const expand = <F extends FieldShape>(field: F, within: Paths, prefix = ''): F => {
      const local = { ...field, property: field.property.slice(prefix.length) };
      const below = stepsAfter(local, within);
      if (!below || field.writeOnly) return field;
      const parts = (field as Partial<Slot>).parts?.map((part) =>
        expand(part, below, `${field.property}.`),
      );
      return { ...field, shape: this.of(field.shape, below), parts };
    };
    copy.slots = copy.slots.map((slot) => expand(slot, paths));
    copy.fields = copy.slots.flatMap((slot) =>
      slot.role === 'service' ? [] : (slot.parts ?? slot),
    );
    copy.rest &&= this.of(copy.rest, paths);
    const longest = paths.filter((path) => !paths.some((each) => each.startsWith(`${path}.`)));
    copy.variant = `${copy.variant ?? ''}With${longest.map(pascalCase).join('And')}`;
    copy.narrow = (registered) => {
      const subclass = this.schema.subclassIn(declared, registered);
      return subclass && this.of(subclass, paths);
    };
  }

  #members(copy: Writable<UnionShape>, paths: Paths): void {
    const { members, tagged, fallback, relation, byValue, byWire } = copy;
    const copies = new Map<Shape | undefined, Shape>(
      members.map((member) => [member, member === relation?.key ? member : this.of(member, paths)]),
    );
    copy.members = [...copies.values()];
    copy.tagged = new Set([...tagged].map((member) => copies.get(member)!));
    copy.fallback = copies.get(fallback);
    copy.byValue = (value) => copies.get(byValue(value));
    copy.byWire = (wire, peek) => copies.get(byWire(wire, peek));
    copy.relation &&= {
      ...copy.relation,
      expanded: true,
      target: copies.get(relation!.target) as StructShape,
    };
  }
}

/** Most calls have one path, which is its own key. */
function keyOf(paths: Paths): string {
  return paths.length === 1 && paths[0][0] !== '[' ? paths[0] : JSON.stringify(paths);
}

/** What is left of the paths that go through a field, if any does. */
function stepsAfter(field: FieldShape, paths: Paths): Paths | undefined {
  const through = paths.map((path) => path.split('.')).filter(([step]) => names(step, field));
  if (!through.length) return undefined;
  return through.map((steps) => steps.slice(1).join('.')).filter(Boolean);
}

function file(
  table: WeakMap<Shape, Map<string, Shape>>,
  shape: Shape,
  key: string,
  copy: Shape,
): Shape {
  table.set(shape, (table.get(shape) ?? new Map<string, Shape>()).set(key, copy));
  return copy;
}
