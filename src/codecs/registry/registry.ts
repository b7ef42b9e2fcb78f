import type { Catalog } from '../../shapes/catalog.js';
import { standsFor } from '../../shapes/prototypes.js';
import type { Shape } from '../../shapes/shape.js';
import { builtIns } from '../builtins/builtins.js';
import type { UnknownCodec } from '../codec.js';

/**
 * Where a codec keeps the linker for calls that have no serializer. A codec from another copy of
 * this package has another key, and is refused: its parts would not fit this engine.
 */
export const LINKER = Symbol();

/** The codecs of one serializer, by name and by class. It starts with the built-in types. */
export class Registry {
  readonly builtIns: Catalog;
  /** What the user has registered. */
  readonly own = new Set<UnknownCodec>();
  readonly byName = new Map<unknown, UnknownCodec>();
  readonly byPrototype = new Map<unknown, UnknownCodec>();
  /** The enumerations of members that are objects or symbols. */
  readonly byMember = new Map<unknown, UnknownCodec>();

  /** The names of the classes that `replace` has put others in the place of. */
  readonly replaced = new WeakMap<object, string>();
  /** The registered codecs that have `is`. */
  readonly recognisers = new Set<UnknownCodec>();

  constructor() {
    const [catalog, named] = builtIns();
    const asCodec = (shape: Shape): UnknownCodec => ({
      ...shape,
      resolve: () => shape,
      [LINKER]: undefined,
    });
    this.builtIns = catalog;
    for (const shape of named) this.file(shape.name!, asCodec(shape));
    this.byPrototype.set(Array.prototype, asCodec(catalog.array));
  }

  /** The codec of a class, by its prototype. */
  codecOf(prototype: unknown): UnknownCodec | undefined {
    return (
      this.byPrototype.get(prototype) ??
      this.byName.get(this.replaced.get(prototype as object)) ??
      this.byPrototype.get(standsFor(prototype as object | null))
    );
  }

  /** Makes a codec the one that a name, and its class, stand for. */
  file(name: string, codec: UnknownCodec): void {
    this.byName.set(name, codec);
    if (codec.class) this.byPrototype.set(codec.class.prototype, codec);
  }
}
