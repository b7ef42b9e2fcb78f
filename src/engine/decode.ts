import { DecodeError, withinHost } from '../errors.js';
import { innermost } from '../shapes/inspect.js';
import { isBag } from '../shapes/keys.js';
import type { Bag, Shape } from '../shapes/shape.js';
import { type Orphan, readOrphans } from './definitions.js';
import type { Linker, Read } from './link.js';
import { settled } from './pending.js';
import { Reader } from './reader.js';
import type { Source } from './source.js';

/** Reads a document in which no user's code has a part, or throws `DecodeError`. */
export function decodeGraph(linker: Linker, source: Source, shape: Shape): unknown {
  return withinHost(DecodeError, () => {
    const reader = new Reader(linker, source);
    const result = readDocument(reader, shape, linker.link(shape).read);
    reader.assertClean();
    reader.settle();
    reader.assertClean();
    return settled(result);
  });
}

/** Goes through a whole document, and leaves in the reader its issues and the steps that were put off. */
export function readDocument(reader: Reader, shape: Shape, read: Read): unknown {
  const orphans = new Map<string, Orphan>();
  let root = reader.source.read(shape, orphans);
  let defs: Bag[] = [];
  if (isBag(root) && '$root' in root && innermost(shape).kind !== 'json') {
    const { $root, $defs = [], ...others } = root;
    const valid =
      Array.isArray($defs) && $defs.every((def) => isBag(def) && typeof def.$id === 'string');
    if (!valid || Object.keys(others).length) {
      const reason = 'Expected only $defs beside $root, a list of objects with $id';
      return reader.fail('invalid_metadata', reason);
    }
    [root, defs] = [$root, $defs as Bag[]];
  }
  const result = read(root, reader);
  readOrphans(reader, root, defs, orphans);
  return result;
}
