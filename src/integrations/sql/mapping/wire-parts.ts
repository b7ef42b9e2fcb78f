import { innermost, select } from '../../../formats/index.js';
import type { Description, Shape } from '../../../index.js';
import { isBag } from '../cell.js';

const ANY: Shape = { kind: 'any' };

/** The id by which a document refers to the row or composite value that it is a part of. */
export const OWNER = 'row';

/** Whether wire data of this shape is someone else's JSON, in which no key is metadata. */
export function isForeign(shape: Shape): boolean {
  return innermost(shape).kind === 'json';
}

/** A copy of an array or an object in wire data, with each part replaced. */
export function mapParts(
  types: Description,
  wire: object,
  declared: Shape,
  replace: (part: unknown, shape: Shape) => unknown,
): object {
  const shape = select(types, declared, wire);
  const mapItems = (items: unknown[]): unknown[] =>
    items.map((item, index) =>
      replace(item, shape.kind === 'list' ? (shape.items[index] ?? shape.items[0]) : ANY),
    );
  if (Array.isArray(wire)) return mapItems(wire);
  const shapeAt = (key: string): Shape => {
    if (shape.kind === 'convert') return key === '$value' ? shape.base : ANY;
    if (shape.kind !== 'struct') return ANY;
    const field = shape.fields.find(({ name, aliases }) => name === key || aliases.includes(key));
    return field?.shape ?? shape.rest ?? ANY;
  };
  return Object.fromEntries(
    Object.entries(wire).map(([key, part]: [string, unknown]) => [
      key,
      key === '$values' && Array.isArray(part) ? mapItems(part) : replace(part, shapeAt(key)),
    ]),
  );
}

/** A copy of wire data with a prefix on each id, so that it can be read beside other documents. */
export function withScope(types: Description, wire: unknown, shape: Shape, scope: string): unknown {
  if (typeof wire !== 'object' || wire === null || isForeign(shape)) return wire;
  const copy = mapParts(types, wire, shape, (part, each) => withScope(types, part, each, scope));
  if (!isBag(copy)) return copy;
  if (typeof copy.$id === 'string') copy.$id = scope + copy.$id;
  if (typeof copy.$ref === 'string' && copy.$ref !== OWNER) copy.$ref = scope + copy.$ref;
  return copy;
}
