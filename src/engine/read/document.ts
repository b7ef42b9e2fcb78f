import { quote } from '../../errors.js';
import { definitionRank, innermost } from '../../shapes/inspect.js';
import { isBag, isId, isObject } from '../../shapes/keys.js';
import type { Bag, Shape } from '../../shapes/shape.js';
import type { Linker, Read } from '../link.js';
import { ROOT } from '../place.js';
import type { Definition, Use } from './deferred.js';
import type { Reader } from './reader.js';
import type { Defer } from './source.js';

/** A definition that no declared field leads to, so that only a reference can tell its type. */
interface Unread {
  readonly type: unknown;
  readonly read: (shape: Shape) => unknown;
  readonly stub: boolean | undefined;
  duplicate: boolean;
}

/**
 * The first phase of reading. It goes through the root and every definition that is referred to,
 * and builds all that it can. The reader is left with the issues, and with what was deferred.
 */
export function readDocument(reader: Reader, linker: Linker, shape: Shape, read: Read): unknown {
  let unread: Map<string, Unread> | undefined;
  const defer: Defer = (id, type, read, stub) => {
    const earlier = (unread ??= new Map<string, Unread>()).get(id);
    if (earlier) earlier.duplicate = true;
    else unread.set(id, { type, read, stub, duplicate: false });
  };
  const file = (wire: Bag): void => defer(String(wire.$id), wire.$type, () => wire);

  let root = reader.source.read(shape, defer);
  let defs: Bag[] | undefined;
  if (isBag(root) && '$root' in root && innermost(shape).kind !== 'json') {
    defs = definitionsIn(root);
    if (!defs) {
      const reason = 'Expected only $defs beside $root, a list of objects with $id';
      return reader.fail('invalid_metadata', reason);
    }
    root = root.$root;
    for (const entry of defs) reader.definition(entry.$id as string).entry ??= entry;
  }
  const result = read(root, reader);
  const { used, postponed } = reader;
  if (!used.length && !postponed.length && !defs) return result;

  function readRemainder(): void {
    for (let next = 0; !reader.halted && (postponed.length || next < used.length);) {
      if (postponed.length) postponed.pop()!();
      else readDefinition(reader, linker, used[next++], unread);
    }
  }

  readRemainder();
  if (!reader.halted && used.some((definition) => !definition.shape)) {
    eachDefinition(
      [root, ...(defs ?? []).flatMap((def) => Object.values(def))],
      reader.verbatim,
      file,
    );
    readRemainder();
  }
  // A definition inside a value that was refused has not been met either, so one issue is enough.
  if (!reader.issues) refuseBadIds(reader, defs ?? []);
  return result;
}

function definitionsIn(envelope: Bag): Bag[] | undefined {
  const { $defs = [] } = envelope;
  const valid =
    Object.keys(envelope).every((key) => key === '$root' || key === '$defs') &&
    Array.isArray($defs) &&
    $defs.every((def) => isBag(def) && isId(def.$id));
  return valid ? ($defs as Bag[]) : undefined;
}

/** Reads a definition that has not been met, as the type of one of the places that refer to it. */
function readDefinition(
  reader: Reader,
  linker: Linker,
  definition: Definition,
  unread: Map<string, Unread> | undefined,
): void {
  const { id, entry } = definition;
  if (definition.shape) return;
  if (entry) {
    const use = bestUse(definition, entry.$type);
    definition.entry = undefined;
    return void linker.link(use.shape).read(entry, reader.resume(use.place));
  }
  const found = unread?.get(id);
  if (!found) return;
  unread!.delete(id);
  const use = bestUse(definition, found.type);
  reader.resume(use.place);
  if (found.duplicate) reader.duplicate(id);
  else if (found.stub) linker.readStub?.(found.read(use.shape) as Bag, use.shape, reader);
  else linker.link(use.shape).read(found.read(use.shape), reader);
}

/** The use that decides what a definition is read as. */
function bestUse({ uses }: Definition, type: unknown): Use {
  const rank = (use: Use): number => definitionRank(use.shape, type);
  return uses!.reduce((best, each) => (rank(each) < rank(best) ? each : best));
}

/** Finds every object with an id, which includes those in fields that were ignored. */
function eachDefinition(
  work: unknown[],
  verbatim: Iterable<unknown> | undefined,
  found: (wire: Bag) => void,
): void {
  const met = new Set(verbatim);
  for (const wire of work) {
    if (!isObject(wire) || met.has(wire)) continue;
    met.add(wire);
    if (isId((wire as Bag).$id)) found(wire as Bag);
    for (const child of Array.isArray(wire) ? wire : Object.values(wire))
      if (isObject(child)) work.push(child);
  }
}

function refuseBadIds(reader: Reader, defs: readonly Bag[]): void {
  for (const { id, shape, uses } of reader.used) {
    if (shape) continue;
    const reason = `Nothing that can be shared has the id ${quote(id)}`;
    reader.resume(uses![0].place).fail('dangling_reference', reason);
  }
  for (const def of defs) {
    const wire = reader.definitions?.[def.$id as string]?.wire;
    if (wire && wire !== def) reader.resume(ROOT).duplicate(def.$id);
  }
}
