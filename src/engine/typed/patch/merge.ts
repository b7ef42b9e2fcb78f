import { admits, isScalar, label, unchecked } from '../../../shapes/inspect.js';
import { getOwn, isBag, isObject, setOwn } from '../../../shapes/keys.js';
import { isPlain } from '../../../shapes/prototypes.js';
import { ANY, select } from '../../../shapes/select.js';
import type { Bag, ListShape, Shape, StructShape, UnionShape } from '../../../shapes/shape.js';
import type { Linker } from '../../link.js';
import { subclassOf, verifyBuilt } from '../../links/classes.js';
import { otherKeysReader } from '../../links/struct/other-keys.js';
import { closureReadLoop, fieldReaders } from '../../links/struct/read-fields.js';
import { getSlot } from '../../links/struct/slots.js';
import type { Reader } from '../../read/reader.js';
import { FAILED, Missing } from '../../walk.js';
import { TreeWriter } from '../../write/tree-writer.js';
import { REMOVED } from './change.js';
import { mergedCopy, mergedMap } from './merged-copy.js';
import { changesTo, refuseOtherVersion, scopeOf } from './partial.js';

type Entries = Map<unknown, unknown>;

/** Leaves the values of a struct's other keys as they were sent. */
const UNREAD: Shape = { kind: 'json', link: () => ({ read: (wire: unknown) => [wire] }) };

/**
 * Reads a JSON Merge Patch, of RFC 7396. A nested object becomes a merged copy, so that nothing which
 * exists is touched until the target's own properties are assigned.
 */
export class Merger {
  constructor(
    readonly linker: Linker,
    readonly reader: Reader,
  ) {}

  /** Reads what each key of a patch makes of the open object. It returns what `Reader.wait` does. */
  stage(wire: Bag, current: object, whole: StructShape, staged: object): Missing | undefined {
    const { linker, reader } = this;
    const shape = changesTo(whole);
    const fields = fieldReaders(shape, linker, true).map((field) => {
      const slot = whole.slots.find(({ property }) => property === field.slot.property)!;
      const read = (item: unknown): unknown => {
        if (item === null && slot.default) return slot.default();
        if (item === null && admits(slot.shape, undefined)) return REMOVED;
        return this.#value(item, () => getSlot(current, slot, whole), slot.shape);
      };
      return { ...field, link: { read } };
    });
    const late = closureReadLoop(fields, Object).fill(wire, staged, reader);
    const sent = whole.dictionary ? new Map<unknown, [unknown]>() : (Object.create(null) as Bag);
    const others = otherKeysReader({ ...shape, rest: shape.rest && UNREAD }, linker);
    if (others?.(wire, sent, reader) || late === FAILED) return FAILED;
    const entries = sent instanceof Map ? [...sent] : Object.entries(sent);
    const pairs = entries.map(([key, item]) => [key, (item as [unknown])[0]] as const);
    return this.#entries(pairs, current, [whole.key, whole.rest!], staged, late);
  }

