import type { Bag, StructShape } from '../../../shapes/shape.js';
import type { Linker } from '../../link.js';
import type { Writer } from '../../write/writer.js';
import { sparingMembers } from '../entries/members.js';
import { type Admit, entriesReader, type Fill, SKIPPED } from '../entries/read.js';
import { entriesWriter, type WriteEntries } from '../entries/write.js';
import { keysOf } from './slots.js';

/** What a record or a dictionary does to keys that have a type. */
export interface KeyLink {
  /** The entries as a plain object, whose keys are those of the wire. */
  spell(value: object, writer: Writer): Bag;
  readonly admit: Admit;
}

/** Writes the keys that no field of a declared type has, if they are data. */
export function otherKeysWriter(shape: StructShape, linker: Linker): WriteEntries | undefined {
  if (!shape.rest) return undefined;
  const keys = keyLinkOf(shape, linker);
  const writeEntries = entriesWriter(shape, linker.link(shape.rest), knownKeys(shape, linker));
  if (!keys) return writeEntries;
  return (value, wire, writer) => writeEntries(keys.spell(value, writer), wire, writer);
}

/** Reads the keys that no field of a declared type has, unless it ignores them. */
export function otherKeysReader(shape: StructShape, linker: Linker): Fill | undefined {
  const { rest } = shape;
  if (!rest && (shape.unknownKeys !== 'refuse' || shape.inline)) return undefined;
  const admit = keyLinkOf(shape, linker)?.admit ?? besideFields(shape);
  return entriesReader(shape, (rest && linker.link(rest))!, knownKeys(shape, linker), admit);
}

function keyLinkOf(shape: StructShape, linker: Linker): KeyLink | undefined {
  return shape.linkKeys?.(shape as never, linker as never) as KeyLink | undefined;
}

function knownKeys(shape: StructShape, linker: Linker): Set<string> {
  return new Set(linker.slotsOf(shape).flatMap(keysOf));
}

/** A field that the view hides, or that has another key, does not come in as an entry. */
function besideFields(shape: StructShape): Admit | undefined {
  const { declared, rest } = shape;
  const otherwise = sparingMembers(shape);
  if (rest && !declared.size) return otherwise;
  return (name, target, reader) => {
    if (rest && !declared.has(name)) return otherwise?.(name, target, reader) ?? name;
    if (shape.unknownKeys !== 'refuse') return SKIPPED;
    return reader.fail('unknown_key', 'Unknown key', `unknownKeys: 'ignore' would skip it.`);
  };
}
