import type { Linker } from '../../engine/link.js';
import { TypedLinker } from '../../engine/typed/linker.js';
import type { Limits } from '../../limits.js';
import type { Shape } from '../../shapes/shape.js';
import type { SomeType } from '../codec.js';
import { Registry } from './registry.js';
import { Schema, type SchemaSettings } from './schema.js';

/** The fields that a call sees: those with no view, and those that name one of these. */
export type View = string | readonly string[] | undefined;

/** The linker and the shape of one call. */
export type Target = [Linker, Shape];

/** A registry, and a linker for each view of it. */
export class Linkers {
  readonly registry = new Registry();
  readonly #byView = new Map<string, TypedLinker<Schema>>();

  constructor(
    readonly settings: SchemaSettings & { readonly compile?: boolean },
    readonly limits: Limits,
  ) {}

  target(type: SomeType, view: View): Target {
    const linker = this.of(view);
    return [linker, linker.schema.shape(type)];
  }

  of(view: View): TypedLinker<Schema> {
    const key = view === undefined ? '' : JSON.stringify(view);
    let linker = this.#byView.get(key);
    if (!linker) {
      // Views may come from a request, so their combinations must not pile up.
      if (this.#byView.size > 100) this.clear();
      const schema = new Schema(this.registry, this.settings, [view ?? []].flat());
      linker = new TypedLinker(schema, this.limits, this.settings.compile !== false);
      this.#byView.set(key, linker);
    }
    return linker;
  }

  /** Forgets what has been linked, as the registry is about to change. */
  clear(): void {
    this.#byView.clear();
  }
}
