import { kindOf, SchemaError } from '../errors.js';
import { type Catalog, type Containers, howToRegister } from '../shapes/catalog.js';
import { isDense, isSubclass, prototypeOf } from '../shapes/prototypes.js';
import type { Shape } from '../shapes/shape.js';
import type { SomeType, UnknownCodec } from './codec.js';
import { LINKER, type Registry } from './registry.js';

/** Finds the shapes of a registry's types. Alone it serves the built-in ones, which need no resolving. */
export class Directory implements Catalog {
  readonly containers: Containers;
  readonly members: Catalog['members'];

  constructor(readonly registry: Registry) {
    this.containers = registry.containers;
    this.members = registry.byMember;
  }

  shape(type: SomeType): Shape {
    return this.codec(type).resolve(this as never);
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

  readonly named = (name: unknown): Shape | undefined => {
    const codec = this.registry.byName.get(name);
    return codec && this.shape(codec);
  };

  readonly subtype = (declared: Shape, name: unknown): Shape | undefined => {
    if (name === declared.name || declared.aliases?.includes(name as string)) return declared;
    const codec = this.registry.byName.get(name);
    return isSubclass(codec?.class, declared.class) ? this.shape(codec!) : undefined;
  };

  readonly registered = (): Shape[] => [...this.registry.own].map((codec) => this.shape(codec));

  shapeOf(value: object): Shape | undefined {
    const { array, object, nullPrototype, sparseArray } = this.containers;
    const prototype = prototypeOf(value);
    const codec = this.registry.byMember.get(value) ?? this.registry.byPrototype.get(prototype);
    if (!codec)
      return !prototype ? nullPrototype : prototype === Object.prototype ? object : undefined;
    const shape = this.shape(codec);
    return shape === array && !isDense(value as unknown[]) ? sparseArray : shape;
  }
}
