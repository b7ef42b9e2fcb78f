import { SchemaError } from '../errors.js';
import { allowed, enumKey, label, unchecked } from '../shapes/inspect.js';
import { getOwn, unescapeKey } from '../shapes/keys.js';
import type { Schema } from './registry/schema.js';
import type {
  Bag,
  EnumShape,
  Shape,
  Slot,
  StructShape,
  UnionShape,
  WireScalar,
} from '../shapes/shape.js';

/** Picks among the members of a union that are untagged JSON objects. */
export interface Cases {
  byValue(value: object): Shape | undefined;
  byWire(wire: Bag, peek?: (key: string) => unknown): Shape | undefined;
  /** Whether an instance of the fallback's class has the discriminator of another member. */
  passesForMember(value: object): boolean;
}

interface Case {
  readonly member: Shape;
  readonly struct: StructShape;
  readonly slot: Slot;
  readonly table: EnumShape;
}

/** Finds the field that tells `members` apart, and records its key in the union. */
export function discriminate(schema: Schema, union: UnionShape, objects: Shape[]): Cases {
  const { fallback } = union;
  for (const member of objects) schema.complete(unchecked(member));
  const members = objects.filter((member) => member !== fallback);
  const structs = members.map((member) => unchecked(member) as StructShape);
  const plainFallback = fallback && !unchecked(fallback).class ? fallback : undefined;
  if (!members.length || (members.length === 1 && !union.discriminator && !fallback)) {
    return {
      byValue: () => members[0] ?? plainFallback,
      byWire: () => members[0] ?? fallback,
      passesForMember: () => false,
    };
  }
  const keys = union.discriminator ? [union.discriminator] : structs[0].slots.map((s) => s.name);
  const cases = keys.map((key) => casesBy(key, members)).find((found) => found);
  if (!cases) {
    const field = union.discriminator ? `a field "${union.discriminator}"` : 'one field';
    throw new SchemaError(
      `A union cannot tell ${members.map(label).join(' from ')}. Each needs ${field} with literal values of its own.`,
    );
  }
  const key = (union.discriminator = cases[0].slot.name);
  union.cases = cases.map(({ table }) => allowed(table)).join(', ');
  const plain = cases.filter(({ struct }) => !struct.class);
  const byText = new Map<string, Shape>();
  for (const { member, table } of cases) {
    for (const form of table.accepted.keys()) byText.set(String(form), member);
  }
  const memberFor = (text: string): Shape | undefined =>
    byText.get(text) ?? cases.find(({ table }) => table.accepted.has(enumKey(table, text)))?.member;
  function passesForMember(value: object): boolean {
    const { slots } = unchecked(fallback!) as StructShape;
    const slot = slots.find(({ name }) => name === key) ?? { property: unescapeKey(key) };
    const form = valueAt(value, slot) as WireScalar | undefined;
    return form !== undefined && !!memberFor(String(form));
  }
  return {
    passesForMember,
    byValue: (value) =>
      plain.find(({ slot, table }) => table.written.has(valueAt(value, slot)))?.member ??
      (plainFallback && !passesForMember(value) ? plainFallback : undefined),
    byWire(wire, peek) {
      const read = peek ?? ((name: string): unknown => getOwn(wire, name));
      const form = cases[0].slot.aliases.reduce((found, alias) => found ?? read(alias), read(key));
      if (typeof form === 'object' ? form !== null : form === undefined) return fallback;
      const text = String(form);
      // A format that peeks may have white space around the value, unless that is part of it.
      return (
        memberFor(text) ??
        (peek && memberFor(text.trim())) ??
        cases.find(({ table }) => table.fallback)?.member ??
        fallback
      );
    },
  };
}

function valueAt(owner: object, { get, property }: Pick<Slot, 'get' | 'property'>): unknown {
  return get ? get(owner) : (owner as Bag)[property];
}

/** The members by their field `key`, if that field's values never overlap. */
function casesBy(key: string, members: Shape[]): Case[] | undefined {
  const cases: Case[] = [];
  for (const member of members) {
    const struct = unchecked(member) as StructShape;
    const slot = struct.slots.find((each) => each.name === key || each.property === key);
    const table = slot && unchecked(slot.shape);
    if (!slot || table?.kind !== 'enum' || slot.readOnly || slot.writeOnly) return undefined;
    const next = { member, struct, slot, table };
    if (cases.some((other) => other.slot.name !== slot.name || overlap(other, next)))
      return undefined;
    cases.push(next);
  }
  return cases;
}

function overlap(one: Case, other: Case): boolean {
  const rule = { ignoreCase: one.table.ignoreCase || other.table.ignoreCase };
  const forms = ({ table }: Case): unknown[] =>
    [...table.accepted.keys()].map((form) => enumKey(rule, String(form)));
  if (forms(one).some((form) => forms(other).includes(form))) return true;
  if (one.struct.class || other.struct.class) return false;
  // Plain objects have only the property to go by when they are written.
  if (one.slot.role === 'constant' || other.slot.role === 'constant') return true;
  return [...one.table.written.keys()].some((value) => other.table.written.has(value));
}
