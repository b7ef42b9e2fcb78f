/* Judges each reference to an object that was read as another type than its place has. */
import type { Catalog } from '../../../shapes/catalog.js';
import { isEntity, unchecked } from '../../../shapes/inspect.js';
import type { Shape } from '../../../shapes/shape.js';
import type { Definition, Use } from '../../read/deferred.js';
import type { Reader } from '../../read/reader.js';
import { Fit, misfit } from './fit.js';
import { sameType } from './same-type.js';

/** A use that only the finished object can decide. */
export type Doubt = readonly [Definition, Use];

/** Whether every object of one shape may stand where another is expected, or none. Else it depends. */
export function admits(schema: Catalog, expected: Shape, actual: Shape): boolean | undefined {
  if (expected.kind === 'any' || sameType(expected, actual)) return true;
  if (expected.kind === 'union') {
    const verdicts = expected.members.map((member) => admits(schema, unchecked(member), actual));
    if (verdicts.includes(true) && actual.class) return true;
    return verdicts.every((verdict) => verdict === false) ? false : undefined;
  }
  if (expected.class === actual.class || !(expected.class ?? isEntity(actual))) return undefined;
  if (expected.kind === 'list' && actual.kind === 'struct' && actual.dictionary) return undefined;
  const subclass = expected.class && actual.class && schema.subtype(expected, actual.name);
  if (!subclass || subclass.class !== actual.class) return false;
  return subclass === actual || undefined;
}

/** Refuses what types alone rule out, before any factory sees it. Returns the uses that are still in doubt. */
export function judgeByClass(reader: Reader, schema: Catalog): Doubt[] {
  const doubts: Doubt[] = [];
  for (const definition of reader.used) {
    const { shape, uses } = definition;
    for (const use of shape ? uses! : []) {
      const verdict = admits(schema, use.shape, shape!);
      if (verdict === undefined) doubts.push([definition, use]);
      else if (!verdict) misfit(reader.resume(use.place), use.shape, shape!);
    }
  }
  return doubts;
}

/** Judges the other uses, on the finished graph. */
export function judgeByContents(reader: Reader, schema: Catalog, doubts: readonly Doubt[]): void {
  const shapes = definedShapes(reader);
  const fit = new Fit(schema, 'read', (value) => shapes.get(value));
  for (const [{ value, shape }, use] of doubts) {
    if (!fit.test(value, use.shape, shape)) misfit(reader.resume(use.place), use.shape, shape!);
  }
}

/** The shape that each object with an id has been read as, so far. */
export function definedShapes({ definitions }: Reader): Map<unknown, Shape | undefined> {
  const shapes = new Map<unknown, Shape | undefined>();
  for (const { value, shape } of Object.values(definitions ?? {}) as Definition[]) {
    if (typeof value === 'object') shapes.set(value, shape);
  }
  return shapes;
}
