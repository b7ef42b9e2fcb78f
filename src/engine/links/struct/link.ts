import type { StructShape } from '../../../shapes/shape.js';
import type { Link, Linker } from '../../link.js';
import { structReader } from './read.js';
import { structWriter } from './write.js';

/** Links an entity, a value with fields, a declared object, a record or a dictionary. */
export function linkStruct(shape: StructShape, linker: Linker): Link {
  return { write: structWriter(shape, linker), read: structReader(shape, linker) };
}
