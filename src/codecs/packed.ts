import { linkEnum } from '../engine/links/enum.js';
import { quote, Refusal, SchemaError } from '../errors.js';
import { type Codec, leaf } from './codec.js';
import { conversion } from './convert.js';
import { string } from './scalars.js';
import type { Bag } from '../shapes/shape.js';

/** A boolean as one of two words or numbers, such as `Y` and `N`. */
export function booleanAs(yes: string | number, no: string | number): Codec<boolean> {
  if (yes === no) throw new SchemaError('k.booleanAs needs two different words');
  const written = new Map([true, false].map((value) => [value, value ? yes : no]));
  const accepted = new Map([true, false].map((value) => [value ? yes : no, value]));
  return leaf({ kind: 'enum', written, accepted, link: linkEnum });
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

/** @internal One of the properties that a packed value is made of. */
export function part(owner: Bag, name: string, type: string): unknown {
  const value = owner?.[name];
  if (typeof value === type) return value;
  throw new Refusal('invalid_type', `Expected a ${type} in "${name}", got ${quote(value)}`);
}
