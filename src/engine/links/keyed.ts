/* What every JSON object shares, whether it is built in or declared: its metadata, and being filled. */
import type { Catalog } from '../../shapes/catalog.js';
import { isListLike, isMapLike } from '../../shapes/collections.js';
import { label } from '../../shapes/inspect.js';
import { isBag } from '../../shapes/keys.js';
import { isExactly, isPlain } from '../../shapes/prototypes.js';
import type { Bag, StructShape } from '../../shapes/shape.js';
import type { Linker, Read } from '../link.js';
import type { Blank, Build, Reader } from '../read/reader.js';
import { FAILED } from '../walk.js';
import { countsAs, readOtherClass } from './classes.js';
import type { Fill } from './entries/read.js';
import { readGiven } from './given.js';

/** Whether a value is of exactly a struct's class. */
export function isOwn(value: unknown, { class: type, dictionary }: StructShape): value is object {
  if (type) return isExactly(value, type.prototype);
  return dictionary ? isExactly(value, Map.prototype) : isPlain(value);
}

/** Whether a struct writes a value that is not of exactly its class, as its own. */
export function takes(value: unknown, shape: StructShape, schema: Catalog): value is object {
  if (shape.class) return countsAs(value, shape, schema);
  if (shape.dictionary) return isMapLike(value);
  // `k.object` names the properties to take, so any instance will do whose data is in properties.
  if (shape.rest || !isBag(value) || isListLike(value) || isMapLike(value) || 'then' in value)
    return false;
  const known = schema.shapeOf(value);
  return !known?.builtIn || known.kind === 'struct';
}

/** Reads an object's `$ref`, `$type` and `$id`, and leaves its other keys to `build`. */
export function withMetadata(
  shape: StructShape,
  linker: Linker,
  build: Build,
  blank?: Blank,
): Read {
  const { name = 'Object' } = shape;
  const define = (wire: Bag, reader: Reader): unknown =>
    reader.depth < reader.ceiling
      ? reader.define(wire, shape, build)
      : reader.postpone(wire, define);
  return (wire, reader, tagged) => {
    if (!isBag(wire)) return reader.mismatch(label(shape), wire);
    if (tagged) return define(wire, reader);
    if (!reader.source.parsed && isReadyMade(wire, shape))
      return readGiven(wire, linker.link(shape), reader);
    if (wire.$ref !== undefined) return reader.reference(wire, shape, blank);
    if (wire.$type !== undefined && wire.$type !== name)
      return readOtherClass(wire, shape, linker, reader);
    return define(wire, reader);
  };
}

/** Whether `fromWire` was given a value whose keys need not be those of its wire data. */
function isReadyMade(
  wire: Bag,
  { class: type, identity, builtIn, dictionary }: StructShape,
): boolean {
  if (dictionary) return isMapLike(wire);
  return type !== undefined && (!identity || !!builtIn) && wire instanceof type;
}

/** An object that exists first, and so can be referred to while `fill` reads keys into it. */
export function filling(shape: StructShape, allocate: (wire: Bag) => object, fill: Fill): Build {
  const entity = shape.class !== undefined;
  return (wire: Bag, reader, definition) => {
    let target: object;
    try {
      target = definition?.open ?? allocate(wire);
    } catch (error) {
      return reader.caught(error);
    }
    definition?.openAs(target, entity ? Infinity : reader.depth);
    const mark = reader.log.length;
    const depth = reader.descend();
    const late = fill(wire, target, reader);
    reader.depth = depth;
    if (late === undefined) return target;
    const deferred = reader.defer(late, mark, undefined, target, target);
    // An entity is what waits on a cycle, so it is handed out with its holes.
    return entity && deferred !== FAILED ? target : deferred;
  };
}
