import { kindOf, quote, SchemaError } from '../../errors.js';
import { type Catalog, howToRegister } from '../../shapes/catalog.js';
import { isSubclass, prototypeOf } from '../../shapes/prototypes.js';
import type { KeepDigits, Shape } from '../../shapes/shape.js';
import { ANY } from '../builtins/shapes.js';
import type { SomeType, UnknownCodec } from '../codec.js';
import type { Naming } from '../structs/naming.js';
import { isThunk } from '../thunk.js';
import { Decimals } from './digits.js';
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
  readonly members: ReadonlyMap<unknown, unknown>;
  /** Expands relations. The first of them brings it, so that a model with none does not bundle it. */
  expander: ((shape: Shape, paths: readonly string[]) => Shape) | undefined;
  #shapes = new WeakMap<SomeType, Shape>();
  readonly #resolving = new Set<SomeType>();
  readonly #hollow = new Map<Shape, () => void>();
  readonly #decimals = new Decimals(() =>
    [...this.registry.own].map((codec) => () => this.shape(codec)),
  );
  #busy = false;
  /** The field whose type is being resolved. */
  #where: string | undefined;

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
  shape(type: SomeType): Shape {
    const known = this.#shapes.get(type);
    if (known) return known;
    if (this.#busy) return this.#resolve(type);
    this.#busy = true;
    const added = this.#resolving;
    try {
      const shape = this.#resolve(type);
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

  #resolve(type: SomeType): Shape {
    if (this.#resolving.has(type)) {
      throw new SchemaError('A type may only contain itself inside an object or a list');
    }
    const codec = this.codec(type);
    this.#resolving.add(type);
    const shape = codec === type ? codec.resolve(this) : this.shape(codec);
    this.#shapes.set(type, shape);
    return shape;
  }

  /** The codec itself, or the one that a class stands for. */
  codec(type: SomeType): UnknownCodec {
    const at = this.#where ? ` for ${this.#where}` : '';
    if (typeof type !== 'function') {
      if (LINKER in Object(type)) return type;
      const got = typeof type?.resolve === 'function' ? 'one from another copy of knotwork' : '';
      const fix =
        type === undefined ? '. If it comes from a circular import, write () => TheClass.' : '';
      throw new SchemaError(`Expected a codec or a class${at}, got ${got || kindOf(type)}${fix}`);
    }
    const { name } = type;
    const codec = type.prototype ? this.registry.codecOf(type.prototype) : undefined;
    if (codec?.name?.startsWith('Boxed.'))
      throw new SchemaError(`${name} is not registered${at}. Use k.${name.toLowerCase()}.`);
    if (codec) return codec;
    if (isThunk(type)) return this.codec(type());
    const blank = Object.create((type.prototype ?? null) as object) as object;
    throw new SchemaError(`${name} is not registered${at}. ${howToRegister(name, blank)}`);
  }

  /** Resolves the type of a field, which messages then name. */
  within<T>(where: string | undefined, resolve: () => T): T {
    const outer = this.#where;
    this.#where = where;
    try {
      return resolve();
    } finally {
      this.#where = outer;
    }
  }

  /** Puts off filling in a container's shape. That lets types be cyclic, and keeps the stack flat. */
  later<S extends Shape>(shape: S, fill: () => void): S {
    const where = this.#where;
    this.#hollow.set(shape, () => this.within(where, fill));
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

  /** Whether an option that holds always, or under some views, holds here. */
  applies(rule: boolean | readonly string[] = false): boolean {
    return !this.everything && (typeof rule === 'boolean' ? rule : this.inView(rule));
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

  expand(shape: Shape, paths: readonly string[]): Shape {
    // Only a subclass may have a relation.
    if (!this.expander) this.registered();
    if (this.expander) return this.expander(shape, paths);
    throw new SchemaError(`Cannot expand ${quote(paths[0])}: the type has no k.relation`);
  }

  readonly digitsFor = (shape: Shape, text: string): KeepDigits | undefined =>
    this.#decimals.find(shape, text);

  /** Whether a class has our codec rather than a user's. */
  isBuiltIn({ class: type }: Shape): boolean {
    const codec = this.registry.byPrototype.get(type?.prototype);
    return codec !== undefined && !this.registry.own.has(codec);
  }

  shapeOf(value: object | symbol): Shape | undefined {
    const { registry } = this;
    const codec = registry.byMember.get(value) ?? registry.codecOf(prototypeOf(value as object));
    if (codec && !('builtIn' in codec)) return this.shape(codec);
    const builtIn = registry.builtIns.shapeOf(value);
    if (builtIn) return builtIn;
    for (const each of registry.recognisers) if (each.is!(value)) return this.shape(each);
    return undefined;
  }
}
