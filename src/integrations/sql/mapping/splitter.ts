import { select } from '../../../formats/index.js';
import type { Description, Shape } from '../../../index.js';
import { type Bag, isBag } from '../cell.js';
import { layersOf } from '../form.js';
import type { Place } from '../place.js';
import { isForeign, mapParts, OWNER } from './wire-parts.js';

/** Below this many levels, a copy of what another cell holds is written in place. */
const INLINE_DEPTH = 8;

/**
 * Deals one wire document out to cells, which cannot refer to each other. Plain data that two cells
 * share is copied. An entity that they share is refused, and so is a cycle that leaves its cell,
 * unless it leads back to the row.
 */
export class Splitter {
  readonly root: unknown;
  /** The id of the row, once there is one. */
  #owner: unknown;
  readonly #moved = new Map<unknown, Bag>();
  #definitions: Map<unknown, Bag> | undefined;
  readonly #claimed = new Set<unknown>();
  readonly #open = new Set<unknown>();

  constructor(
    private readonly whole: unknown,
    private readonly types: Description,
  ) {
    const enveloped = isBag(whole) && '$root' in whole && !isForeign(types.shape);
    this.root = enveloped ? whole.$root : whole;
    if (enveloped) for (const def of whole.$defs as Bag[]) this.#moved.set(def.$id, def);
  }

  /** What a reference leads to. Anything else is returned as it is. */
  resolve(wire: unknown): unknown {
    if (!isBag(wire) || wire.$ref === undefined) return wire;
    return (this.#definitions ??= this.#index()).get(wire.$ref);
  }

  /** Notes that an object is stored, and refuses an entity that already is. */
  claim({ $id }: Bag, declared: Shape, at: Place): void {
    if ($id === undefined) return;
    const entity = layersOf(declared).find(
      (each) =>
        'identity' in each &&
        each.identity &&
        each.class &&
        !('format' in each && each.format === 'byte'),
    );
    if (entity && this.#claimed.has($id)) {
      const fix = `Keep both places in one JSON column, or use k.reference.`;
      throw at.error(
        'reference_mismatch',
        `One ${entity.name} is held twice, and would be read as two`,
        fix,
      );
    }
    this.#claimed.add($id);
  }

  /** Runs the work of laying out an array or an object over several cells. */
  within<T>(wire: unknown, shape: Shape, at: Place, work: () => T): T {
    if (!isBag(wire) || wire.$id === undefined) return work();
    if (!at.keys.length && !('$values' in wire)) this.#owner = wire.$id;
    if (this.#open.has(wire.$id)) throw cycleAt(at);
    this.claim(wire, shape, at);
    this.#open.add(wire.$id);
    const result = work();
    this.#open.delete(wire.$id);
    return result;
  }

  /** One cell's part as a document of its own, with ids that depend on no other cell. */
  document(wire: unknown, shape: Shape, at: Place): unknown {
    if (!at.keys.length) return this.whole;
    const ids = new Map<unknown, string>();
    const draft = this.#extract(wire, shape, at, ids, false);
    return draft.plain ? draft.document : this.#extract(wire, shape, at, ids, true).document;
  }

  /** The first pass finds the ids that are needed. The `final` one writes them. */
  #extract(
    top: unknown,
    topShape: Shape,
    at: Place,
    ids: Map<unknown, string>,
    final: boolean,
  ): { document: unknown; plain: boolean } {
    const written = new Set<unknown>();
    const queue: [Bag, Shape][] = [];
    const refer = (id: unknown): Bag => {
      if (!ids.has(id)) ids.set(id, String(ids.size + 1));
      return { $ref: ids.get(id) };
    };
    const copy = (wire: unknown, shape: Shape, depth: number): unknown => {
      if (typeof wire !== 'object' || wire === null || isForeign(shape)) return wire;
      const { $ref, $id = $ref } = wire as Bag;
      const deeper = (part: unknown, each: Shape): unknown => copy(part, each, depth + 1);
      if ($id === undefined) return mapParts(this.types, wire, shape, deeper);
      if ($id === this.#owner) return { $ref: OWNER };
      if (this.#open.has($id)) throw cycleAt(at);
      if (written.has($id)) return refer($id);
      const definition = this.resolve(wire) as Bag;
      if ($ref !== undefined && depth && (depth >= INLINE_DEPTH || this.#moved.has($id))) {
        queue.push([definition, shape]);
        return refer($id);
      }
      written.add($id);
      if (final) this.claim(definition, select(this.types, shape, definition), at);
      const node = mapParts(this.types, definition, shape, deeper) as Bag;
      if (ids.has($id)) return { ...node, $id: ids.get($id) };
      delete node.$id;
      return node.$type === undefined ? (node.$values ?? node.$value ?? node) : node;
    };
    const $root = copy(top, topShape, 0);
    const $defs = [];
    for (const [definition, shape] of queue) {
      if (!written.has(definition.$id)) $defs.push(copy(definition, shape, 2));
    }
    return { document: $defs.length ? { $root, $defs } : $root, plain: !written.size };
  }

  #index(): Map<unknown, Bag> {
    const definitions = new Map(this.#moved);
    const unvisited = new Map(this.#moved);
    const queue: [unknown, Shape][] = [[this.root, this.types.shape]];
    for (const [wire, shape] of queue) {
      if (typeof wire !== 'object' || wire === null || isForeign(shape)) continue;
      const { $id, $ref } = wire as Bag;
      if ($id !== undefined) definitions.set($id, wire as Bag);
      if (unvisited.has($ref)) queue.push([unvisited.get($ref), shape]);
      unvisited.delete($ref);
      if ($ref === undefined) mapParts(this.types, wire, shape, (...part) => queue.push(part));
    }
    return definitions;
  }
}

function cycleAt(at: Place): Error {
  return at.error(
    'cycle',
    'An array or a composite cannot lie on a cycle',
    `Store the whole value as: 'json'.`,
  );
}
