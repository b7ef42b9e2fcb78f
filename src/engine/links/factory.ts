import { isObject } from '../../shapes/keys.js';
import { isPlain } from '../../shapes/prototypes.js';
import type { Link } from '../link.js';
import type { Reader } from '../read/reader.js';

/** Reads what the user's code is to be given, so that an unfilled object in it is waited for. */
export function readArgument(link: Link, wire: unknown, reader: Reader): unknown {
  const { factoryDepth } = reader;
  reader.factoryDepth = reader.depth;
  const value = link.read(wire, reader);
  reader.factoryDepth = factoryDepth;
  return value;
}

/** Whether `got` holds all that `given` now does, so that no copy was taken too early. */
export function holdsAll(got: unknown, given: unknown, depth = 3): boolean {
  const wanted = got === given || !depth ? undefined : contentsOf(given);
  if (!wanted) return got !== undefined || given === undefined;
  const held = contentsOf(got) ?? [];
  return wanted.every((item, index) => holdsAll(held[index], item, depth - 1));
}

function contentsOf(value: unknown): unknown[] | undefined {
  if (isPlain(value)) return Object.values(value) as unknown[];
  const iterable = isObject(value) && Symbol.iterator in value;
  return iterable ? [...(value as Iterable<unknown>)] : undefined;
}
