import { isBag } from '../shapes/keys.js';
import type { Bag, Shape } from '../shapes/shape.js';
import { quote } from '../errors.js';
import type { Entry } from './entry.js';
import type { Reader } from './reader.js';

/** A definition that no declared field leads to, so that only a reference can tell its type. */
export interface Orphan {
  readonly type: unknown;
  readonly read: (shape: Shape) => unknown;
  duplicate?: boolean;
}

/** Files an orphan under its id. */
export function addOrphan(orphans: Map<string, Orphan>, id: string, orphan: Orphan): void {
  if (orphans.has(id)) orphans.get(id)!.duplicate = true;
  else orphans.set(id, orphan);
}

/**
 * Reads the definition of every id that is referred to and has not been met: those in `$defs` and
 * those that a format deferred first, then any in the fields of `document` that were ignored.
 */
export function readOrphans(
  reader: Reader,
  document: unknown,
  defs: readonly Bag[],
  orphans: Map<string, Orphan>,
): void {
  if (!reader.doubtful.length && !reader.postponed.length && !defs.length) return;
  for (const def of defs)
    addOrphan(orphans, def.$id as string, { type: def.$type, read: () => def });
  const missing: Entry[] = [];
  let next = 0;
  const drain = (): void => {
    while (!reader.halted) {
      const postponed = reader.postponed.pop();
      if (postponed) {
        postponed();
        continue;
      }
      if (next === reader.doubtful.length) return;
      const entry = reader.doubtful[next++];
      if (entry.shape) continue;
      const orphan = orphans.get(entry.id);
      if (orphan) readOrphan(reader, entry, orphan);
      else missing.push(entry);
    }
  };
  drain();

  let searched = false;
  for (const entry of missing) {
    if (entry.shape || reader.halted) continue;
    if (!searched) search(document, new Set([...defs, ...(reader.foreign ?? [])]), defs, orphans);
    searched = true;
    const orphan = orphans.get(entry.id);
    if (orphan) readOrphan(reader, entry, orphan);
    drain();
  }
  // A definition inside a value that was refused has not been met either, so one issue is enough.
  if (reader.failed) return;
  for (const { id, shape, uses } of missing) {
    if (shape) continue;
    const reason = `Nothing has the id ${quote(id)} that is referred to`;
    reader.resume(uses![0].place, () => reader.fail('dangling_reference', reason));
  }
  for (const def of defs) {
    const { wire } = reader.entries.get(def.$id as string) ?? {};
    if (wire && wire !== def) {
      reader.resume(reader.here(), () => reader.duplicate(def.$id));
    }
  }
}

function readOrphan(reader: Reader, entry: Entry, orphan: Orphan): void {
  const { shape, place } = reader.definer(entry, orphan.type);
  reader.resume(place, () => {
    if (orphan.duplicate) return reader.duplicate(entry.id);
    const failed = reader.failed;
    reader.linker.link(shape).read(orphan.read(shape), reader);
    if (!entry.shape && failed === reader.failed) {
      reader.fail(
        'reference_mismatch',
        `The id ${quote(entry.id)} is on nothing that can be shared`,
      );
    }
  });
}

/** Files everything in a document that has an `$id`. */
function search(
  document: unknown,
  skip: Set<unknown>,
  defs: readonly Bag[],
  orphans: Map<string, Orphan>,
): void {
  const work = [document, ...defs.flatMap((def) => Object.values(def))];
  while (work.length) {
    const wire = work.pop();
    if (typeof wire !== 'object' || wire === null || skip.has(wire)) continue;
    skip.add(wire);
    if (isBag(wire) && typeof wire.$id === 'string') {
      addOrphan(orphans, wire.$id, { type: wire.$type, read: () => wire });
    }
    for (const child of Object.values(wire)) if (typeof child === 'object') work.push(child);
  }
}
