import { isObject } from '../shapes/keys.js';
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
  const { doubtful, postponed } = reader;
  const file = (wire: Bag): void =>
    addOrphan(orphans, wire.$id as string, { type: wire.$type, read: () => wire });

  function drain(): void {
    for (let next = 0; !reader.halted && (postponed.length || next < doubtful.length);) {
      if (postponed.length) postponed.pop()!();
      else readOrphan(reader, doubtful[next++], orphans);
    }
  }

  defs.forEach(file);
  drain();
  if (doubtful.some((entry) => !entry.shape)) {
    const work = [document, ...defs.flatMap((def) => Object.values(def))];
    const met = new Set([...defs, ...(reader.foreign ?? [])]);
    for (const wire of work) {
      if (!isObject(wire) || met.has(wire)) continue;
      met.add(wire);
      if (typeof (wire as Bag).$id === 'string') file(wire as Bag);
      for (const child of Object.values(wire)) work.push(child);
    }
    drain();
  }
  // A definition inside a value that was refused has not been met either, so one issue is enough.
  if (reader.failed) return;
  for (const { id, shape, uses } of doubtful) {
    if (shape) continue;
    reader.resume(uses![0].place, () =>
      reader.fail('dangling_reference', `Nothing that can be shared has the id ${quote(id)}`),
    );
  }
  for (const def of defs) {
    const wire = reader.entries.get(def.$id as string)?.wire;
    if (wire && wire !== def) reader.duplicate(def.$id);
  }
}

function readOrphan(reader: Reader, entry: Entry, orphans: Map<string, Orphan>): void {
  const { id } = entry;
  const orphan = orphans.get(id);
  if (entry.shape || !orphan) return;
  orphans.delete(id);
  const { shape, place } = reader.definer(entry, orphan.type);
  reader.resume(place, () =>
    orphan.duplicate
      ? reader.duplicate(id)
      : reader.linker.link(shape).read(orphan.read(shape), reader),
  );
}
