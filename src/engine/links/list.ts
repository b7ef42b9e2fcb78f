import { collects, isSetLike } from '../../shapes/collections.js';
import { isBag } from '../../shapes/keys.js';
import { isExactly } from '../../shapes/prototypes.js';
import type { Bag, ListShape } from '../../shapes/shape.js';
import type { Link, Linker, Read } from '../link.js';
import type { Step } from '../read/deferred.js';
import type { Reader } from '../read/reader.js';
import { Missing, type Walk } from '../walk.js';
import type { Emitter, Write, Writer } from '../write/writer.js';
import { readOtherClass, subclassOf, writeOtherClass } from './classes.js';

type Collection = unknown[] | Set<unknown> | Map<unknown, unknown>;

/** Links an array, a tuple, a Set, a Map, or one of a Map's entries. */
export function linkList(shape: ListShape, linker: Linker): Link {
  const links = shape.items.map((item) => linker.link(item));
  return { write: listWriter(shape, linker, links), read: listReader(shape, linker, links) };
}

const ZEROS = [0, 0, 0, 0, 0, 0, 0, 0];

/** An array to copy another into. A short one gets its size at once: growing makes room for 17. */
function roomFor(source: unknown): unknown[] {
  return ZEROS.slice(0, Array.isArray(source) ? source.length : 0);
}

function wrongLength({ items }: ListShape, got: unknown[], walk: Walk): Missing {
  return walk.fail('invalid_value', `Expected ${items.length} items, got ${got.length}`);
}

function listWriter(shape: ListShape, linker: Linker, links: Link[]): Write {
  const { collection, name, class: type } = shape;
  const positional = collection === 'tuple' || collection === 'entry';
  const first = shape.items[0];
  const keyShape = collection === 'map' ? (first as ListShape).items[0] : first;

  function fill(value: Collection, wire: unknown[] | Bag, writer: Writer): void {
    const items: unknown[] = Array.isArray(value) ? value : [...value];
    const written = Array.isArray(wire) ? wire : (wire.$values as unknown[]);
    if (name) writer.sort?.(items, keyShape, collection === 'map');
    // Not every collection that stands for a Set keeps its members apart.
    if (name === 'Set' && !isSetLike(value) && new Set(items).size < items.length)
      writer.fail('duplicate_entry', 'Expected each member of a Set once');
    writer.size += items.length;
    for (let i = 0; i < items.length && !writer.halted; i++) {
      writer.at(i);
      try {
        const item = items[i];
        if (item === undefined && !(i in items)) {
          writer.fail(
            'invalid_value',
            'Expected an item, got a hole',
            'k.any keeps sparse arrays.',
          );
          break;
        }
        written[i] = links[positional ? i : 0].write(item, writer);
      } catch (error) {
        writer.caught(error);
      }
    }
    // A getter may have shortened the array meanwhile.
    if (written.length > items.length) written.length = items.length;
  }

  const emitter: Emitter = {
    shape,
    blank: (tag, value) =>
      tag && name ? { $id: undefined, $type: name, $values: [] } : roomFor(value),
    fill,
  };
  if (collection === 'entry') return (value, writer) => writer.inPlace(value, emitter);
  return (value, writer, tag) => {
    if (!(type ? isExactly(value, type.prototype) : isArray(value))) {
      const taken = collects(collection, value) && (!positional || Array.isArray(value));
      if (!taken || subclassOf(value, shape, linker.schema))
        return writeOtherClass(value, shape, linker, writer);
    }
    if (positional && (value as unknown[]).length !== links.length)
      return wrongLength(shape, value as unknown[], writer);
    return writer.visit(value, emitter, tag);
  };
}

/** Where only arrays come by, the host knows their prototype from reading their length. */
function isArray(value: unknown): boolean {
  return (
    (Array.isArray(value) &&
      value.length >= 0 &&
      Object.getPrototypeOf(value) === Array.prototype) ||
    isExactly(value, Array.prototype)
  );
}

function listReader(shape: ListShape, linker: Linker, links: Link[]): Read {
  const { collection, name } = shape;
  const positional = collection === 'tuple' || collection === 'entry';

  // An entry is unpacked into its Map, so it cannot be handed out first and filled afterwards.
  const empty = (): Collection | undefined =>
    collection === 'entry' ? undefined : name === 'Set' ? new Set() : name ? new Map() : [];

  function collect(items: unknown[], walk: Walk, early?: Collection): unknown {
    const target = early ?? (name ? empty() : undefined);
    if (!target) return items;
    for (let i = 0; i < items.length; i++) {
      if (Array.isArray(target)) target.push(items[i]);
      else {
        if (target instanceof Set) target.add(items[i]);
        else target.set(...(items[i] as [unknown, unknown]));
        if (target.size > i || shape.merges) continue;
        const reason = `Expected each ${name === 'Set' ? 'member' : 'key'} of a ${name} once`;
        return walk.failAt(i, 'duplicate_entry', reason);
      }
    }
    return target;
  }
  const step: Step = { kind: 'fill', run: collect, empty };

  function readItems(wire: unknown[], reader: Reader): unknown {
    if (positional && wire.length !== links.length) return wrongLength(shape, wire, reader);
    if (reader.depth >= reader.ceiling) return reader.postpone(wire, readItems);
    const mark = reader.log.length;
    const items = reader.source.fresh ? wire.slice() : roomFor(wire);
    let late: Missing | undefined;
    const depth = reader.descend();
    for (let i = 0; i < wire.length; i++) {
      reader.at(i);
      const item = (items[i] = links[positional ? i : 0].read(wire[i], reader));
      if (item instanceof Missing) {
        late = reader.wait(late, item, items, i, setItem);
        if (reader.halted) break;
      }
    }
    reader.depth = depth;
    if (late !== undefined) return reader.defer(late, mark, step, items);
    return name ? collect(items, reader) : items;
  }

  const readValues = (wire: Bag, reader: Reader): unknown =>
    readItems(wire.$values as unknown[], reader);

  return (wire, reader) => {
    if (Array.isArray(wire)) return readItems(wire, reader);
    if (!isBag(wire) || collection === 'entry') return reader.mismatch(name ?? 'array', wire);
    // `fromWire` may be given the collection itself.
    if (collects(collection, wire)) return readItems([...(wire as unknown as Collection)], reader);
    if (wire.$ref !== undefined) return reader.reference(wire, shape);
    if (wire.$type !== undefined && wire.$type !== (name ?? 'Array'))
      return readOtherClass(wire, shape, linker, reader);
    if (!Array.isArray(wire.$values)) return reader.mismatch(name ?? 'array', wire);
    return reader.stray(wire, '$values') ?? reader.define(wire, shape, readValues);
  };
}

function setItem(items: unknown[], value: unknown, index: number): void {
  items[index] = value;
}
