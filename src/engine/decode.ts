import { innermost, isEntity, unchecked } from '../shapes/inspect.js';
import { isBag } from '../shapes/keys.js';
import type { Bag, Shape } from '../shapes/shape.js';
import { DecodeError } from '../errors.js';
import { type Orphan, readOrphans } from './definitions.js';
import { Fit, misfit } from './fit.js';
import type { Read } from './link.js';
import { Pending } from './pending.js';
import type { Entry, Use } from './entry.js';
import type { Reader } from './reader.js';
import { settle } from './settle.js';

/**
 * The first half of reading: goes through the whole document, and throws `DecodeError` if it has
 * issues. Returns the second half, to be called once the reader's lookups are answered.
 */
export function readDocument(
  reader: Reader,
  document: unknown,
  shape: Shape,
  orphans: Map<string, Orphan>,
  read: Read = reader.linker.link(shape).read,
): () => unknown {
  let root = document;
  let defs: Bag[] = [];
  if (isBag(document) && '$root' in document && innermost(shape).kind !== 'json') {
    const { $root, $defs = [], ...others } = document;
    const valid =
      Array.isArray($defs) && $defs.every((def) => isBag(def) && typeof def.$id === 'string');
    if (!valid || Object.keys(others).length) {
      reader.fail(
        'invalid_metadata',
        'Expected only $defs beside $root, a list of objects with $id',
      );
      throw new DecodeError(reader.issues());
    }
    [root, defs] = [$root, $defs as Bag[]];
  }
  const result = read(root, reader);
  reader.trail.length = 0;
  readOrphans(reader, root, defs, orphans);
  const unsure = reader.doubtful.length ? checkClasses(reader) : [];
  assertClean(reader);

  return () => {
    assertClean(reader);
    if (reader.tasks.length) settle(reader.tasks, reader);
    assertClean(reader);
    if (unsure.length) checkContents(reader, unsure);
    for (const steps of [reader.checks, reader.hooks]) {
      assertClean(reader);
      for (const [place, step] of steps) {
        reader.resume(place, () => {
          try {
            // A hook may count on a valid graph, so none runs after an issue.
            if (steps === reader.hooks ? !reader.failed : !reader.halted) step();
          } catch (error) {
            reader.caught(error);
          }
        });
      }
    }
    assertClean(reader);
    return result instanceof Pending ? result.value : result;
  };
}

function assertClean(reader: Reader): void {
  if (reader.failed) throw new DecodeError(reader.issues());
}

/** Judges each use that types alone can decide, before any factory sees it. Returns the others. */
function checkClasses(reader: Reader): [Entry, Use][] {
  const unsure: [Entry, Use][] = [];
  const { schema } = reader.linker;
  const admits = (expected: Shape, actual: Shape): boolean | undefined => {
    if (expected === actual || expected.kind === 'any') return true;
    if (expected.kind === 'union') {
      const verdicts = expected.members.map(
        (member) => admits(unchecked(member), actual) !== false,
      );
      return verdicts.includes(true) ? undefined : false;
    }
    if (expected.class === actual.class || !(expected.class ?? isEntity(actual))) return undefined;
    if (expected.kind === 'list')
      return actual.kind === 'struct' && actual.dictionary ? undefined : false;
    return schema.subtype(expected, actual.name) === actual;
  };
  for (const entry of reader.doubtful) {
    for (const use of entry.shape ? entry.uses! : []) {
      const verdict = admits(use.shape, entry.shape!);
      if (verdict === undefined) unsure.push([entry, use]);
      else if (!verdict) reader.resume(use.place, () => misfit(reader, use.shape, entry.shape!));
    }
  }
  return unsure;
}

function checkContents(reader: Reader, unsure: [Entry, Use][]): void {
  const shapes = new Map<unknown, Shape | undefined>();
  for (const { value, shape } of reader.entries.values()) shapes.set(value, shape);
  const fit = new Fit(reader.linker.schema, 'read', (value) => shapes.get(value));
  for (const [{ value, shape }, use] of unsure) {
    if (!fit.test(value, use.shape, shape))
      reader.resume(use.place, () => misfit(reader, use.shape, shape!));
  }
}
