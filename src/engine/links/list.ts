import { isBag } from '../../shapes/keys.js';
import type { Bag, ListShape } from '../../shapes/shape.js';
import type { Link, Linker, Read, Write } from '../link.js';
import type { Place } from '../place.js';
import type { Reader } from '../reader.js';
import { FAILED, type Walk } from '../walk.js';
import type { Emitter, Writer } from '../writer.js';

type Collection = unknown[] | Set<unknown> | Map<unknown, unknown>;

/** Links an array, a tuple, a Set, a Map, or one of a Map's entries. */
export function linkList(shape: ListShape, linker: Linker): Link {
  const links = shape.items.map((item) => linker.link(item));
  const emitter = listEmitter(shape, links);
  const write: Write =
    shape.collection === 'entry'
      ? (value, writer) => writer.inPlace(value, emitter)
      : (value, writer, tag) => writer.visit(value, emitter, tag);
  return { write, read: listReader(shape, links), emitter };
}

const ZEROS = [0, 0, 0, 0, 0, 0, 0, 0];

/** An array to copy another into. A short one gets its size at once: growing makes room for 17. */
function roomFor(source: unknown): unknown[] {
  return ZEROS.slice(0, Array.isArray(source) ? source.length : 0);
}

/** Refuses a tuple or an entry. */
export function wrongLength({ items }: ListShape, got: unknown[], walk: Walk): unknown {
  return walk.fail('invalid_value', `Expected ${items.length} items, got ${got.length}`);
}

function listEmitter(shape: ListShape, links: Link[]): Emitter {
  const { collection, name } = shape;
  const positional = collection === 'tuple' || collection === 'entry';
  const first = shape.items[0];
  const keyShape = collection === 'map' ? (first as ListShape).items[0] : first;

  function fill(value: Collection, wire: unknown[] | Bag, writer: Writer): void {
    const items = name ? [...value] : (value as unknown[]);
    const written = Array.isArray(wire) ? wire : (wire.$values as unknown[]);
    if (name) writer.sort?.(items, keyShape, collection === 'map');
    writer.size += items.length;
    let place: Place | undefined;
    for (let i = 0; i < items.length; i++) {
      try {
        written[i] = links[positional ? i : 0].write(items[i], writer);
      } catch (error) {
        writer.caught(error);
      }
      if (writer.loose !== undefined) {
        place = writer.adopt(place, i);
        if (writer.halted) break;
      }
    }
    // A getter may have shortened the array meanwhile.
    if (written.length > items.length) written.length = items.length;
    writer.loose = place;
  }

  return {
    shape,
    blank: (tag, value) =>
      tag && name ? { $id: undefined, $type: name, $values: [] } : roomFor(value),
    fill,
  };
}

function listReader(shape: ListShape, links: Link[]): Read {
  const { collection, name } = shape;
  const positional = collection === 'tuple' || collection === 'entry';

  /** Makes a Set or a Map of its items, or of those that are held under `place` once they exist. */
  function collect(
    items: unknown[],
    reader: Reader,
    place: Place | undefined,
    mark: number,
  ): unknown {
    const target = collection === 'set' ? new Set() : new Map();
    const fill = (): unknown => {
      for (let i = 0; i < items.length; i++) {
        if (target instanceof Set) target.add(items[i]);
        else target.set(...(items[i] as [unknown, unknown]));
        if (target.size > i || shape.merges) continue;
        const { loose } = reader;
        reader.loose = undefined;
        reader.fail(
          'duplicate_entry',
          `Expected each ${name === 'Set' ? 'member' : 'key'} of a ${name} once`,
        );
        reader.loose = reader.adopt(loose, i);
        return FAILED;
      }
      return target;
    };
    return place ? reader.close(place, target, fill, mark, shape) : fill();
  }

  function readItems(wire: unknown[], reader: Reader): unknown {
    if (positional && wire.length !== links.length) return wrongLength(shape, wire, reader);
    if (reader.depth >= reader.ceiling) return reader.postpone(wire, readItems);
    const mark = reader.mark();
    const items = roomFor(wire);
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
    if (name) return collect(items, reader, place, mark);
    return place === undefined ? items : reader.close(place, items, undefined, mark, shape);
  }

  const readValues = (wire: Bag, reader: Reader): unknown =>
    readItems(wire.$values as unknown[], reader);

  return (wire, reader) => {
    if (Array.isArray(wire)) return readItems(wire, reader);
    if (!isBag(wire) || collection === 'entry' || !Array.isArray(wire.$values))
      return reader.mismatch(name ?? 'array', wire);
    return reader.stray(wire, '$values') ?? reader.define(wire, shape, readValues);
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
