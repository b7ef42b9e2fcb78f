/* Plain objects that JSON can spell as they are, described for Knotwork, zod and ArkType alike. */
import { type as ark } from 'arktype';
import * as k from 'knotwork';
import { z } from 'zod';
import { seeded } from '../../spec/support/random.js';

export function users(count: number) {
  const random = seeded(count);
  return Array.from({ length: count }, (_, id) => ({
    id,
    name: `User ${id}`,
    email: `user${id}@example.com`,
    active: id % 3 > 0,
    score: random(10_000) / 100,
    tags: ['new', 'reader', 'editor'].slice(random(3)),
    address: {
      street: `${random(200)} Main Street`,
      city: 'Springfield',
      zip: `${10_000 + random(89_999)}`,
    },
  }));
}

const one = {
  knotwork: k.object({
    id: k.integer,
    name: k.string,
    email: k.string,
    active: k.boolean,
    score: k.number,
    tags: k.array(k.string),
    address: k.object({ street: k.string, city: k.string, zip: k.string }),
  }),
  zod: z.object({
    id: z.int(),
    name: z.string(),
    email: z.string(),
    active: z.boolean(),
    score: z.number(),
    tags: z.array(z.string()),
    address: z.object({ street: z.string(), city: z.string(), zip: z.string() }),
  }),
  arktype: ark({
    id: 'number.integer',
    name: 'string',
    email: 'string',
    active: 'boolean',
    score: 'number',
    tags: 'string[]',
    address: { street: 'string', city: 'string', zip: 'string' },
  }),
};

export const types = {
  one,
  list: { knotwork: k.array(one.knotwork), zod: z.array(one.zod), arktype: one.arktype.array() },
};
