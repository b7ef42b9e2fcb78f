import { quote } from '../../errors.js';
import { label, unchecked } from '../../shapes/inspect.js';
import { isBag } from '../../shapes/keys.js';
import { isPlain } from '../../shapes/prototypes.js';
import type { Bag, UnionShape } from '../../shapes/shape.js';
import type { Link, Linker } from '../link.js';
import type { Reader } from '../reader.js';
import type { Writer } from '../writer.js';
import { refuseType, refuseValue } from './refusals.js';
import { writeUndefined } from './scalar.js';

/** Links a union. The member is looked up, never tried, so nested unions stay linear. */
export function linkUnion(shape: UnionShape, linker: Linker): Link {
  const links = new Map(shape.members.map((member) => [member, linker.link(member)]));
  const refuse = (got: unknown, walk: Reader | Writer): unknown => {
    const key = shape.discriminator;
    if (!key || !isPlain(got))
      return walk.fail('invalid_type', `Expected ${label(shape)}, got ${quote(got)}`);
    const failed = walk.fail(
      'invalid_value',
      `Expected ${shape.cases}, got ${quote((got as Bag)[key])}`,
    );
    walk.loose = walk.adopt(undefined, key);
    return failed;
  };
  return {
    write(value, writer) {
      const member = shape.byValue(value);
      if (member && value === undefined) return writeUndefined();
      if (member)
        return links.get(member)!.write(value, writer, shape.tagged.has(member) || undefined);
      const unknown = typeof value === 'object' && value && !linker.schema.shapeOf(value);
      return unknown
        ? refuseValue(value, writer, `Expected ${label(shape)}, got`)
        : refuse(value, writer);
    },
    read(wire, reader) {
      const bag = isBag(wire) ? wire : undefined;
      if (bag?.$ref !== undefined) return reader.reference(bag, shape);
      const member = shape.byWire(wire);
      const tag = bag?.$type;
      if (!member)
        return tag === undefined ? refuse(wire, reader) : refuseType(bag!, label(shape), reader);
      if (tag === 'undefined') return undefined;
      const core = unchecked(member);
      const tagged = tag !== undefined && linker.schema.subtype(core, tag) === core;
      return links.get(member)!.read(wire, reader, tagged);
    },
  };
}
