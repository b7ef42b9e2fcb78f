import { innermost, isScalar, mayCarryTag, unchecked } from './inspect.js';
import { getOwn, isBag } from './keys.js';
import type { Description, Shape } from './shape.js';

/** The shape of data that nothing more is known of. */
export const ANY: Shape = { kind: 'any' };

/**
 * The shape of one node of wire data, where `declared` is expected: the union's member, the subclass,
 * the version. It is never a union, an optional or a check. It is a conversion only for a wrapper
 * whose `$value` has the conversion's base, and `any` where nothing more is known.
 *
 * `peek` reads a discriminator or a version, for a reader that has only the metadata so far.
 */
export function select(
  types: Pick<Description, 'named' | 'subtype'>,
  declared: Shape,
  wire: unknown,
  peek?: (key: string) => unknown,
): Shape {
  const bag = isBag(wire) ? wire : undefined;
  const tag = typeof bag?.$type === 'string' ? bag.$type : undefined;
  const versioned = (shape: Shape): Shape => {
    if (shape.kind !== 'struct' || !shape.versions || !bag) return shape;
    const { key, shapes } = shape.versions;
    const version = ((peek ? peek(key) : getOwn(bag, key)) ?? 1) as number | object;
    return (typeof version !== 'object' && shapes.get(String(version).trim())) || shape;
  };
  const byTag = (shape: Shape): Shape | undefined =>
    tag === undefined ? undefined : types.subtype(shape, tag);

  for (let shape = declared; ;) {
    switch (shape.kind) {
      case 'any':
        return versioned((tag !== undefined && types.named(tag)) || shape);
      case 'struct':
      case 'list':
        return versioned(byTag(shape) ?? shape);
      case 'union': {
        const member = shape.byWire(wire, peek);
        const named = member && byTag(unchecked(member));
        if (named || !member) return versioned(named ?? ANY);
        shape = member;
        break;
      }
      case 'convert': {
        const named = mayCarryTag(shape.base) ? undefined : byTag(shape);
        if (named) return versioned(named);
        if (bag && tag === undefined && isScalar(shape)) return shape;
        shape = shape.base;
        break;
      }
      case 'optional':
        if (tag === 'undefined' && innermost(shape).kind !== 'json') return ANY;
        shape = shape.base;
        break;
      case 'check':
        shape = shape.base;
        break;
      default:
        return shape;
    }
  }
}
