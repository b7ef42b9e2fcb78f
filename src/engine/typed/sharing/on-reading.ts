/* Judges each reference to an object that was read as another type than its place has. */
import type { Catalog } from '../../../shapes/catalog.js';
import { isEntity, unchecked } from '../../../shapes/inspect.js';
import { isObject } from '../../../shapes/keys.js';
import type { Shape } from '../../../shapes/shape.js';
import type { Linker } from '../../link.js';
import type { Definition, Use } from '../../read/deferred.js';
import type { Reader } from '../../read/reader.js';
import { Fit, misfit } from './fit.js';
import { SameReading } from './same-reading.js';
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
export function judgeByContents(reader: Reader, linker: Linker, doubts: readonly Doubt[]): void {
  const definitions = Object.values(reader.definitions!) as Definition[];
  const shapes = new Map(definitions.map(({ value, shape }) => [value, shape]));
  const fit = new Fit(linker.schema, 'read', (value) =>
    isObject(value) ? shapes.get(value) : undefined,
  );
  fit.narrowBackReferences = !!reader.source.format?.narrowBackReferences;
  const reading = new SameReading(linker, reader);
  for (const [{ value, wire, shape }, use] of doubts) {
    if (fit.test(value, use.shape, shape) && reading.test(wire, use.shape, shape!)) continue;
    misfit(reader.resume(use.place), use.shape, shape!);
  }
}
