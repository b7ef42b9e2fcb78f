import { isObject } from '../../shapes/keys.js';
import type { Bag } from '../../shapes/shape.js';

/**
 * Prints wire data as `JSON.stringify` does, only slower. In return it spells -0 and bigints as
 * numbers, and puts the keys in `leading` first even beside integer keys.
 */
export function printExactly(
  wire: unknown,
  pretty: boolean,
  leading: readonly string[] = ['$id', '$type'],
): string {
  function print(value: unknown, indent: string): string {
    if (Object.is(value, -0)) return '-0';
    if (typeof value === 'bigint') return String(value);
    if (!isObject(value)) return JSON.stringify(value);
    const inner = indent && `${indent}  `;
    const list = Array.isArray(value);
    const parts = list
      ? value.map((item) => print(item, inner))
      : orderedKeys(value as Bag).map(
          (key) => `${JSON.stringify(key)}:${indent && ' '}${print((value as Bag)[key], inner)}`,
        );
    const body = parts.length ? inner + parts.join(`,${inner}`) + indent : '';
    return list ? `[${body}]` : `{${body}}`;
  }

  function orderedKeys(bag: Bag): string[] {
    const keys = Object.keys(bag);
    const ordered = /^\d/.test(keys[0]) ? [...new Set([...leading, ...keys])] : keys;
    return ordered.filter((key) => bag[key] !== undefined);
  }

  return print(wire, pretty ? '\n' : '');
}
