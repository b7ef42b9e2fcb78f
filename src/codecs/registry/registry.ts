import type { Catalog } from '../../shapes/catalog.js';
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
  /** The enumerations of members that are objects. */
  readonly byMember = new Map<unknown, UnknownCodec>();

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

  /** Makes a codec the one that a name, and its class, stand for. */
  file(name: string, codec: UnknownCodec): void {
    this.byName.set(name, codec);
    if (codec.class) this.byPrototype.set(codec.class.prototype, codec);
  }
}
