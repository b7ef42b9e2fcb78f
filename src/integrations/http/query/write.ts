import { formatPath, unescapeKey } from '../../../formats/index.js';
import { DecodeError, type Description, EncodeError } from '../../../index.js';
import { type Pair, parsePairs, printPairs } from './pairs.js';
import { QueryReader } from './read.js';

type Bag = Record<string, unknown>;
type Path = (string | number)[];
type Loss = [Path, written: unknown];

/** Spells wire data as a query string. Text states no types, so it is read again to see that none is lost. */
export function writeQuery(wire: unknown, types: Description): string {
  if (!isContainer(wire) || Array.isArray(wire)) refuse([], 'It needs an object at the root.');
  const spell = (blank: ReadonlySet<unknown>): string =>
    printPairs(entriesOf(wire).flatMap(([key, item]) => pairsOf(item, unescapeKey(key), blank)));
  const lossesIn = (text: string): Loss[] => {
    try {
      return losses(wire, new QueryReader(types).document(parsePairs(text, Infinity)), []);
    } catch (error) {
      if (error instanceof DecodeError) return [[[], wire]];
      throw error;
    }
  };
  // An empty list is left out, unless it would then be read as no list at all.
  const short = spell(new Set());
  const missed = lossesIn(short);
  if (!missed.length) return short;
  const text = spell(new Set(missed.map(([, part]) => part)));
  const [loss] = lossesIn(text);
  const fix = 'It would be read as another. Declare one type for it, or send JSON.';
  return loss ? refuse(loss[0], fix) : text;
}

/** `blank` has the parts in which an empty list is written, as a key with no value. */
function pairsOf(wire: unknown, key: string, blank: ReadonlySet<unknown> | 'all'): Pair[] {
  if (!isContainer(wire)) return [[key, spelling(wire)]];
  const inside = blank === 'all' || blank.has(wire) ? 'all' : blank;
  if (!Array.isArray(wire))
    return entriesOf(wire).flatMap(([name, item]) =>
      pairsOf(item, `${key}[${unescapeKey(name)}]`, inside),
    );
  if (!wire.length) return inside === 'all' ? [[key, '']] : [];
  const flat = !wire.some(isContainer);
  return wire.flatMap((item, index) => {
    const name = flat ? key : `${key}[${index}]`;
    const pairs = pairsOf(item, name, inside);
    return pairs.length ? pairs : pairsOf(item, name, 'all');
  });
}

function spelling(wire: unknown): string {
  if (wire === null || wire === undefined) return '';
  if (typeof wire === 'string') return wire;
  if (typeof wire === 'object') return (wire as Bag).$value as string;
  return Object.is(wire, -0) ? '-0' : JSON.stringify(wire);
}

/** Whether wire data has parts. A number that JSON cannot spell has none. */
function isContainer(wire: unknown): wire is object {
  return typeof wire === 'object' && wire !== null && (wire as Bag).$type !== 'number';
}

function entriesOf(wire: object): [string, unknown][] {
  return Object.entries(wire).filter(([, item]) => item !== undefined);
}

/** The parts of what was written that are read as something else. */
function losses(written: unknown, read: unknown, path: Path): Loss[] {
  if (!isContainer(written) || !isContainer(read)) {
    const sameType = typeof written === typeof read && !isContainer(written) && !isContainer(read);
    return sameType && spelling(written) === spelling(read) ? [] : [[path, written]];
  }
  if (Array.isArray(written) !== Array.isArray(read)) return [[path, written]];
  const [before, after] = [written, read].map((each) => new Map(entriesOf(each)));
  return [...new Set([...before.keys(), ...after.keys()])].flatMap((key) => {
    const step = Array.isArray(written) ? +key : unescapeKey(key);
    return losses(before.get(key), after.get(key), [...path, step]);
  });
}

function refuse(keys: Path, fix: string): never {
  const path = formatPath(keys);
  const message = `A query string cannot hold this value at ${path}. ${fix}`;
  throw new EncodeError([{ code: 'unsupported_value', path, message }]);
}