  #entries(
    pairs: readonly (readonly [key: unknown, item: unknown])[],
    current: object,
    [keyShape, itemShape]: readonly [Shape | undefined, Shape],
    staged: object,
    late: Missing | undefined,
  ): Missing | undefined {
    const { reader } = this;
    const isMap = staged instanceof Map;
    const store = (target: object, value: unknown, key: unknown): unknown =>
      isMap ? (target as Entries).set(key, value) : setOwn(target, key as string, value);
    // A value object is made anew by each reading, so keys are compared as they are written.
    const spell = (key: unknown): string => JSON.stringify(this.#written(key, keyShape!));
    let existing: Map<string, unknown> | undefined;
    for (const [index, [sent, item]] of pairs.entries()) {
      reader.at(isObject(sent) ? index : String(sent));
      if (isObject(sent))
        existing ??= new Map([...(current as Entries).keys()].map((key) => [spell(key), key]));
      const key = isObject(sent) ? (existing!.get(spell(sent)) ?? sent) : sent;
      const old = (): unknown =>
        isMap ? (current as Entries).get(key) : getOwn(current, key as string);
      const value = item === null ? REMOVED : this.#value(item, old, itemShape);
      if (value instanceof Missing) late = reader.wait(late, value, staged, key, store);
      else store(staged, value, key);
    }
    return late;
  }

  /** What a place holds after a patch. Its present value is asked for only if that matters. */
  #value(wire: unknown, present: () => unknown, shape: Shape): unknown {
    const { linker, reader } = this;
    if (!isBag(wire) || !isPlain(wire)) return linker.link(shape).read(wire, reader);
    if (reader.room <= 0) return reader.exceed('maxDepth');
    const current = present();
    const merged =
      current === undefined || current === null ? undefined : this.#merged(wire, current, shape);
    return merged ? merged.value : linker.link(shape).read(this.#withoutNulls(wire, shape), reader);
  }

  /** Gives nothing where the patch replaces the value. */
  #merged(wire: Bag, current: unknown, shape: Shape): { value: unknown } | undefined {
    const { linker, reader } = this;
    if (shape.kind === 'json') {
      const patch = linker.link(shape).read(wire, reader);
      return { value: patch === FAILED ? patch : mergeJson(current, patch) };
    }
    const inner = 'base' in shape ? shape.base : undefined;
    if (!inner && (wire.$ref !== undefined || '$value' in wire)) return undefined;
    switch (shape.kind) {
      case 'optional':
        return this.#merged(wire, current, shape.base);
      case 'check': {
        const merged = this.#merged(wire, current, shape.base);
        if (merged) reader.checks.push({ place: reader.here(), ...merged, run: shape.assert });
        return merged;
      }
      case 'convert': {
        if (shape.lookup || isScalar(shape)) return undefined;
        const mark = reader.log.length;
        const base = this.#merged(wire, shape.to(current), shape.base);
        const build = (value: unknown): unknown => verifyBuilt(shape.from(value), shape, reader);
        return (
          base &&
          this.#finish(base.value === FAILED ? FAILED : undefined, mark, shape, base.value, build)
        );
      }
      case 'union':
        return shape.relation ? undefined : this.#member(wire, current, shape);
      case 'any': {
        const own = isObject(current) ? linker.schema.shapeOf(current) : undefined;
        const mergeable = own && (isPlain(current) || !own.builtIn);
        return mergeable
          ? this.#merged(wire, current, isPlain(current) ? linker.schema.object : own)
          : undefined;
      }
      case 'list':
        return shape.collection === 'map' ? this.#map(wire, current as Entries, shape) : undefined;
      case 'struct':
        return isObject(current) ? this.#struct(wire, current, shape) : undefined;
      default:
        return undefined;
    }
  }

  /** A patch that changes the discriminator is merged as data, since the result is of another type. */
  #member(wire: Bag, current: unknown, union: UnionShape): { value: unknown } | undefined {
    const member = union.byValue(current);
    const { discriminator: key } = union;
    if (!member || !key || getOwn(wire, key) === undefined || union.byWire(wire) === member)
      return member && this.#merged(wire, current, member);
    if (unchecked(member).kind !== 'struct') return undefined;
    const data = mergeJson(this.#written(current, member), wire, true);
    return { value: this.linker.link(union).read(this.#withoutNulls(data, union), this.reader) };
  }

  #struct(wire: Bag, current: object, declared: StructShape): { value: unknown } | undefined {
    const { reader } = this;
    const { schema } = this.linker;
    const subclass = subclassOf(current, declared, schema);
    const shape = subclass ? schema.subclassIn(declared, subclass) : declared;
    if (shape?.kind !== 'struct' || wire.$values !== undefined) return undefined;
    if (wire.$type !== undefined && schema.subtype(shape, wire.$type) !== shape) return undefined;
    if (refuseOtherVersion(wire, shape, reader)) return { value: FAILED };
    const staged = shape.dictionary ? new Map() : (Object.create(null) as Bag);
    const mark = reader.log.length;
    const depth = reader.descend();
    const late = this.stage(wire, current, shape, staged);
    reader.depth = depth;
    const merged = this.#finish(late, mark, shape, staged, () =>
      staged instanceof Map
        ? mergedMap(current as Entries, staged)
        : mergedCopy(current, staged, shape, reader),
    );
    const run = (value: unknown, context: unknown): unknown =>
      shape.afterDecode!(value, context, scopeOf(shape));
    if (shape.afterDecode) reader.hooks.push({ place: reader.here(), ...merged, run });
    return merged;
  }

  /** A dialect writes a Map as an object, and hands it over as pairs. */
  #map({ $values }: Bag, current: Entries, shape: ListShape): { value: unknown } | undefined {
    const { linker, reader } = this;
    if (!Array.isArray($values) || !$values.every(Array.isArray)) return undefined;
    const [keyShape, itemShape] = (shape.items[0] as ListShape).items;
    const mark = reader.log.length;
    const pairs = $values.map(
      ([key, item]) => [linker.link(keyShape).read(key, reader), item] as const,
    );
    if (pairs.some(([key]) => key === FAILED)) return { value: FAILED };
    if (reader.log.length > mark)
      return { value: reader.mismatch('keys that are written in place', $values) };
    const staged: Entries = new Map();
    const depth = reader.descend();
    const late = this.#entries(pairs, current, [keyShape, itemShape], staged, undefined);
    reader.depth = depth;
    return this.#finish(late, mark, shape, staged, () => mergedMap(current, staged));
  }

  /** Builds a value now, or once all that has been read since `mark` is finished. */
  #finish(
    late: Missing | undefined,
    mark: number,
    shape: Shape,
    input: unknown,
    run: (input: unknown) => unknown,
  ): { value: unknown } {
    const { reader } = this;
    if (late === FAILED || reader.log.length > mark)
      return {
        value: reader.defer(late, mark, { kind: 'factory', name: label(shape), run }, input),
      };
    try {
      return { value: run(input) };
    } catch (error) {
      return { value: reader.caught(error) };
    }
  }

  #written(value: unknown, shape: Shape): unknown {
    const writer = new TreeWriter(this.reader.limits, false);
    const wire = writer.root(value, this.linker.link(shape).write);
    writer.assertClean();
    return wire;
  }

  /** Merging into nothing leaves out each null, except where a field can have no other empty value. */
  #withoutNulls(wire: unknown, declared: Shape): unknown {
    if (!isBag(wire) || !isPlain(wire)) return wire;
    const shape = select(this.linker.schema, declared, wire);
    if (shape.kind === 'json') return mergeJson(undefined, wire);
    if (shape.kind !== 'struct' && (shape.kind !== 'any' || '$value' in wire)) return wire;
    const struct = shape.kind === 'struct' ? shape : undefined;
    const entries = Object.entries(wire).flatMap(([key, item]): [string, unknown][] => {
      const field = struct?.fields.find((each) => each.name === key || each.aliases.includes(key));
      const absent = !field || field.default || admits(field.shape, undefined);
      if (item === null && absent) return [];
      return [[key, this.#withoutNulls(item, field?.shape ?? struct?.rest ?? ANY)]];
    });
    return Object.fromEntries(entries);
  }
}

/** The RFC's own procedure, on plain data. With `keepNulls`, a type is left to say what each null means. */
function mergeJson(target: unknown, patch: unknown, keepNulls = false): unknown {
  if (!isBag(patch)) return patch;
  const result = new Map(isBag(target) ? Object.entries(target) : []);
  for (const [key, item] of Object.entries(patch)) {
    if (item === null && !keepNulls) result.delete(key);
    else result.set(key, mergeJson(result.get(key), item, keepNulls));
  }
  return Object.fromEntries(result);
}
