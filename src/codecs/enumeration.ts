import { linkEnum } from '../engine/links/enum.js';
import { quote, Refusal, SchemaError } from '../errors.js';
import { type Codec, leaf } from './codec.js';
import { conversion } from './convert.js';
import { enumKey } from '../shapes/inspect.js';
import { object } from './structs/objects.js';
import { optional } from './optional.js';
import { assertOptions } from './options.js';
import { isWireScalar } from '../shapes/keys.js';
import type { ClassOf, TypeXml, WireScalar } from '../shapes/shape.js';

/** What stands for a member on the wire. `object` is `{ id, name }`. */
export type EnumForm = 'display' | 'name' | 'ordinal' | 'value' | 'object';

type NameOf<E> = E extends { prototype: infer T }
  ? { [K in Exclude<keyof E, 'prototype'>]: E[K] extends T ? K : never }[Exclude<
      keyof E,
      'prototype'
    >]
  : Exclude<keyof E, number | symbol>;
type MemberOf<E> = E[NameOf<E> & keyof E];
type PerMember<N, V> = { readonly [K in N & string]?: V };

/** How an enum is written and read. `N` is a member's name. */
export interface EnumOptions<T, N> {
  readonly name?: string;
  /** Display values. By default a string member is its own, and any other goes by its name. */
  readonly display?: PerMember<N, string | number> | ((member: T, name: N) => string | number);
  /** Other spellings that are read as a member. */
  readonly aliases?: PerMember<N, readonly (string | number)[]>;
  readonly ignoreCase?: boolean;
  /** The member that an unknown value reads as. */
  readonly fallback?: N;
  /** `display` by default. */
  readonly as?: EnumForm;
  readonly xml?: TypeXml;
}

/** An enum's codec. */
export interface Enumeration<T, N = string> extends Codec<T> {
  /** The members by name, in order. */
  readonly members: ReadonlyMap<N, T>;
  /** The same enum in another wire form, for one field. */
  as(form: EnumForm): Codec<T>;
  /** Some of the members, as for a discriminator. */
  only(...names: N[]): Codec<T>;
}

interface Member {
  readonly name: string;
  readonly value: unknown;
  readonly ordinal: number;
  readonly display: WireScalar;
}

/** The members of a TypeScript enum, of a const object, or the static instances of a class. */
export function enumeration<const E extends object>(
  source: E,
  options?: EnumOptions<MemberOf<E>, NameOf<E>>,
): Enumeration<MemberOf<E>, NameOf<E>>;
export function enumeration(source: object, given: object = {}): Enumeration<unknown> {
  const options = given as EnumOptions<unknown, string>;
  assertOptions('k.enumeration', options, 'name display aliases ignoreCase fallback as xml');
  const { name, xml, ignoreCase, as: defaultForm = 'display' } = options;
  const type = typeof source === 'function' ? (source as ClassOf<unknown>) : undefined;
  const members = membersOf(source, options);
  const refuse = (reason: string): never => {
    throw new SchemaError(`${name ?? 'An enumeration'} ${reason}`);
  };
  const find = (wanted: string): Member =>
    members.find((member) => member.name === wanted) ?? refuse(`has no member "${wanted}"`);
  if (!members.length) refuse('has no members');
  const aliases = new Map(Object.entries(options.aliases ?? {}));
  [...aliases.keys(), ...Object.keys(options.display ?? {})].forEach(find);
  const fallback = options.fallback === undefined ? undefined : find(options.fallback);

  function table(chosen: Member[], spell: (member: Member) => unknown): Codec<unknown> {
    const written = new Map<unknown, WireScalar>();
    const accepted = new Map<unknown, unknown>();
    for (const member of chosen) {
      const form = spell(member);
      if (!isWireScalar(form)) return refuse(`cannot write ${member.name} as ${quote(form)}`);
      if (!written.has(member.value)) written.set(member.value, form);
      for (const spelling of [form, ...(aliases.get(member.name) ?? [])]) {
        const key = enumKey(options, spelling);
        if (accepted.has(key) && accepted.get(key) !== member.value) {
          refuse(`uses ${quote(spelling)} for two members`);
        }
        accepted.set(key, member.value);
      }
    }
    const traits = { name, xml, class: type, ignoreCase };
    const whole = chosen === members;
    return leaf({
      kind: 'enum',
      link: linkEnum,
      ...traits,
      written,
      accepted,
      names: new Map(chosen.map((member) => [member.name, written.get(member.value)!])),
      fallback: whole ? fallback : undefined,
    });
  }

  function spelt(chosen: Member[], form: EnumForm): Codec<unknown> {
    if (form !== 'object') return table(chosen, (member) => member[form]);
    const id = table(chosen, (each) =>
      typeof each.value === 'number' ? each.value : each.ordinal,
    );
    const pair = object({ id, name: optional(spelt(chosen, 'display')) }, { naming: String });
    const from = (both: { id: unknown; name?: unknown }): unknown => {
      if ((both.name ?? both.id) === both.id) return both.id;
      throw new Refusal('invalid_value', 'Expected the id and the name of one member');
    };
    const to = (member: unknown): { id: unknown; name?: unknown } => ({ id: member, name: member });
    return conversion(
      pair,
      { to, from },
      { name, xml, class: type, identity: false, anyClass: true },
    );
  }

  return {
    ...spelt(members, defaultForm),
    members: new Map(members.map((member) => [member.name, member.value])),
    as: (form) => spelt(members, form),
    only: (...names) => spelt(names.map(find), defaultForm),
  };
}

function membersOf(source: object, { display = {} }: EnumOptions<unknown, string>): Member[] {
  const entries = Object.entries(source) as [string, unknown][];
  const byKey = new Map(entries);
  const isReverse = (key: string, value: unknown): boolean =>
    typeof byKey.get(value as string) === 'number' && String(byKey.get(value as string)) === key;
  return entries
    .filter(([key, value]) =>
      typeof source === 'function' ? value instanceof source : !isReverse(key, value),
    )
    .map(([name, value], ordinal) => {
      const given =
        typeof display === 'function'
          ? display(value, name)
          : Object.hasOwn(display, name)
            ? display[name]
            : undefined;
      return { name, value, ordinal, display: given ?? (typeof value === 'string' ? value : name) };
    });
}
