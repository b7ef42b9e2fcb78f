/* Random classes whose fields draw views, directions, accessors, spreading, versions and the rest together. */
import * as k from 'knotwork';
import { seeded } from './random.js';

/** What a withheld field holds in a stored object, and in a hostile document. */
export const [SECRET, FORGED] = ['SECRET', 'FORGED'];

class Code {
  constructor(readonly text: string) {}
}
class Owner {
  constructor(readonly id: number) {}
}
const owners = [new Owner(1), new Owner(2)];
export const context = { log: () => {}, owners: () => owners };

/** One way to declare some properties. `sample` gives their values, with `mark` in each that has text. */
interface Part {
  fields?: Record<string, any>;
  combined?: Record<string, any>;
  accessors?: PropertyDescriptorMap;
  sample(mark: string): Record<string, unknown>;
  /** The same, as a client would send it. */
  wire(mark: string): Record<string, unknown>;
}

const refuseBad = (text: string) => {
  if (text === 'bad') throw new Error('Not that');
  return text;
};

export function randomFeatures(seed: number) {
  const random = seeded(seed);
  const pick = <T>(items: readonly T[]) => items[random(items.length)];

  class Account {
    [property: string]: any;
  }
  class Staff extends Account {}

  const plain = (
    p: string,
    type: any,
    options: object,
    make: (mark: string) => unknown,
    wire = make,
  ): Part => ({
    fields: { [p]: k.field(type, options) },
    sample: (mark) => ({ [p]: make(mark) }),
    wire: (mark) => ({ [p]: wire(mark) }),
  });
  const kinds: ((p: string, options: object) => Part)[] = [
    (p, o) => plain(p, k.string, o, String),
    (p, o) => ({
      ...plain(p, k.string, { ...o, name: `${p}_key` }, String),
      wire: (mark) => ({ [`${p}_key`]: mark }),
    }),
    (p, o) => plain(p, k.string, { ...o, default: 'default', xml: { attribute: true } }, String),
    (p, o) => plain(p, k.convert(k.string, { to: String, from: refuseBad }), o, String),
    (p, o) => plain(p, k.check(k.array(k.string), { maxLength: 2 }), o, (mark) => [mark]),
    (p, o) => plain(p, k.record(k.string), o, (mark) => ({ a: mark })),
    (p, o) => plain(p, k.any, o, (mark) => ({ a: mark })),
    (p, o) =>
      plain(
        p,
        k.dictionary(Code, k.string),
        o,
        (mark) => new Map([[new Code('c'), mark]]),
        (mark) => ({ c: mark }),
      ),
    (p, o) => ({
      ...plain(p, k.object({ a: k.string, b: k.string }), { ...o, spread: `${p}_` }, (mark) => ({
        a: mark,
        b: mark,
      })),
      wire: (mark) => ({ [`${p}_a`]: mark, [`${p}_b`]: mark }),
    }),
    (p, o) => {
      const type = k.reference(Owner, {
        key: 'id',
        as: k.integer,
        lookup: 'owners',
        form: 'object',
      });
      const spread = random(2) ? `${p}_` : undefined;
      const wire = () => (spread ? { [`${p}_id`]: 2 } : { [p]: { id: 2 } });
      return { ...plain(p, type, { ...o, spread }, () => owners[0]), wire };
    },
    (p, o) => ({
      combined: { [p]: k.field(k.joined([`${p}a`, `${p}b`], '/'), o) },
      sample: (mark) => ({ [`${p}a`]: mark, [`${p}b`]: mark }),
      wire: (mark) => ({ [p]: `${mark}/${mark}` }),
    }),
    // An accessor that refills its list in place, and fails halfway through.
    (p, o) => ({
      ...plain(p, k.array(k.string), o, (mark) => [mark]),
      sample: (mark) => ({ [`_${p}`]: [mark] }),
      accessors: {
        [p]: {
          get(this: any) {
            return this[`_${p}`];
          },
          set(this: any, items: string[]) {
            (this[`_${p}`] ??= []).length = 0;
            for (const item of items) this[`_${p}`].push(refuseBad(item));
          },
        },
      },
    }),
  ];

  const ACCESS = {
    open: {},
    hidden: { views: ['admin'] },
    readOnly: { readOnly: ['user'] },
    writeOnly: { writeOnly: ['user'] },
  };
  const draw = (prefix: string, count: number) =>
    Array.from({ length: count }, (_, i) => {
      const access = pick(['open', 'open', 'hidden', 'hidden', 'readOnly', 'writeOnly'] as const);
      return { ...pick(kinds)(`${prefix}${i}`, ACCESS[access]), access };
    });
  const [base, extra] = [draw('p', 2 + random(4)), draw('q', random(2) * 2)];
  const merge = (parts: Part[], key: 'fields' | 'combined' | 'accessors') =>
    Object.assign({}, ...parts.map((part) => part[key]));
  Object.defineProperties(Account.prototype, merge([...base, ...extra], 'accessors'));

  const common: Record<string, any> = {
    name: k.check(k.string, { maxLength: 20 }),
    peer: k.optional(Account),
  };
  if (!random(3)) common.log = k.service('log');
  const setOnly = !random(3);
  if (setOnly) {
    const set = (account: Account, text: string) => (account.digest = refuseBad(text).length);
    common.password = k.field(k.string, { writeOnly: true, set, default: '' });
  }

  const style = pick(['fields', 'rest', 'open subclass', 'versions'] as const);
  // The first version took every property as it came.
  const everything = Object.fromEntries(
    [...base, ...extra]
      .flatMap((part) => [...Object.keys(part.sample('')), ...Object.keys(part.fields ?? {})])
      .map((key) => [key, k.optional(k.any)]),
  );
  const version =
    style === 'versions'
      ? k.versions([k.migration({ ...everything, ...common }, (old) => old)])
      : undefined;
  const afterDecode = random(4) ? undefined : (account: Account) => void refuseBad(account.name);
  const declare = (parts: Part[], more = {}) => ({
    fields: { ...more, ...merge(parts, 'fields') },
    combined: merge(parts, 'combined'),
    version,
  });
  const codecs = [
    k.value(Code, {
      name: 'Code',
      as: k.string,
      to: (code) => code.text,
      from: (text) => new Code(text),
    }),
    k.entity(Account, {
      name: 'Account',
      ...declare(base, common),
      rest: style === 'rest' ? k.any : undefined,
      afterDecode,
    }),
    k.entity(Staff, { name: 'Staff', ...(style === 'open subclass' ? {} : declare(extra)) }),
  ];
  const partsOf = (account: object) =>
    account instanceof Staff && style !== 'open subclass' ? [...base, ...extra] : base;

  function account(depth = 2): Account {
    const made = Object.assign(new (pick([Account, Staff]))(), { name: 'Ada' });
    if (common.log) made.log = context.log;
    for (const { sample, access } of partsOf(made))
      Object.assign(made, sample(access === 'hidden' || access === 'writeOnly' ? SECRET : 'plain'));
    if (depth && random(2)) made.peer = random(3) ? account(depth - 1) : made;
    return made;
  }

  /** Sends what is allowed, and tries what is not under each name that it goes by. */
  function document(depth = 2, complete = true): Record<string, unknown> {
    const wire: Record<string, unknown> = { name: pick(['Bo', 'Bo', 'Bo', 'bad', 'no']) };
    const staff = complete && !random(2);
    const old = complete && version && !random(2);
    if (staff) wire.$type = 'Staff';
    if (version && !old) wire._version = 2;
    if (setOnly && random(2)) wire.password = pick(['good', 'good', 'bad']);
    for (const { wire: spelt, sample, access } of [...base, ...extra]) {
      const forbidden = access === 'hidden' || access === 'readOnly';
      if (access === 'readOnly' ? random(4) : !complete && random(2)) continue;
      const mark = forbidden ? FORGED : random(12) ? 'sent' : 'bad';
      Object.assign(wire, spelt(mark));
      if (forbidden || old) {
        for (const [key, value] of Object.entries(sample(mark)))
          if (!(value instanceof Map || value instanceof Owner)) wire[key] = value;
      }
    }
    if (!random(3)) Object.assign(wire, { $id: `${depth}`, peer: { $ref: `${depth}` } });
    else if (depth && random(3) === 1) wire.peer = document(depth - 1);
    return wire;
  }

  return {
    serializer: k.createSerializer({ codecs, views: ['admin', 'user'], compile: !random(2) }),
    Account,
    /** A codec for the base class that shows only its name. */
    narrow: k.entity(Account, { name: 'Name', fields: { name: k.string } }),
    checked: k.check(Account, { test: ({ name }) => name !== 'no' }),
    account,
    document,
    /** The properties that input may not set on an account. */
    guarded: (made: object) =>
      partsOf(made)
        .filter(({ access }) => access === 'hidden' || access === 'readOnly')
        .flatMap(({ sample }) => Object.keys(sample(''))),
  };
}
