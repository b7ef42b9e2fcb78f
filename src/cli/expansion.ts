import { innermost, select } from '../formats/index.js';
import type { Description, Format, Shape } from '../index.js';
import { type Bag, childrenOf, isContainer } from './wire.js';

/** Finds the relations for which a document has records, since writing them as keys would lose those. */
export class Expansion {
  #root: unknown;
  readonly #definitions = new Map<unknown, unknown>();

  /** A format that reads as the given one does, and shows this what it has read. */
  watching(format: Format): Format {
    const read: Format['read'] = (text, context) => {
      const defer: typeof context.defer = (id, type, later, stub) => {
        const noting = (shape: Shape): unknown => this.#definitions.set(id, later(shape)).get(id);
        context.defer(id, type, noting, stub);
      };
      return (this.#root = format.read(text, { ...context, defer }));
    };
    return { ...format, read };
  }

  /** The paths for `expand` that write the same records in the same places. */
  paths(types: Description): string[] {
    const definitions = this.#definitions;
    let root = this.#root;
    if (isContainer(root) && '$root' in root) {
      for (const def of (root.$defs ?? []) as Bag[]) definitions.set(String(def.$id), def);
      root = root.$root;
    }
    const paths = new Set<string>();
    const met = new Set<unknown>();
    const work: [wire: unknown, declared: Shape, path: string][] = [[root, types.shape, '']];
    for (const [given, declared, path] of work) {
      const id = isContainer(given) ? (given.$ref as string | number | undefined) : undefined;
      const wire = id === undefined ? given : definitions.get(String(id));
      const form = innermost(declared);
      if (!isContainer(wire) || form.kind === 'json' || met.has(wire)) continue;
      met.add(wire);
      if (form.kind === 'union' && form.relation && path) paths.add(path);
      for (const child of childrenOf(wire, select(types, declared, wire))) {
        if (child.field?.writeOnly) continue;
        const below = [path, child.field?.property].filter(Boolean).join('.');
        work.push([child.wire, child.declared, below]);
      }
    }
    return [...paths];
  }
}
