import { innermost, label } from '../../shapes/inspect.js';
import { isBag } from '../../shapes/keys.js';
import { isExactly } from '../../shapes/prototypes.js';
import type { Bag, ListShape } from '../../shapes/shape.js';
import type { Link, Linker, Read, Write } from '../link.js';
import { Pending } from '../pending.js';
import type { Place } from '../place.js';
import type { Reader } from '../reader.js';
import type { Emitter, Writer } from '../writer.js';
import { readOtherClass, strayKey, writeOtherClass } from './classes.js';

type Collection = unknown[] | Set<unknown> | Map<unknown, unknown>;

/** Links an array, a tuple, a Set, a Map, or one of a Map's entries. */
export function linkList(shape: ListShape, linker: Linker): Link {
  const links = shape.items.map((item) => linker.link(item));
  return { write: listWriter(shape, linker, links), read: listReader(shape, links) };
}

function wrongLength({ items }: ListShape, length: number): ['invalid_value', string] {
  return ['invalid_value', `Expected ${items.length} items, got ${length}`];
}

function listWriter(shape: ListShape, linker: Linker, links: Link[]): Write {
  const { collection, name } = shape;
  const prototype: unknown = (shape.class ?? Array).prototype;
  const positional = collection === 'tuple' || collection === 'entry';
  const first = shape.items[0];
  const keyShape = collection === 'map' ? (first as ListShape).items[0] : first;

  function fill(value: Collection, wire: unknown[] | Bag, writer: Writer): void {
    const items = name ? [...value] : (value as unknown[]);
    const written = Array.isArray(wire) ? wire : (wire.$values as unknown[]);
    if (name) writer.sort?.(items, keyShape, collection === 'map');
    if (positional && items.length !== links.length)
      return void writer.fail(...wrongLength(shape, items.length));
    writer.size += items.length;
    let place: Place | undefined;
    for (let i = 0; i < items.length; i++) {
      const item = items[i];
      if (item === undefined && !(i in items)) {
        writer.fail('invalid_value', 'Expected an item, got a hole', 'k.any keeps sparse arrays.');
      } else written.push(links[positional ? i : 0].write(item, writer));
      if (writer.loose !== undefined) {
        place = writer.adopt(place, i);
        if (writer.halted) break;
      }
    }
    writer.loose = place;
  }

  // Where only arrays come by, the host knows their prototype from reading their length.
  const isOwn = (value: unknown): boolean =>
    (!name &&
      Array.isArray(value) &&
      value.length >= 0 &&
      Object.getPrototypeOf(value) === Array.prototype) ||
    isExactly(value, prototype);

  const emitter: Emitter = {
    shape,
    blank: (tag) => (tag && name ? { $id: undefined, $type: name, $values: [] } : []),
    fill,
  };
  if (collection === 'entry') return (value, writer) => writer.inPlace(value, emitter);
  return (value, writer, tag) =>
    tag === false || isOwn(value)
      ? writer.visit(value, emitter, tag)
      : writeOtherClass(value, shape, linker, writer);
}

function listReader(shape: ListShape, links: Link[]): Read {
  const { collection, name } = shape;
  const positional = collection === 'tuple' || collection === 'entry';

  // Several unknown members of an enum all read as its fallback.
  const item = innermost(shape.items[0] ?? shape);
  const merges = item.kind === 'enum' && item.fallback !== undefined;

  function allocate(): Collection {
    return collection === 'set' ? new Set() : collection === 'map' ? new Map() : [];
  }

  function collect(target: Collection, items: unknown[], reader: Reader): unknown {
    if (Array.isArray(target)) {
      for (const item of items) target.push(item);
      return target;
    }
    for (let i = 0; i < items.length; i++) {
      if (target instanceof Set) target.add(items[i]);
      else target.set(...(items[i] as [unknown, unknown]));
      if (target.size <= i && !merges) {
        const place = reader.loose;
        reader.loose = undefined;
        const failed = reader.fail(
          'duplicate_entry',
          `Expected each ${name === 'Set' ? 'member' : 'key'} of a ${name} once`,
        );
        reader.loose = reader.adopt(place, i);
        return failed;
      }
    }
    return target;
  }

  function readItems(wire: unknown[], reader: Reader): unknown {
    if (positional && wire.length !== links.length)
      return reader.fail(...wrongLength(shape, wire.length));
    if (reader.depth >= reader.ceiling) return reader.postpone(wire, readItems);
    const mark = reader.trail.length;
    const items: unknown[] = [];
    let place: Place | undefined;
    reader.depth++;
    for (let i = 0; i < wire.length; i++) {
      const item = links[positional ? i : 0].read(wire[i], reader);
      items.push(item);
      if (reader.loose !== undefined) {
        place = holdItem(reader, place, items, i);
        if (reader.halted) break;
      }
    }
    reader.depth--;
    if (place === undefined) return name ? collect(allocate(), items, reader) : items;
    return finishLater(reader, place, mark, items);
  }

  function finishLater(reader: Reader, place: Place, mark: number, items: unknown[]): unknown {
    const target = allocate();
    const result = reader.close(place, mark, () => collect(target, items, reader));
    // An entry is unpacked into its Map, so it cannot be filled afterwards.
    if (result instanceof Pending && collection !== 'entry') result.early = target;
    return result;
  }

  const readValues = (wire: Bag, reader: Reader): unknown =>
    readItems(wire.$values as unknown[], reader);

  return (wire, reader) => {
    if (Array.isArray(wire)) return readItems(wire, reader);
    if (!isBag(wire) || collection === 'entry') return reader.mismatch(label(shape), wire);
    if (wire.$ref !== undefined) return reader.reference(wire, shape);
    if (wire.$type !== undefined && wire.$type !== (name ?? 'Array'))
      return readOtherClass(wire, shape, reader);
    if (!Array.isArray(wire.$values)) return reader.mismatch(label(shape), wire);
    return (
      strayKey(wire, '$values', reader) ??
      (wire.$id === undefined ? readValues(wire, reader) : reader.define(wire, shape, readValues))
    );
  };
}

function holdItem(
  reader: Reader,
  place: Place | undefined,
  items: unknown[],
  index: number,
): Place {
  return reader.hold(place, index, items[index], (value) => (items[index] = value));
}
