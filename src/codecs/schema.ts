import { SchemaError } from '../errors.js';
import type { Shape } from '../shapes/shape.js';
import type { SomeType } from './codec.js';
import { Directory } from './directory.js';
import type { Naming } from './naming.js';
import type { Registry } from './registry.js';

/** The serializer's options that bear on shapes. */
export interface SchemaSettings {
  readonly naming?: Naming;
  readonly unknownKeys?: 'ignore' | 'refuse';
}

/** Resolves codecs into shapes, for one registry under one view. */
export class Schema extends Directory {
  #shapes = new WeakMap<SomeType, Shape>();
  readonly #resolving = new Set<SomeType>();
  readonly #hollow = new Map<Shape, () => void>();
  #busy = false;

  constructor(
    registry: Registry,
    readonly settings: SchemaSettings,
    readonly views: readonly string[],
    /** Shows every field, both ways, as `clone` and `equals` need. */
    readonly everything = false,
  ) {
    super(registry);
  }

  /** A type's shape. Outside a codec's `resolve`, all that it reaches is complete. */
  override shape(type: SomeType, where?: string): Shape {
    const known = this.#shapes.get(type);
    if (known) return known;
    if (this.#busy) return this.#resolve(type, where);
    this.#busy = true;
    const added = this.#resolving;
    try {
      const shape = this.#resolve(type, where);
      for (const hollow of this.#hollow.keys()) this.complete(hollow);
      return shape;
    } catch (error) {
      for (const each of added) this.#shapes.delete(each);
      throw error;
    } finally {
      this.#busy = false;
      this.#hollow.clear();
      added.clear();
    }
  }

  #resolve(type: SomeType, where?: string): Shape {
    if (this.#resolving.has(type)) {
      throw new SchemaError('A type may only contain itself inside an object or a list');
    }
    const codec = this.codec(type, where);
    this.#resolving.add(type);
    const shape = codec === type ? codec.resolve(this) : this.shape(codec);
    this.#shapes.set(type, shape);
    return shape;
  }

  /** Puts off filling in a container's shape. That lets types be cyclic, and keeps the stack flat. */
  later<S extends Shape>(shape: S, fill: () => void): S {
    this.#hollow.set(shape, fill);
    return shape;
  }

  /** Fills in a shape now, for a codec that must look inside it. */
  complete(shape: Shape): void {
    const fill = this.#hollow.get(shape);
    this.#hollow.delete(shape);
    fill?.();
  }

  inView(views: readonly string[]): boolean {
    return views.some((view) => this.views.includes(view));
  }
}
