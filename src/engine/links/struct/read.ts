import { quote } from '../../../errors.js';
import { label } from '../../../shapes/inspect.js';
import { getOwn } from '../../../shapes/keys.js';
import type { Bag, StructShape } from '../../../shapes/shape.js';
import type { Linker, Read } from '../../link.js';
import type { Build } from '../../read/reader.js';
import { merging } from '../../typed/records/merge.js';
import { withMetadata } from '../keyed.js';
import { type Builder, builder } from './build.js';

/** Links a struct for reading. Its fields are linked on first use. */
export function structReader(shape: StructShape, linker: Linker): Read {
  let build: Build | undefined;
  let allocate: Builder['blank'];

  function blank(): object | undefined {
    build ??= prepare();
    return allocate?.();
  }

  function prepare(): Build {
    if (shape.abstract) {
      return (_, reader) =>
        reader.fail('unknown_type', `Expected the $type of a subclass of ${shape.name}`);
    }
    const made = shape.versions ? versioned(shape, linker) : builder(shape, shape, linker);
    const own =
      shape.primaryKey && !linker.options.keepsCopies
        ? merging(shape, linker, made.build)
        : made.build;
    // A record may turn out to be a copy, and a narrower type may not be what reads the definition.
    if (own === made.build && !shape.narrow) allocate = made.blank;
    const general = withMetadata(shape, linker, own, blank);
    linker.link(shape).read = made.entry?.(own, general, shape, blank) ?? general;
    return own;
  }

  return withMetadata(
    shape,
    linker,
    (wire, reader, definition) => (build ??= prepare())(wire, reader, definition),
    blank,
  );
}

function versioned(shape: StructShape, linker: Linker): Builder {
  const { key, shapes } = shape.versions!;
  const builders = new Map<unknown, Builder>();
  for (const [text, each] of shapes) builders.set(+text, builder(each, shape, linker));
  return {
    build(wire: Bag, reader, definition) {
      const version = getOwn(wire, key) ?? 1;
      const chosen = builders.get(version);
      if (chosen) return chosen.build(wire as never, reader, definition);
      const expected = `${label(shape)} in a version up to ${builders.size}`;
      return reader.fail('unsupported_version', `Expected ${expected}, got ${quote(version)}`);
    },
  };
}
