import { clip, kindOf, SchemaError } from '../../../errors.js';
import { keySlotOf, label } from '../../../shapes/inspect.js';
import type { Bag, ConvertShape, Relation, StructShape } from '../../../shapes/shape.js';
import type { Linker } from '../../link.js';
import { getSlot, storer } from '../../links/struct/slots.js';
import { Definition } from '../../read/deferred.js';
import type { Reader } from '../../read/reader.js';
import { lookUp } from '../lookups.js';
import { type Original, recordsOf } from './records.js';

/** Gives the object that a bare key stands for, or what stands in for it until that is known. */
export type Mention = (id: string, key: unknown, reader: Reader) => unknown;

/** Of each document: the one stub for each type and key. */
const stubs = new WeakMap<Reader, Map<StructShape, Map<string, unknown>>>();

/** A key is the document's record; else the lookup's answer; else a stub; else an issue. */
export function mentioning(relation: Relation, linker: Linker): Mention {
  const { schema } = linker;
  const { origin: target, lookup, missing, keyOnly } = relation;
  // Neither a record elsewhere in the input nor a stub may pass for one that the lookup has found.
  const lookupOnly = keyOnly && lookup !== undefined;
  const makesStubs = !!missing && !lookupOnly && !target.abstract;
  const waiting = new WeakMap<Reader, Map<string, Definition>>();
  const finder = lookup === undefined ? undefined : finderOf(relation);

  function inDocument(id: string, reader: Reader): Original[] {
    const records = recordsOf(reader);
    const exact = records.find(target, id);
    if (exact) return [exact];
    return [...records.byShape.keys()]
      .filter((shape) => shape.class && schema.subtype(target, shape.name) === shape)
      .flatMap((shape) => records.find(shape, id) ?? []);
  }

  function resolve(id: string, key: unknown, reader: Reader): unknown {
    const [found, rival] = lookupOnly ? [] : inDocument(id, reader);
    const record = `${label(target)} with the key ${clip(id)}`;
    if (rival) return reader.fail('duplicate_id', `Expected one ${record}, got several`);
    if (found) return reader.use(found.definition, found.shape);

    const stub = makesStubs ? () => stubOf(target, id, key, reader) : undefined;
    // A client has the server's codecs, but not its database.
    const offline = (reader.options.context as Bag | undefined)?.[lookup!] === undefined;
    if (finder && offline && !stub) {
      const fix = lookupOnly ? '' : `. To read it without one, give the relation missing: 'stub'.`;
      throw new SchemaError(`A key of ${label(target)} needs the function context.${lookup}${fix}`);
    }
    if (finder && !offline) return lookUp({ shape: finder, key, otherwise: stub }, reader, linker);
    const fix = `Expand it, or give the relation a lookup or missing: 'stub'.`;
    return stub ? stub() : reader.fail('not_found', `The document has no ${record}`, fix);
  }

  return (id, key, reader) => {
    const known = !lookupOnly && recordsOf(reader).find(target, id);
    if (known) return reader.use(known.definition, target);
    const standIns = waiting.get(reader) ?? new Map<string, Definition>();
    if (!standIns.size) {
      waiting.set(reader, standIns);
      reader.joins.push(() => {
        for (const [each, standIn] of standIns) {
          const read = (): unknown => resolve(each, standIn.input, reader);
          if (!reader.halted) reader.resume(standIn).resolve(standIn, undefined, read);
        }
      });
    }
    let standIn = standIns.get(id);
    if (!standIn) {
      standIns.set(id, (standIn = new Definition(reader.here())));
      standIn.input = key;
    }
    reader.log.addReference(standIn);
    return standIn;
  };
}

/** The relation as a reference by key, which is what lookups know. */
function finderOf({ origin: target, key, lookup }: Relation): ConvertShape {
  const slot = keySlotOf(target)!;
  const to = (record: unknown): unknown => {
    if (target.class && !(record instanceof target.class) && !target.is?.(record))
      throw new TypeError(`Expected ${label(target)}, got ${kindOf(record)}`);
    return getSlot(record as object, slot, target);
  };
  return { kind: 'convert', base: key, identity: false, lookup, to, from: (same) => same };
}

/** An instance that has only its key. Neither a factory nor a hook runs for it. */
export function newStub(shape: StructShape, key: unknown): object {
  const prototype = (shape.class ?? Object).prototype as object;
  const stub = shape.allocate?.() ?? (Object.create(prototype) as object);
  storer(keySlotOf(shape)!, shape, false)(stub, key);
  return stub;
}

function stubOf(shape: StructShape, id: string, key: unknown, reader: Reader): unknown {
  const byShape = stubs.get(reader) ?? new Map<StructShape, Map<string, unknown>>();
  const made = byShape.get(shape) ?? new Map<string, unknown>();
  stubs.set(reader, byShape.set(shape, made));
  if (made.has(id)) return made.get(id);
  try {
    return made.set(id, newStub(shape, key)).get(id);
  } catch (error) {
    return reader.caught(error);
  }
}
