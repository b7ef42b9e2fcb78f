import { define, setOwn } from '../../shapes/keys.js';
import type { Bag, StructShape } from '../../shapes/shape.js';
import type { Link, Linker, Read } from '../link.js';
import type { Place } from '../place.js';
import type { Reader } from '../reader.js';
import type { Emitter } from '../writer.js';
import { entriesReader } from './entries-read.js';
import { entriesWriter } from './entries-write.js';
import { type Build, type Fill, filling } from './filling.js';
import { sparingMembers } from './members.js';

/** Links a built-in struct: its keys are data, after the few that it does not enumerate. */
export function linkObject(shape: StructShape, linker: Linker): Link {
  const { name, slots, allocate = () => ({}) } = shape;
  const writeEntries = entriesWriter(shape, linker);
  const readEntries = entriesReader(
    linker.link(shape.rest!),
    shape.declared,
    sparingMembers(shape),
    shape.class ? define : setOwn,
  );

  const emitter: Emitter = {
    shape,
    blank(tag) {
      // An empty literal has room for a few keys, and one with a key has room for just that.
      const wire: Bag = {};
      wire.$id = undefined;
      if (tag) wire.$type = name;
      return wire;
    },
    fill(value: Bag, wire: Bag, writer) {
      let place: Place | undefined;
      for (let i = 0; i < slots.length; i++) {
        const { name, shape, get } = slots[i];
        try {
          const item = get!(value);
          if (item !== undefined) wire[name] = linker.link(shape).write(item, writer);
        } catch (error) {
          writer.caught(error);
        }
        if (writer.loose) place = writer.adopt(place, name);
      }
      writer.loose = writer.halted ? place : writeEntries(value, wire, writer, place);
    },
  };

  const readAll: Fill = (wire, target, reader) => {
    let place: Place | undefined;
    for (const { name, shape, optional, set } of slots) {
      if (wire[name] === undefined && optional) continue;
      const value = linker.link(shape).read(wire[name], reader);
      place = reader.hold(place, name, value, (final) => set!(target, final));
    }
    return readEntries(wire, target, reader, place);
  };

  return {
    write: (value, writer, tag) => writer.visit(value, emitter, tag),
    read: withId(shape, filling(shape, allocate, slots.length ? readAll : readEntries)),
    emitter,
  };
}

/** Reads a struct's `$id`, and leaves its other keys to `build`. */
export function withId(shape: StructShape, build: Build): Read {
  const read = (wire: Bag, reader: Reader): unknown =>
    reader.depth < reader.ceiling ? reader.define(wire, shape, build) : reader.postpone(wire, read);
  return read;
}
