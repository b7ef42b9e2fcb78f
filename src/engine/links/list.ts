import { isBag } from '../../shapes/keys.js';
import type { Bag, ListShape } from '../../shapes/shape.js';
import type { Link, Linker, Read, Write } from '../link.js';
import type { Place } from '../place.js';
import type { Reader } from '../reader.js';
import type { Emitter, Writer } from '../writer.js';
import { strayKey } from './refusals.js';

type Collection = unknown[] | Set<unknown> | Map<unknown, unknown>;

/** Links an array, a tuple, a Set, a Map, or one of a Map's entries. */
export function linkList(shape: ListShape, linker: Linker): Link {
  const links = shape.items.map((item) => linker.link(item));
  return { write: listWriter(shape, links), read: listReader(shape, links) };
}

function wrongLength({ items }: ListShape, length: number): ['invalid_value', string] {
  return ['invalid_value', `Expected ${items.length} items, got ${length}`];
}

function listWriter(shape: ListShape, links: Link[]): Write {
  const { collection, name } = shape;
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

  const emitter: Emitter = {
    shape,
    blank: (tag) => (tag && name ? { $id: undefined, $type: name, $values: [] } : []),
    fill,
  };
  if (collection === 'entry') return (value, writer) => writer.inPlace(value, emitter);
  return (value, writer, tag) => writer.visit(value, emitter, tag);
}

function listReader(shape: ListShape, links: Link[]): Read {
  const { collection, name } = shape;
  const positional = collection === 'tuple' || collection === 'entry';

  function collect(
    target: Set<unknown> | Map<unknown, unknown>,
    items: unknown[],
    reader: Reader,
  ): unknown {
    for (let i = 0; i < items.length; i++) {
      if (target instanceof Set) target.add(items[i]);
      else target.set(...(items[i] as [unknown, unknown]));
      if (target.size <= i && !shape.merges) {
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
    const mark = reader.mark();
    // A copy has the right size, where a short array that grows has room for 17.
    const items = wire.length < 100 ? [...wire] : [];
    let place: Place | undefined;
    reader.depth++;
    for (let i = 0; i < wire.length; i++) {
      items[i] = links[positional ? i : 0].read(wire[i], reader);
      if (reader.loose !== undefined) {
        place = holdItem(reader, place, items, i);
        if (reader.halted) break;
      }
    }
    reader.depth--;
    if (name) return readCollection(items, reader, place, mark);
    return place === undefined ? items : reader.close(place, items, undefined, mark, shape);
  }

  function readCollection(
    items: unknown[],
    reader: Reader,
    place: Place | undefined,
    mark: number,
  ): unknown {
    const target = collection === 'set' ? new Set() : new Map();
    const fill = (): unknown => collect(target, items, reader);
    return place ? reader.close(place, target, fill, mark, shape) : fill();
  }

  const readValues = (wire: Bag, reader: Reader): unknown =>
    readItems(wire.$values as unknown[], reader);

  return (wire, reader) => {
    if (Array.isArray(wire)) return readItems(wire, reader);
    if (!isBag(wire) || collection === 'entry' || !Array.isArray(wire.$values))
      return reader.mismatch(name ?? 'array', wire);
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
