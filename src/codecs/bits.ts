import type { Link } from '../engine/link.js';
import { linkInteger, linkString } from '../engine/links/scalar.js';
import { quote, Refusal, SchemaError } from '../errors.js';
import type { Bag, EnumShape } from '../shapes/shape.js';
import { type Codec, leaf } from './codec.js';
import { conversion } from './convert.js';
import type { Enumeration } from './enumeration.js';
import { assertOptions } from './options.js';
import { part } from './packed.js';
import { integer } from './scalars.js';

/** How a bit mask is written. Both forms are read. */
export interface BitmaskOptions {
  /** `number`, the default, or `text` as .NET writes a `[Flags]` enum: `"Read, Admin"`. */
  readonly as?: 'number' | 'text';
}

/**
 * A Set of enum members as one integer. `bits` gives each member's bit: its own `value`, 2 to its
 * `ordinal`, or a table. It is `ordinal` by default, and must be given if the values look like bits.
 */
export function bitmask<T, N extends string>(
  enumeration: Enumeration<T, N>,
  bits?: 'value' | 'ordinal' | Readonly<Record<NoInfer<N>, number>>,
  options: BitmaskOptions = {},
): Codec<Set<T>> {
  assertOptions('k.bitmask', options, 'as');
  const { as: form = 'number' } = options;
  if (form !== 'number' && form !== 'text') throw new SchemaError(`as is 'number' or 'text'`);
  const masks = masksOf(enumeration.members, bits);
  const { pack, unpack } = packing(masks);
  const { spell, parse } = wording(enumeration, masks);
  const to = (members: Set<T>): string | number =>
    form === 'text' ? spell(unpack(pack(members))) : pack(members);
  const from = (mask: string | number): Set<T> =>
    new Set(typeof mask === 'string' ? parse(mask).flatMap(unpack) : unpack(mask));
  const base = leaf({
    kind: 'scalar',
    type: form === 'text' ? 'string' : 'integer',
    link: linkMask,
  });
  return conversion(base, { to, from }, { name: 'Set', class: Set });
}

function linkMask(): Link {
  const [text, number] = [linkString(), linkInteger()];
  return {
    write: (mask, writer) => (typeof mask === 'string' ? text : number).write(mask, writer),
    read: (mask, reader) => (typeof mask === 'string' ? mask : number.read(mask, reader)),
  };
}

function masksOf<T>(
  members: ReadonlyMap<string, T>,
  bits: string | Readonly<Record<string, number>> | undefined,
): Map<T, number> {
  if (typeof bits === 'string' && bits !== 'value' && bits !== 'ordinal')
    throw new SchemaError(`k.bitmask takes 'value', 'ordinal' or a bit for each member`);
  const values = [...members.values()];
  if (!bits && looksLikeBits(values) && values.some((value, ordinal) => value !== 2 ** ordinal)) {
    throw new SchemaError(
      `This enum's values look like bits. Write k.bitmask(enum, 'value') to use them, or 'ordinal' for masks that were stored by position.`,
    );
  }
  const maskOf = (name: string, member: T, ordinal: number): number =>
    typeof bits === 'object' ? bits[name] : bits === 'value' ? (member as number) : 2 ** ordinal;
  return new Map([...members].map(([name, member], i) => [member, maskOf(name, member, i)]));
}

/** Whether values are bits and their combinations, and do not merely count up. */
function looksLikeBits(values: unknown[]): boolean {
  if (!values.every(Number.isSafeInteger)) return false;
  const masks = [...new Set(values as number[])].filter((mask) => mask >= 0);
  const bits = masks.filter(isBit);
  const counts = Math.max(...masks) - Math.min(...masks) < masks.length;
  return bits.length > 1 && !counts && masks.every((mask) => isMadeOf(mask, bits));
}

function isBit(bit: number): boolean {
  return Number.isSafeInteger(bit) && bit > 0 && 2 ** Math.round(Math.log2(bit)) === bit;
}

/** Arithmetic, because bitwise operators stop at 32 bits. */
function has(mask: number, bit: number): boolean {
  return Math.floor(mask / bit) % 2 === 1;
}

function isMadeOf(mask: number, bits: readonly number[]): boolean {
  return bits.reduce((sum, bit) => sum + (has(mask, bit) ? bit : 0), 0) === mask;
}

/** A member whose mask is zero, or several bits, is a name for a set. It is never in one. */
function packing<T>(masks: ReadonlyMap<T, number>): {
  pack: (members: Iterable<T>) => number;
  unpack: (mask: number) => T[];
} {
  const singles = [...masks.keys()].filter((member) => isBit(masks.get(member)!));
  const bits = singles.map((member) => masks.get(member)!);
  if (new Set(bits).size < bits.length || ![...masks.values()].every((m) => isMadeOf(m, bits))) {
    throw new SchemaError(
      'A bit mask needs a different power of two, up to 2^52, for each member that is not zero or a combination of others',
    );
  }
  const pack = (members: Iterable<T>): number => {
    let mask = 0;
    for (const member of members) {
      const bit = masks.get(member);
      if (bit === undefined) throw new Refusal('invalid_value', `${quote(member)} has no bit`);
      if (!isBit(bit)) {
        const fix = bit ? 'Add the members that it combines.' : 'An empty Set stands for it.';
        throw new Refusal('invalid_value', `${quote(member)} is not one bit`, fix);
      }
      mask += bit;
    }
    return mask;
  };
  const unpack = (mask: number): T[] => {
    if (isMadeOf(mask, bits)) return singles.filter((_, index) => has(mask, bits[index]));
    throw new Refusal('invalid_value', `The mask ${mask} has bits that mean nothing`);
  };
  return { pack, unpack };
}

/** .NET's text for a mask: names with commas between them, or with spaces in XML. */
function wording<T>(
  enumeration: Enumeration<T>,
  masks: ReadonlyMap<T, number>,
): { spell: (members: T[]) => string; parse: (text: string) => number[] } {
  const { written, accepted } = enumeration.as('display') as unknown as EnumShape;
  const byWord = new Map<string, number>();
  const words = [...enumeration.members, ...accepted] as [unknown, T][];
  for (const fold of [(word: string) => word.toLowerCase(), String])
    for (const [word, member] of words) byWord.set(fold(String(word)), masks.get(member)!);
  const zero = [...masks.keys()].filter((member) => !masks.get(member)).slice(0, 1);

  const find = (word: string): number | undefined =>
    byWord.get(word) ??
    byWord.get(word.toLowerCase()) ??
    (/^\d{1,16}$/.test(word) ? +word : undefined);
  function parse(text: string): number[] {
    const spaced = !text.includes(',') && find(text.trim()) === undefined;
    const parts = spaced ? (text.match(/\S+/g) ?? []) : text.split(',');
    return [...new Set(parts)].map((word) => {
      const mask = find(word.trim());
      if (mask !== undefined) return mask;
      throw new Refusal('invalid_value', `Expected the name of a flag, got ${quote(word.trim())}`);
    });
  }
  const spell = (members: T[]): string =>
    (members.length ? members : zero).map((member) => written.get(member)).join(', ') || '0';
  return { spell, parse };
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
