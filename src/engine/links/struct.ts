import type { StructShape } from '../../shapes/shape.js';
import type { Link } from '../link.js';
import type { TypedLinker } from '../typed/linker.js';
import { structReader } from './struct-read.js';
import { structWriter } from './struct-write.js';

/** Links an entity, a value with fields, a declared object, a record or a dictionary. */
export function linkStruct(shape: StructShape, linker: TypedLinker): Link {
  return { write: structWriter(shape, linker), read: structReader(shape, linker) };
}
