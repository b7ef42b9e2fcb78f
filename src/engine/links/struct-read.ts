import { label } from '../../shapes/inspect.js';
import { getOwn, isBag } from '../../shapes/keys.js';
import type { Bag, StructShape } from '../../shapes/shape.js';
import { quote } from '../../errors.js';
import type { Linker, Read } from '../link.js';
import { type Builder, builder } from './builder.js';
import { readOtherClass } from './classes.js';

/** Links a struct for reading. Its fields are linked on first use. */
export function structReader(shape: StructShape, linker: Linker): Read {
  const { name = 'Object', abstract } = shape;
  let build: Builder['build'] | undefined;

  function prepare(): Builder['build'] {
    const made = shape.versions ? versioned(shape, linker) : builder(shape, shape, linker);
    if (made.entry) linker.link(shape).read = made.entry(made.build, general, shape);
    return made.build;
  }

  const readTagged: Read = (wire, reader) => general(wire, reader, true);
  const general: Read = (wire, reader, tagged) => {
    if (!isBag(wire)) return reader.mismatch(label(shape), wire);
    if (wire.$ref !== undefined) return reader.reference(wire, shape);
    if (!tagged && wire.$type !== undefined && wire.$type !== name)
      return readOtherClass(wire, shape, reader);
    if (abstract) return reader.fail('unknown_type', `Expected the $type of a subclass of ${name}`);
    if (reader.depth >= reader.ceiling) return reader.postpone(wire, readTagged);
    build ??= prepare();
    return wire.$id === undefined ? build(wire, reader) : reader.define(wire, shape, build);
  };
  return general;
}

function versioned(shape: StructShape, linker: Linker): Builder {
  const { key, shapes } = shape.versions!;
  const builders = new Map<unknown, Builder>();
  for (const [text, each] of shapes) builders.set(+text, builder(each, shape, linker));
  return {
    build(wire: Bag, reader, entry) {
      const version = getOwn(wire, key) ?? 1;
      const chosen = builders.get(version);
      if (chosen) return chosen.build(wire, reader, entry);
      const expected = `${label(shape)} in a version up to ${builders.size}`;
      return reader.fail('unsupported_version', `Expected ${expected}, got ${quote(version)}`);
    },
  };
}
