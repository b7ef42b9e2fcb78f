import { linkEnum } from '../engine/links/enum.js';
import { quote, Refusal, SchemaError } from '../errors.js';
import { type Codec, leaf } from './codec.js';
import { conversion } from './convert.js';
import type { Enumeration } from './enumeration.js';
import { integer, string } from './scalars.js';
import type { Bag } from '../shapes/shape.js';

/** A boolean as one of two words or numbers, such as `Y` and `N`. */
export function booleanAs(yes: string | number, no: string | number): Codec<boolean> {
  if (yes === no) throw new SchemaError('k.booleanAs needs two different words');
  const written = new Map([true, false].map((value) => [value, value ? yes : no]));
  const accepted = new Map([true, false].map((value) => [value ? yes : no, value]));
  return leaf({ kind: 'enum', written, accepted, link: linkEnum });
}

/** A Set of enum members as one integer. A member's bit is 2 to its ordinal, unless `bits` gives it. */
export function bitmask<T, N extends string>(
  enumeration: Enumeration<T, N>,
  bits?: Readonly<Record<NoInfer<N>, number>>,
): Codec<Set<T>> {
  const masks = new Map(
    [...enumeration.members].map(([name, member], ordinal) => [
      member,
      bits ? bits[name] : 2 ** ordinal,
    ]),
  );
  const { pack, unpack } = packing(masks);
  const from = (mask: number): Set<T> => new Set(unpack(mask));
  return conversion(integer, { to: pack, from }, { name: 'Set', class: Set });
}

/** Several boolean properties as one integer. The first is the lowest bit. */
export function flags<const N extends string>(names: readonly N[]): Codec<Record<N, boolean>> {
  const { pack, unpack } = packing(new Map(names.map((name, index) => [name, 2 ** index])));
  const to = (owner: Bag): number => pack(names.filter((name) => part(owner, name, 'boolean')));
  const from = (mask: number): Bag => {
    const raised = unpack(mask);
    return Object.fromEntries(names.map((name) => [name, raised.includes(name)]));
  };
  return conversion(integer, { to, from }, { covers: names }) as never;
}

function packing<T>(bits: ReadonlyMap<T, number>): {
  pack: (members: Iterable<T>) => number;
  unpack: (mask: number) => T[];
} {
  const masks = [...bits.values()];
  const isBit = (bit: number): boolean =>
    Number.isSafeInteger(bit) && bit > 0 && 2 ** Math.round(Math.log2(bit)) === bit;
  if (!masks.every(isBit) || new Set(masks).size < masks.length) {
    throw new SchemaError('A bit mask needs a different power of two, up to 2^52, for each member');
  }
  const pack = (members: Iterable<T>): number => {
    let mask = 0;
    for (const member of members) {
      if (!bits.has(member)) throw new Refusal('invalid_value', `${quote(member)} has no bit`);
      mask += bits.get(member)!;
    }
    return mask;
  };
  // Arithmetic, because bitwise operators stop at 32 bits.
  const unpack = (mask: number): T[] => {
    const members = [...bits.keys()].filter((each) => Math.floor(mask / bits.get(each)!) % 2 === 1);
    if (pack(members) === mask) return members;
    throw new Refusal('invalid_value', `The mask ${mask} has bits that mean nothing`);
  };
  return { pack, unpack };
}

/** Several string properties as one string. Only the last may contain the separator. */
export function joined<const N extends string>(
  names: readonly N[],
  separator: string,
): Codec<Record<N, string>> {
  if (!separator || !names.length) throw new SchemaError('k.joined needs names and a separator');
  const from = (text: string): Bag => {
    let at = 0;
    const entries = names.map((name, index) => {
      const end = index === names.length - 1 ? text.length : text.indexOf(separator, at);
      if (end < 0) {
        throw new Refusal('invalid_value', `Expected ${names.join(separator)}, got ${quote(text)}`);
      }
      const value = text.slice(at, end);
      at = end + separator.length;
      return [name, value] as const;
    });
    return Object.fromEntries(entries);
  };
  const to = (owner: Bag): string => {
    const parts = names.map((name) => part(owner, name, 'string'));
    const text = parts.join(separator);
    const back = from(text);
    const broken = names.find((name, index) => back[name] !== parts[index]);
    if (broken === undefined) return text;
    throw new Refusal('invalid_value', `"${broken}" runs into the separator ${quote(separator)}`);
  };
  return conversion(string, { to, from }, { covers: names }) as never;
}

function part(owner: Bag, name: string, type: string): unknown {
  const value = owner?.[name];
  if (typeof value === type) return value;
  throw new Refusal('invalid_type', `Expected a ${type} in "${name}", got ${quote(value)}`);
}
