/* The types and graphs of csharp/Office.cs that have no samples. */
import * as k from 'knotwork';
import { euros } from '../support/shop.js';
import { commonFields } from './common-fields.js';

const [List, Flags] = [k.array(k.integer), k.map(k.boolean, k.string)];
export const Values = k.object({
  ...commonFields,
  first: List,
  second: List,
  byBadge: k.map(k.bigint, k.boolean),
  byFlag: Flags,
  sameFlags: Flags,
});

export function values(): k.Infer<typeof Values> {
  const [list, flags] = [
    [1, 2],
    new Map([
      [true, 'yes'],
      [false, 'no'],
    ]),
  ];
  return {
    at: new Date(1577934245123),
    doubles: [NaN, Infinity, -Infinity, 3, 0.1, 1e-7, -1.5e300, 2 ** 60],
    longs: [-(2n ** 63n), 2n ** 63n - 1n],
    text: '\0\x1f\n"\\/é😀\u2028',
    data: Uint8Array.of(0, 255, 254, 1),
    price: euros(1250),
    tags: new Set(['b', 'a']),
    first: list,
    second: list,
    byBadge: new Map([[9007199254740993n, true]]),
    byFlag: flags,
    sameFlags: flags,
  };
}

export const Rights = k.enumeration({ None: 0, Read: 1, Write: 2, Admin: 4 });
export const Account = k.object({
  total: k.decimal,
  price: k.decimal,
  opened: k.localDateTime,
  day: k.dateOnly,
  mask: k.bitmask(Rights, 'value'),
  words: k.bitmask(Rights, 'value', { as: 'text' }),
  byState: k.dictionary(k.enumeration({ Open: 1, Paid: 5 }, { as: 'value' }), k.integer),
  parent: k.object({ price: k.decimal }),
});

export function account(): k.Infer<typeof Account> {
  const account: any = {
    total: '1234567890123456.78',
    price: '19.90',
    opened: '2025-03-09T14:05:07.1234567',
    day: new Date('2025-03-09'),
    mask: new Set([1, 4]),
    words: new Set([1, 4]),
    byState: new Map([[5, 1]]),
  };
  account.parent = account;
  return account;
}
