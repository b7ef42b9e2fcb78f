import { linkEnum } from '../engine/links/enum.js';
import { linkUnion } from '../engine/links/union.js';
import { SchemaError } from '../errors.js';
import { type Codec, codec, type Infer, type SomeType } from './codec.js';
import { discriminate } from './discriminator.js';
import { isListLike, isMapLike, isSetLike } from '../shapes/collections.js';
import { enumKey, hasFormat, label, unchecked } from '../shapes/inspect.js';
import { isBag } from '../shapes/keys.js';
import { isPlain, prototypeOf } from '../shapes/prototypes.js';
import type { Schema } from './registry/schema.js';
import { record } from './structs/objects.js';
import type { EnumShape, Shape, UnionShape } from '../shapes/shape.js';

/** How a union tells its objects apart. */
export interface UnionOptions<F extends SomeType = SomeType> {
  /** A literal, enum or constant field that every object member has, used in place of `$type`. */
  readonly discriminator?: string;
  /** The type of an object whose discriminator or `$type` is absent, or is that of no member. */
  readonly fallback?: F;
}

/**
 * One of several types. Classes are told apart by `$type`, plain objects by a literal field, and
 * the rest by their JSON type. Members that could be confused are a `SchemaError`.
 */
export function union<const M extends readonly SomeType[], F extends SomeType = never>(
  members: M,
  options?: UnionOptions<F>,
): Codec<Infer<M[number] | F>>;
export function union<const M extends readonly SomeType[]>(...members: M): Codec<Infer<M[number]>>;
export function union(...given: unknown[]): unknown {
  const [types, options] = (Array.isArray(given[0]) ? given : [given]) as [
    SomeType[],
    UnionOptions?,
  ];
  return codec({
    kind: 'union',
    resolve(schema) {
      const direct = types.map((type) => schema.shape(type));
      const nested = direct.find((each) => each.kind === 'union' && each.discriminator);
      const inherited = direct.flatMap((each) => (each.kind === 'union' && each.fallback) || []);
      const fallback = options?.fallback ? fallbackShape(schema, options.fallback) : inherited[0];
      const shape: UnionShape = {
        kind: 'union',
        link: linkUnion,
        members: [...new Set(direct.flatMap(alternatives).concat(fallback ?? []))],
        fallback,
        tagged: new Set(),
        discriminator: options?.discriminator ?? (nested as UnionShape | undefined)?.discriminator,
        byValue: () => undefined,
        byWire: () => undefined,
      };
      return schema.later(shape, () => analyse(schema, shape));
    },
  });
}

function fallbackShape(schema: Schema, type: SomeType): Shape {
  const shape = schema.shape(type);
  if (shape.kind === 'json' || shape.kind === 'any') return schema.shape(record(type));
  if (unchecked(shape).kind === 'struct') return shape;
  throw new SchemaError(
    `A union's fallback is an object or a class with fields, not ${label(shape)}`,
  );
}

function only(value: null | undefined): EnumShape {
  const accepted = new Map(value === null ? [[null, null]] : []);
  const written = new Map([[value, null]]);
  return { kind: 'enum', name: String(value), written, accepted, link: linkEnum };
}

const NULL = /* @__PURE__ */ only(null);
const UNDEFINED = /* @__PURE__ */ only(undefined);

function alternatives(shape: Shape): readonly Shape[] {
  if (shape.kind === 'union' && shape.relation)
    throw new SchemaError('A union cannot hold a k.relation. For null, use k.nullable.');
  if (shape.kind === 'union') return shape.members;
  if (shape.kind === 'check' && alternatives(shape.base).length > 1) {
    return alternatives(shape.base).map((base) => ({ ...shape, base }));
  }
  if (shape.kind !== 'optional') return [shape];
  return [...alternatives(shape.base), shape.empty === null ? NULL : UNDEFINED];
}

/** Which member owns each single value, and each whole kind of value. No two may overlap. */
class Claims {
  readonly exact = new Map<unknown, Shape>();
  readonly kinds = new Map<unknown, Shape>();

  claim(table: Map<unknown, Shape>, key: unknown, member: Shape): void {
    const rival = table.get(key);
    // The same literal twice is no conflict.
    if (rival && rival !== member && !(isLiteral(rival) && isLiteral(member)))
      confuse(rival, member);
    table.set(key, member);
  }

  assertDisjoint(): void {
    for (const [value, member] of this.exact) {
      const rival = this.kinds.get(typeof value) ?? (isPlain(value) && this.kinds.get('plain'));
      if (rival && rival !== member) confuse(rival, member);
    }
  }
}

function isLiteral(shape: Shape): boolean {
  return shape.kind === 'enum' && [...shape.written].every(([value, form]) => value === form);
}

/** Refuses a union. */
function confuse(one: Shape, other: Shape): never {
  throw new SchemaError(
    `A union cannot tell ${label(one)} from ${label(other)}. Give each a class, or a literal field as a discriminator.`,
  );
}

