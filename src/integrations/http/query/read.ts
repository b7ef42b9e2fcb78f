import {
  admits,
  escapeKey,
  formatPath,
  hasFormat,
  innermost,
  readScalar,
  select,
  unescapeKey,
} from '../../../formats/index.js';
import { DecodeError, type Description, type IssueCode, type Shape } from '../../../index.js';
import type { Pair } from './pairs.js';

type Path = readonly (string | number)[];

const ANY: Shape = { kind: 'any' };

/** Each level repeats the keys above it, so no real query comes near this. */
const MOST_LEVELS = 32;

/**
 * Makes wire data of pairs, led by the type. At each level, the key of a pair is what is left of it,
 * such as `[b][0]`. What does not fit becomes the nearest JSON, for the engine to refuse.
 */
export class QueryReader {
  constructor(readonly types: Description) {}

  document(pairs: readonly Pair[]): unknown {
    const { shape } = this.types;
    const whole = (name: string): boolean => {
      const form = innermost(shape);
      return form.kind === 'struct' && form.fields.some((field) => field.name === name);
    };
    const groups = grouped(pairs, (key) => {
      const at = whole(key) || !key.endsWith(']') ? -1 : key.indexOf('[', 1);
      return at < 0 ? [key, ''] : [key.slice(0, at), key.slice(at)];
    });
    return this.#object(groups, shape, []);
  }

  #value(pairs: readonly Pair[], declared: Shape, path: Path): unknown {
    if (path.length > MOST_LEVELS)
      refuse('too_deep', `Expected at most ${MOST_LEVELS} levels of nesting`, path);
    const form = innermost(declared);
    const [[key, text]] = pairs;
    if (pairs.length === 1 && !key && (form.kind !== 'list' || (!text && isEmptiable(declared))))
      return scalar(text, declared);
    const groups = grouped(pairs, (rest) => {
      const [, name = '', below = ''] = /^\[([^\]]*)\](\[.*)?$/s.exec(rest) ?? [];
      if (rest && `[${name}]${below}` !== rest)
        refuse('syntax', 'Expected a key such as a[b][0]', path);
      return [name, below];
    });
    const names = [...groups.keys()];
    const unnamed = names.length === 1 && !names[0];
    const list = select(this.types, declared, []);
    const mayBeList = list.kind === 'list' || form.kind === 'any' || form.kind === 'json';
    const numbered = names.every((name, index) => name === String(index));
    if (unnamed || (numbered && mayBeList)) {
      const items = unnamed ? groups.get('')!.map((pair) => [pair]) : [...groups.values()];
      return items.map((item, index) => {
        const wire = this.#value(item, itemOf(list, index), [...path, index]);
        return wire === undefined ? '' : wire;
      });
    }
    if (form.kind === 'list' || groups.has(''))
      refuse('invalid_value', 'Expected the key repeated, or numbered in order from 0', path);
    return this.#object(groups, declared, path);
  }

  #object(groups: Map<string, Pair[]>, declared: Shape, path: Path): unknown {
    const peek = (key: string): unknown => groups.get(unescapeKey(key))?.[0][1];
    const shape = select(this.types, declared, {}, peek);
    const struct = shape.kind === 'struct' ? shape : undefined;
    const wire = new Map<string, unknown>();
    for (const [name, pairs] of groups) {
      const key = shape.kind === 'json' ? name : escapeKey(name);
      const field = struct?.fields.find((each) => each.name === key || each.aliases.includes(key));
      const type = field?.shape ?? (struct ? struct.rest : shape.kind === 'json' ? shape : ANY);
      const value = type ? this.#value(pairs, type, [...path, name]) : null;
      // A blank input of a form is no value. In a PATCH, that would keep the old one unasked.
      if (value !== undefined) wire.set(key, value);
      else if (!field?.optional) wire.set(key, '');
      else if (struct!.partial)
        wire.set(key, admits(type!, undefined) ? { $type: 'undefined' } : '');
    }
    for (const { name, aliases, shape: type, optional, readOnly } of struct?.fields ?? []) {
      const absent = !optional && !readOnly && ![name, ...aliases].some((key) => wire.has(key));
      const list = innermost(type);
      // A list of relations is required only where leaving it out must not clear it.
      if (absent && list.kind === 'list' && !isRelation(list.items[0])) wire.set(name, []);
    }
    return Object.fromEntries(wire);
  }
}

/** The pairs under each name, with what is left of their keys. */
function grouped(pairs: readonly Pair[], split: (key: string) => Pair): Map<string, Pair[]> {
  const groups = new Map<string, Pair[]>();
  for (const [key, text] of pairs) {
    const [name, rest] = split(key);
    if (!groups.get(name)?.push([rest, text])) groups.set(name, [[rest, text]]);
  }
  return groups;
}

function isRelation(shape: Shape | undefined): boolean {
  const form = shape && innermost(shape);
  return form?.kind === 'union' && !!form.relation;
}

function itemOf(list: Shape, index: number): Shape {
  if (list.kind !== 'list') return list.kind === 'json' ? list : ANY;
  const positional = list.collection === 'tuple' || list.collection === 'entry';
  return list.items[positional ? index : 0] ?? ANY;
}

/** Whether an empty value stands for none, rather than for an empty string. */
function isEmptiable(declared: Shape): boolean {
  const form = innermost(declared);
  if (form.kind === 'list') return isEmptiable(itemOf(form, 0));
  if (form.kind === 'union') return form.members.every(isEmptiable);
  if (form.kind === 'enum') return !form.accepted.has('');
  if (form.kind === 'scalar') return form.type !== 'string' || hasFormat(declared);
  return form.kind === 'struct';
}

function scalar(text: string, declared: Shape): unknown {
  const form = innermost(declared);
  if (!text && isEmptiable(declared))
    return admits(declared, null) ? null : form.kind === 'list' ? [] : undefined;
  // That is what a checkbox sends.
  if (text === 'on' && form.kind === 'scalar' && form.type === 'boolean') return true;
  return readScalar(text, declared);
}

function refuse(code: IssueCode, reason: string, keys: Path): never {
  const path = formatPath(keys);
  throw new DecodeError([{ code, path, message: `${reason} at ${path}` }]);
}
