import type { Bag, StructShape } from '../../shapes/shape.js';
import type { Link, Linker } from '../link.js';
import { Missing } from '../walk.js';
import type { Emitter, Write } from '../write/writer.js';
import { countsAs, writeOtherClass } from './classes.js';
import { sparingMembers } from './entries/members.js';
import { entriesReader, type Fill } from './entries/read.js';
import { entriesWriter } from './entries/write.js';
import { filling, isOwn, withMetadata } from './keyed.js';

/** Links a built-in struct: its keys are data, after the few that it does not enumerate. */
export function linkObject(shape: StructShape, linker: Linker): Link {
  const { name, slots, declared, allocate = () => ({}) } = shape;
  const written = linker.slotsOf(shape).filter(({ writeOnly }) => !writeOnly);
  const rest = linker.link(shape.rest!);
  const writeEntries = entriesWriter(shape, rest, declared);
  const readEntries = entriesReader(shape, rest, declared, sparingMembers(shape));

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
      for (let i = 0; i < written.length; i++) {
        const { name, shape, get } = written[i];
        writer.at(name);
        try {
          const item = get!(value);
          if (item !== undefined) wire[name] = linker.link(shape).write(item, writer);
        } catch (error) {
          writer.caught(error);
        }
      }
      writeEntries(value, wire, writer);
    },
  };

  // Those without a class have no codec, so only `any` leads to them, which has looked at the value.
  const write: Write = (value, writer, tag) =>
    !shape.class || isOwn(value, shape) || countsAs(value, shape, linker.schema)
      ? writer.visit(value, emitter, tag)
      : writeOtherClass(value, shape, linker, writer, tag);

  const readAll: Fill = (wire, target, reader, late) => {
    for (const { name, shape, optional, set } of slots) {
      if (wire[name] === undefined && optional) continue;
      reader.at(name);
      const value = linker.link(shape).read(wire[name], reader);
      if (value instanceof Missing) late = reader.wait(late, value, target, name, set!);
      else set!(target, value);
    }
    return readEntries(wire, target, reader, late);
  };

  const build = filling(shape, allocate, slots.length ? readAll : readEntries);
  return { write, read: withMetadata(shape, linker, build) };
}
