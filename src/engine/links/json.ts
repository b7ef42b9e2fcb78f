import { isObject, isWireScalar, setOwn } from '../../shapes/keys.js';
import { isExactly, isPlain } from '../../shapes/prototypes.js';
import type { Bag } from '../../shapes/shape.js';
import type { Link } from '../link.js';
import { FAILED, type Walk } from '../walk.js';
import { numeric } from './scalar.js';

/** One way to go through JSON data. `visit` sees each value first, and may replace it. */
interface Pass {
  readonly walk: Walk;
  readonly copy: 'no' | 'as it is' | 'sorted';
  visit(value: unknown): unknown;
}

/** Links passed-through JSON. */
export function linkJson(): Link {
  return {
    write(value, writer) {
      function measure(item: unknown): unknown {
        if (Object.is(item, -0)) writer.negativeZero = true;
        return writer.grow(typeof item === 'string' ? item.length + 2 : 2) ?? item;
      }
      const room = writer.limits.maxDepth - writer.level;
      // Checking without copying first means that a vast graph is refused before it takes memory.
      let wire = pass(value, room, { walk: writer, copy: 'no', visit: measure });
      if (wire !== FAILED && writer.sort)
        wire = pass(value, room, { walk: writer, copy: 'sorted', visit: same });
      if (isObject(wire)) (writer.verbatim ??= new Set()).add(wire);
      return wire;
    },
    read(wire, reader) {
      if (isObject(wire)) (reader.verbatim ??= new Set()).add(wire);
      const visit = reader.source.parsed ? numeric : same;
      return pass(wire, reader.room, { walk: reader, copy: 'as it is', visit });
    },
  };
}

function same(value: unknown): unknown {
  return value;
}

function pass(given: unknown, room: number, how: Pass): unknown {
  const { walk, copy } = how;
  const value = how.visit(given);
  if (value === FAILED || isWireScalar(value)) return value;
  const list = Array.isArray(value) && isExactly(value, Array.prototype) ? value : undefined;
  if (!list && !isPlain(value)) return walk.mismatch('JSON data', value, 'k.any takes more.');
  if (room <= 0) return walk.exceed('maxDepth');

  const keys = list ? undefined : Object.keys(value as Bag);
  if (copy === 'sorted') keys?.sort();
  const result = copy === 'no' ? (value as object) : list ? [] : {};
  let failed = false;
  const depth = walk.descend();
  for (let i = 0; i < (keys ?? list!).length && !walk.halted; i++) {
    const key = keys ? keys[i] : i;
    walk.at(key);
    const item = pass((value as Bag)[key], room - 1, how);
    if (item === FAILED) failed = true;
    else if (copy !== 'no') setOwn(result, key, item);
  }
  walk.depth = depth;
  return failed || walk.halted ? FAILED : result;
}
