import { kindOf, quote, SchemaError } from '../../errors.js';
import { type Catalog, howToRegister } from '../../shapes/catalog.js';
import { isSubclass, prototypeOf } from '../../shapes/prototypes.js';
import type { Shape } from '../../shapes/shape.js';
import { ANY } from '../builtins/builtins.js';
import type { SomeType, UnknownCodec } from '../codec.js';
import type { Naming } from '../structs/naming.js';
import { LINKER, type Registry } from './registry.js';

/** The serializer's options that bear on shapes. */
export interface SchemaSettings {
  readonly naming?: Naming;
  readonly unknownKeys?: 'ignore' | 'refuse';
  readonly views?: readonly string[];
}

/** Resolves codecs into shapes, for one registry under one view. */
export class Schema implements Catalog {
  readonly any = ANY;
  readonly array: Shape;
  readonly object: Shape;
  readonly members: Catalog['members'];
  #shapes = new WeakMap<SomeType, Shape>();
  readonly #resolving = new Set<SomeType>();
  readonly #hollow = new Map<Shape, () => void>();
  #busy = false;

  constructor(
    readonly registry: Registry,
    readonly settings: SchemaSettings,
    readonly views: readonly string[],
    /** Shows every field, both ways, as `clone` and `equals` need. */
    readonly everything = false,
  ) {
    this.#assertViews(views);
    this.array = registry.builtIns.array;
    this.object = registry.builtIns.object;
    this.members = registry.byMember;
  }

  /** A type's shape. Outside a codec's `resolve`, all that it reaches is complete. */
  shape(type: SomeType, where?: string): Shape {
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

  /** The codec itself, or the one that a class stands for. */
  codec(type: SomeType, where?: string): UnknownCodec {
    const at = where ? ` for ${where}` : '';
    if (typeof type !== 'function') {
      if (LINKER in Object(type)) return type;
      const got = typeof type?.resolve === 'function' ? 'one from another copy of knotwork' : '';
      throw new SchemaError(`Expected a codec or a class${at}, got ${got || kindOf(type)}`);
    }
    const codec = this.registry.byPrototype.get(type.prototype);
    if (codec) return codec;
    throw new SchemaError(`${type.name} is not registered${at}. ${howToRegister(type.name)}`);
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
    this.#assertViews(views);
    return views.some((view) => this.views.includes(view));
  }

  /** A misspelt view would make a read-only field writable. */
  #assertViews(views: readonly string[]): void {
    const known = this.settings.views;
    for (const view of views) {
      if (!known || known.includes(view)) continue;
      const choices = known.map(quote).join(', ') || 'none';
      throw new SchemaError(`There is no view ${quote(view)}. The serializer has ${choices}.`);
    }
  }

  readonly named = (name: unknown): Shape | undefined => {
    const codec = this.registry.byName.get(name);
    return codec && this.shape(codec);
  };

  readonly subtype = (declared: Shape, name: unknown): Shape | undefined => {
    if (name === declared.name || declared.aliases?.includes(name as string)) return declared;
    const codec = this.registry.byName.get(name);
    return isSubclass(codec?.class, declared.class)
      ? this.subclassIn(declared, this.shape(codec!))
      : undefined;
  };

  subclassIn(declared: Shape, registered: Shape): Shape | undefined {
    return declared.kind === 'struct' && declared.narrow ? declared.narrow(registered) : registered;
  }

  readonly registered = (): Shape[] => [...this.registry.own].map((codec) => this.shape(codec));

  /** Whether a class has our codec rather than a user's. */
  isBuiltIn({ class: type }: Shape): boolean {
    const codec = this.registry.byPrototype.get(type?.prototype);
    return codec !== undefined && !this.registry.own.has(codec);
  }

  shapeOf(value: object): Shape | undefined {
    const { builtIns, byMember, byPrototype } = this.registry;
    const codec = byMember.get(value) ?? byPrototype.get(prototypeOf(value));
    return !codec || 'builtIn' in codec ? builtIns.shapeOf(value) : this.shape(codec);
  }
}