function analyse(schema: Schema, shape: UnionShape): void {
  const values = new Claims();
  const wires = new Claims();
  const tagged = shape.tagged as Set<Shape>;
  const objects: Shape[] = [];
  const caseless: Shape[] = [];

  for (const member of shape.members) {
    const core = unchecked(member);
    if (core.kind === 'enum') {
      for (const value of core.written.keys()) values.claim(values.exact, value, member);
      for (const form of core.accepted.keys()) wires.claim(wires.exact, form, member);
      if (core.ignoreCase) caseless.push(member);
      if (core.fallback)
        wires.claim(wires.kinds, typeof core.written.get(core.fallback.value), member);
    } else if (core.kind === 'scalar') {
      const kind = core.type === 'integer' ? 'number' : core.type;
      values.claim(values.kinds, kind, member);
      if (kind === 'bigint') tagged.add(member);
      else wires.claim(wires.kinds, kind, member);
    } else if (core.class) {
      values.claim(values.kinds, core.class.prototype, member);
      if (core.kind === 'struct' && shape.discriminator) objects.push(member);
      else tagged.add(member);
    } else if (core.kind === 'list') {
      values.claim(values.kinds, Array.prototype, member);
      wires.claim(wires.kinds, 'array', member);
    } else if (core.kind === 'struct') {
      if (core.dictionary) values.claim(values.kinds, Map.prototype, member);
      else values.kinds.set('plain', member);
      objects.push(member);
    } else {
      throw new SchemaError(
        `A union cannot recognise the values of k.${'lookup' in core ? 'reference' : core.kind}. Use k.value with a class instead.`,
      );
    }
  }
  values.assertDisjoint();
  wires.assertDisjoint();
  for (const member of caseless) {
    for (const [form, rival] of wires.exact) {
      if (rival !== member && accepts(member, form)) confuse(member, rival);
    }
  }
  const names = new Claims();
  for (const member of [...tagged, ...objects]) {
    const { name, aliases = [], class: type } = unchecked(member);
    if (type || tagged.has(member)) {
      for (const each of [name, ...aliases]) names.claim(names.exact, each, member);
    }
  }
  const cases = discriminate(schema, shape, objects);
  const { fallback } = shape;
  // Others send a decimal as a number.
  const decimal = wires.kinds.get('string');
  if (decimal && hasFormat(decimal, 'decimal') && !wires.kinds.has('number'))
    wires.kinds.set('number', decimal);

  // Others' payloads have no `$type` where only one member can be an object, and none is needed.
  const [sole, second] = [...tagged].filter((member) => unchecked(member).kind === 'struct');
  const implied = second || objects.length || fallback ? undefined : sole;

  function byPrototype(start: unknown): Shape | undefined {
    for (let prototype = start; prototype; prototype = Object.getPrototypeOf(prototype)) {
      const member = values.kinds.get(prototype);
      if (member) return member;
    }
    return undefined;
  }

  /** The member that takes a value although it is of none of their classes. */
  function byLikeness(value: object): Shape | undefined {
    const known = schema.shapeOf(value);
    const member =
      byPrototype(known?.class?.prototype) ??
      shape.members.find((each) => unchecked(each).is?.(value));
    if (member || known) return member;
    const like = isMapLike(value) ? Map : isSetLike(value) ? Set : isListLike(value) && Array;
    return like ? values.kinds.get(like.prototype) : cases.byValue(value);
  }

  shape.byValue = (value) => {
    const exact = values.exact.get(value);
    if (exact || typeof value !== 'object' || !value)
      return exact ?? values.kinds.get(typeof value);
    if (isPlain(value)) return cases.byValue(value);
    const member = byPrototype(prototypeOf(value)) ?? byLikeness(value);
    return member && member === fallback && cases.passesForMember(value) ? undefined : member;
  };
  shape.byWire = (wire, peek) => {
    if (Array.isArray(wire)) return wires.kinds.get('array');
    if (!isBag(wire)) {
      return (
        wires.exact.get(wire) ??
        caseless.find((member) => accepts(member, wire)) ??
        wires.kinds.get(typeof wire === 'bigint' ? 'number' : typeof wire) ??
        (typeof wire === 'bigint' ? values.kinds.get('bigint') : undefined)
      );
    }
    const tag = wire.$type;
    if (tag === 'undefined') return values.exact.get(undefined);
    if (tag === 'number') return wires.kinds.get(tag);
    if (tag === undefined || tag === 'Array' || tag === 'Object') {
      return wire.$values ? wires.kinds.get('array') : (implied ?? cases.byWire(wire, peek));
    }
    const member =
      names.exact.get(tag) ?? byPrototype(schema.registry.byName.get(tag)?.class?.prototype);
    if (!member)
      return fallback && !wire.$value && !wire.$values ? cases.byWire(wire, peek) : undefined;
    return schema.subtype(unchecked(member), tag) && member;
  };
}

function accepts(member: Shape, wire: unknown): boolean {
  const core = unchecked(member) as EnumShape;
  return core.accepted.has(enumKey(core, wire));
}
