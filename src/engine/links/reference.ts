import type { ConvertShape } from '../../shapes/shape.js';
import type { Link, Linker } from '../link.js';
import { lookUp } from '../typed/lookups.js';
import { FAILED } from '../walk.js';
import { linkConvert } from './convert.js';

/** Links an object that lives outside the document. It is written as its key, which the context looks up. */
export function linkReference(shape: ConvertShape, linker: Linker): Link {
  const { write, read } = linkConvert(shape, linker);
  return {
    write,
    read(wire, reader) {
      const { ceiling } = reader;
      const mark = reader.log.length;
      // All keys are needed before anything that was put off is built.
      reader.ceiling = reader.depth + reader.room;
      const key = read(wire, reader);
      reader.ceiling = ceiling;
      if (key === FAILED) return key;
      if (reader.log.length > mark)
        return reader.fail('invalid_value', 'Expected a key that is written in place');
      return lookUp({ shape, key }, reader, linker);
    },
  };
}
