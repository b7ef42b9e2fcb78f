import { isEntity, unchecked } from '../../shapes/inspect.js';
import type { Shape } from '../../shapes/shape.js';
import type { Entry, Use } from '../entry.js';
import type { Reader } from '../reader.js';
import { Fit, misfit } from './fit.js';

/** Judges each use that types alone can decide, before any factory sees it. Returns the others. */
export function checkClasses(reader: Reader): [Entry, Use][] {
  const unsure: [Entry, Use][] = [];
  const { schema } = reader.linker;
  const admits = (expected: Shape, actual: Shape): boolean | undefined => {
    if (expected === actual || expected.kind === 'any') return true;
    if (expected.kind === 'union') {
      const verdicts = expected.members.map(
        (member) => admits(unchecked(member), actual) !== false,
      );
      return verdicts.includes(true) ? undefined : false;
    }
    if (expected.class === actual.class || !(expected.class ?? isEntity(actual))) return undefined;
    if (expected.kind === 'list')
      return actual.kind === 'struct' && actual.dictionary ? undefined : false;
    return schema.subtype(expected, actual.name) === actual;
  };
  for (const entry of reader.doubtful) {
    for (const use of entry.shape ? entry.uses! : []) {
      const verdict = admits(use.shape, entry.shape!);
      if (verdict === undefined) unsure.push([entry, use]);
      else if (!verdict) reader.resume(use.place, () => misfit(reader, use.shape, entry.shape!));
    }
  }
  return unsure;
}

/** Judges the remaining uses by the finished objects. */
export function checkContents(reader: Reader, unsure: [Entry, Use][]): void {
  const shapes = new Map<unknown, Shape | undefined>();
  for (const { value, shape } of reader.entries.values()) shapes.set(value, shape);
  const fit = new Fit(reader.linker.schema, 'read', (value) => shapes.get(value));
  for (const [{ value, shape }, use] of unsure) {
    if (!fit.test(value, use.shape, shape))
      reader.resume(use.place, () => misfit(reader, use.shape, shape!));
  }
}
