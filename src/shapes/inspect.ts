import type { EnumShape, ListShape, Relation, Shape, Slot, StructShape } from './shape.js';

/** The shape under any checks. */
export function unchecked(shape: Shape): Shape {
  return shape.kind === 'check' ? unchecked(shape.base) : shape;
}

/** The shape that decides the wire form: the one under any checks, conversions and optionals. */
export function innermost(shape: Shape): Shape {
  return 'base' in shape ? innermost(shape.base) : shape;
}

/** Whether the wire form is a string, a number or a boolean. */
export function isScalar(shape: Shape): boolean {
  const { kind } = innermost(shape);
  return kind === 'scalar' || kind === 'enum';
}

/** Whether a place takes `null`, or takes `undefined`. */
export function admits(shape: Shape, empty: null | undefined): boolean {
  if (shape.kind === 'optional' && shape.empty === empty) return true;
  if ('base' in shape) return admits(shape.base, empty);
  if (shape.kind === 'union') return shape.members.some((member) => admits(member, empty));
  if (shape.kind === 'enum')
    return empty === null ? shape.accepted.has(null) : shape.written.has(undefined);
  return shape.kind === 'any' || (shape.kind === 'json' && empty === null);
}

/** Whether a shape's text has a syntax of its own, such as a date's: any, or the one named. */
export function hasFormat(shape: Shape, format?: string): boolean {
  if (!('base' in shape)) return false;
  const own = 'format' in shape ? shape.format : undefined;
  return (own !== undefined && own === (format ?? own)) || hasFormat(shape.base, format);
}

/** Whether the wire form may have a `$type` that is this shape's own, or part of its data. */
export function mayCarryTag(shape: Shape): boolean {
  if (shape.class || ['any', 'json', 'union'].includes(shape.kind)) return true;
  return 'base' in shape && mayCarryTag(shape.base);
}

/** Whether a shape below `root` passes `test`. The search does not go on where `stop` holds. */
export function reaches(
  root: Shape,
  test: (shape: Shape) => boolean,
  stop?: (shape: Shape) => boolean,
): boolean {
  const found = new Set(childrenOf(root));
  for (const shape of found) {
    if (test(shape)) return true;
    if (!stop?.(shape)) for (const child of childrenOf(shape)) found.add(child);
  }
  return false;
}

/** The shapes directly below one. */
export function childrenOf(shape: Shape): readonly Shape[] {
  if ('base' in shape) return [shape.base];
  if (shape.kind === 'list') return shape.items;
  if (shape.kind === 'union') return shape.members;
  if (shape.kind !== 'struct') return [];
  return shape.slots.map((slot) => slot.shape).concat(shape.rest ?? []);
}

/** The shape of a list's item. */
export function itemAt({ collection, items }: ListShape, index: number): Shape {
  return items[collection === 'tuple' || collection === 'entry' ? index : 0];
}

/** Whether this is a class with identity and fields. */
export function isEntity(shape: Shape): boolean {
  return shape.kind === 'struct' && shape.identity && shape.class !== undefined;
}

/** The field that holds a struct's primary key, if it has one that the view shows. */
export function keySlotOf(shape: StructShape): Slot | undefined {
  const { primaryKey, slots } = shape;
  return primaryKey ? slots.find(({ property }) => property === primaryKey) : undefined;
}

/** The relation that a place holds, whatever checks and optionals are around it. */
export function relationOf(shape: Shape): Relation | undefined {
  const form = innermost(shape);
  return form.kind === 'union' ? form.relation : undefined;
}

/** The words for a shape in "Expected …". */
export function label(shape: Shape): string {
  if (shape.name) return shape.name;
  switch (shape.kind) {
    case 'scalar':
      return shape.type;
    case 'enum':
      return allowed(shape);
    case 'list':
      return shape.class?.name ?? 'array';
    case 'struct':
      return shape.dictionary ? 'Map' : 'object';
    case 'union':
      return (shape.relation?.keyOnly ? [shape.relation.key] : shape.members)
        .map(label)
        .join(' or ');
    default:
      return 'base' in shape ? label(shape.base) : shape.kind;
  }
}

/** The wire forms of an enum, as a list to show. */
export function allowed(shape: EnumShape): string {
  const forms = [...new Set(shape.written.values())].map((form) => JSON.stringify(form));
  return forms.slice(0, 50).join(', ') + (forms.length > 50 ? ', …' : '');
}

/** The key under which an enum files a wire form. */
export function enumKey(shape: Pick<EnumShape, 'ignoreCase'>, wire: unknown): unknown {
  return shape.ignoreCase && typeof wire === 'string' ? wire.toLowerCase() : wire;
}

/**
 * Of the shapes that refer to a definition in `$defs`, the lowest in rank reads it. What is tagged
 * was written to describe itself; what is not needs the most exact type on offer.
 */
export function definitionRank({ kind }: Shape, tag: unknown): number {
  return kind === 'any' ? (tag === undefined ? 2 : -1) : +(kind === 'union');
}
