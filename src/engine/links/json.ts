import { isObject, setOwn } from '../../shapes/keys.js';
import { isExactly, isPlain } from '../../shapes/prototypes.js';
import type { Bag } from '../../shapes/shape.js';
import type { Link } from '../link.js';
import type { Place } from '../place.js';
import { Reader } from '../reader.js';
import { FAILED, type Walk } from '../walk.js';
import { Writer } from '../writer.js';
import { numeric } from './scalar.js';

/** Links passed-through JSON. */
export function linkJson(): Link {
  return {
    write(value, writer) {
      // Checking without copying first means that a vast graph is refused before it takes memory.
      let wire = pass(value, writer, false);
      if (wire !== FAILED && writer.sort) wire = pass(value, writer, true);
      if (isObject(wire)) (writer.foreign ??= new Set()).add(wire);
      return wire;
    },
    read(wire, reader) {
      if (isObject(wire)) (reader.foreign ??= new Set()).add(wire);
      return pass(wire, reader, true);
    },
  };
}

function pass(value: unknown, walk: Walk, copy: boolean): unknown {
  const writer = walk instanceof Writer ? walk : undefined;
  if (walk instanceof Reader && walk.source.rounds) value = numeric(value);
  if (writer && !copy && writer.grow(typeof value === 'string' ? value.length + 2 : 2))
    return FAILED;
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value === 'number' && Number.isFinite(value)) {
    if (writer && Object.is(value, -0)) writer.irregular = true;
    return value;
  }
  const list = Array.isArray(value) && isExactly(value, Array.prototype) ? value : undefined;
  if (!list && !isPlain(value)) return walk.mismatch('JSON data', value, 'k.any takes more.');
  if (walk.depth >= walk.limits.maxDepth) return walk.exceed('maxDepth');

  const keys = list ? undefined : Object.keys(value as Bag);
  if (writer && copy) keys?.sort();
  const result = !copy ? (value as object) : list ? [] : {};
  let place: Place | undefined;
  walk.depth++;
  for (let i = 0; i < (keys ?? list!).length && !walk.halted; i++) {
    const key = keys ? keys[i] : i;
    const item = pass((value as Bag)[key], walk, copy);
    if (walk.loose) place = walk.adopt(place, key);
    else if (copy) setOwn(result, key, item);
  }
  walk.depth--;
  walk.loose = place;
  return place ? FAILED : result;
}
