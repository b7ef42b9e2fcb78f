import { quote } from '../../errors.js';
import { label } from '../../shapes/inspect.js';
import { getOwn } from '../../shapes/keys.js';
import type { Bag, StructShape } from '../../shapes/shape.js';
import type { Read } from '../link.js';
import { guardedRead } from '../typed/guard.js';
import type { TypedLinker } from '../typed/linker.js';
import { type Builder, builder } from './builder.js';
import type { Build } from './filling.js';
import { withId } from './object.js';

/** Links a struct for reading. Its fields are linked on first use. */
export function structReader(shape: StructShape, linker: TypedLinker): Read {
  let build: Build | undefined;

  function prepare(): Build {
    if (shape.abstract) {
      return (_, reader) =>
        reader.fail('unknown_type', `Expected the $type of a subclass of ${shape.name}`);
    }
    const made = shape.versions ? versioned(shape, linker) : builder(shape, shape, linker);
    const general = guardedRead(shape, withId(shape, made.build));
    linker.link(shape).read = made.entry?.(made.build, general, shape) ?? general;
    return made.build;
  }

  return withId(shape, (wire, reader, entry) => (build ??= prepare())(wire, reader, entry));
}

function versioned(shape: StructShape, linker: TypedLinker): Builder {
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
