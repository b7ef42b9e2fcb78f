import type { Engine } from '../../engine/engine.js';
import { TypedEngine } from '../../engine/typed/engine.js';
import type { Limits } from '../../limits.js';
import { isSubclass } from '../../shapes/prototypes.js';
import type { Shape, Slot, StructShape } from '../../shapes/shape.js';
import type { SomeType } from '../codec.js';
import { Registry } from './registry.js';
import { Schema, type SchemaSettings } from './schema.js';

/** The fields that a call sees: those with no view, and those that name one of these. */
export type View = string | readonly string[] | undefined;

/** The engine and the shape of one call. */
export interface Target<E extends Engine = Engine> {
  readonly engine: E;
  readonly shape: Shape;
}

/** A registry, and an engine for each view of it. */
export class Engines {
  readonly registry = new Registry();
  readonly #byView = new Map<string, TypedEngine<Schema>>();
  /** The engine of the calls that have no view. */
  #usual: TypedEngine<Schema> | undefined;

  constructor(
    readonly settings: SchemaSettings & { readonly compile?: boolean; readonly stacks?: boolean },
    readonly limits: Limits,
  ) {}

  target(type: SomeType, view: View): Target<TypedEngine<Schema>> {
    const engine = view === undefined ? (this.#usual ??= this.#of(view)) : this.#of(view);
    return { engine, shape: engine.schema.shape(type) };
  }

  #of(view: View): TypedEngine<Schema> {
    const key = view === undefined ? '' : JSON.stringify(view);
    let engine = this.#byView.get(key);
    if (!engine) {
      // Views may come from a request, so their combinations must not pile up.
      if (this.#byView.size > 100) this.clear();
      const schema = new Schema(this.registry, this.settings, [view ?? []].flat());
      engine = new TypedEngine(schema, this.limits, {
        compile: this.settings.compile !== false,
        slots: this.settings.stacks === false ? withoutStack : undefined,
      });
      this.#byView.set(key, engine);
    }
    return engine;
  }

  /** Forgets what has been linked, as the registry is about to change. */
  clear(): void {
    this.#byView.clear();
    this.#usual = undefined;
  }
}

function withoutStack({ class: type, slots }: StructShape): readonly Slot[] {
  if (type !== Error && !isSubclass(type, Error)) return slots;
  return slots.map((slot) => (slot.property === 'stack' ? { ...slot, writeOnly: true } : slot));
}
