import * as k from 'knotwork';
import { Money } from '../support/shop.js';

/** The fields that the class `Values` starts with, in the Java peer and in the .NET peers. */
export const commonFields = {
  at: k.date,
  doubles: k.array(k.number),
  longs: k.array(k.bigint),
  text: k.string,
  absent: k.optional(k.string),
  data: k.bytes,
  price: Money,
  tags: k.set(k.string),
};
