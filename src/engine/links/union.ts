import { quote } from '../../errors.js';
import { label, unchecked } from '../../shapes/inspect.js';
import { isBag } from '../../shapes/keys.js';
import { isPlain } from '../../shapes/prototypes.js';
import type { Bag, UnionShape } from '../../shapes/shape.js';
import type { Link, Linker } from '../link.js';
import type { Reader } from '../read/reader.js';
import { FAILED, type Missing, type Walk } from '../walk.js';
import { refuseType, refuseValue } from './classes.js';
import { writeUndefined } from './scalar.js';

/** Links a union. The member is looked up, never tried, so nested unions stay linear. */
export function linkUnion(shape: UnionShape, linker: Linker): Link {
  const { schema } = linker;
  const links = new Map(shape.members.map((member) => [member, linker.link(member)]));
  const checked = shape.members.some(({ kind }) => kind === 'check');

  function refuse(got: unknown, walk: Walk): Missing {
    const key = shape.discriminator;
    return key && isPlain(got)
      ? walk.failAt(
          key,
          'invalid_value',
          `Expected ${shape.cases}, got ${quote((got as Bag)[key])}`,
        )
      : walk.fail('invalid_type', `Expected ${label(shape)}, got ${quote(got)}`);
  }

  /** Only the object that is referred to can tell which member's checks apply. */
  function readReference(wire: Bag, reader: Reader): unknown {
    const value = reader.reference(wire, shape);
    if (!checked || value === FAILED) return value;
    const run = (finished: unknown): void => {
      for (let each = shape.byValue(finished); each?.kind === 'check'; each = each.base)
        reader.once(each, finished, each.assert);
    };
    reader.checks.push({ place: reader.here(), value, run });
    return value;
  }

  return {
    write(value, writer) {
      const member = shape.byValue(value);
      if (member && value === undefined) return writeUndefined();
      if (member)
        return links.get(member)!.write(value, writer, shape.tagged.has(member) || undefined);
      const fallback = shape.fallback && unchecked(shape.fallback);
      if (fallback && (fallback.class ? value instanceof fallback.class : isPlain(value))) {
        const reason = `This ${label(fallback)} would be read as another member of the union`;
        return writer.fail('invalid_value', reason, `Give it another ${shape.discriminator}.`);
      }
      const unknown = typeof value === 'object' && value && !schema.shapeOf(value);
      return unknown
        ? refuseValue(value, writer, `Expected ${label(shape)}, got`)
        : refuse(value, writer);
    },
    read(wire, reader) {
      const bag = isBag(wire) ? wire : undefined;
      if (bag?.$ref !== undefined) return readReference(bag, reader);
      const member = shape.byWire(wire);
      const tag = bag?.$type;
      if (!member) {
        return tag === undefined
          ? refuse(wire, reader)
          : refuseType(bag!, label(shape), schema, reader);
      }
      if (tag === 'undefined') return undefined;
      const core = unchecked(member);
      // With a fallback, a member may have been picked although the tag names none.
      const named = tag !== undefined && (schema.subtype(core, tag) ?? (shape.fallback && core));
      const tagged = named === core;
      return links.get(member)!.read(wire, reader, tagged);
    },
  };
}
