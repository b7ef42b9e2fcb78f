import { escapeKey, innermost, quote } from '../../../formats/index.js';
import type { Description, Shape } from '../../../index.js';
import type { Plan } from '../plan.js';
import { fieldOf, type Struct } from '../shapes.js';
import { type Annotated, type Annotations, structsIn } from './annotations.js';

/** A type id in a document. */
export interface Tag {
  /** The key of the object that holds it, if one does. */
  readonly property?: string;
  /** The `$type` of wire data. */
  readonly name: unknown;
  /** Set if it names no class that may stand in its place. */
  readonly unknown?: boolean;
}

/** What `@JsonTypeInfo` says of an object's class. Reading and writing share it. */
export class TypeIds {
  constructor(
    readonly annotations: Annotations,
    readonly types: Description,
  ) {}

  /** The annotations that decide how a place states its type. For a union they are its first class's. */
  typingAt({ form }: Plan): Annotated | undefined {
    const shape =
      form.kind === 'union' && !form.discriminator ? structsIn(form).find(isClass) : form;
    return shape?.kind === 'struct' && shape.class
      ? this.annotations.of(this.types, shape)
      : undefined;
  }

  /** The type id among an object's keys. Where plain objects may stand, only a known name is one. */
  inKeys(plan: Plan, peek: (key: string) => unknown): Tag | undefined {
    const { form } = plan;
    const { annotations, types } = this;
    const own = form.kind === 'struct' && form.class ? annotations.of(types, form) : undefined;
    for (const property of own ? [own.typeProperty] : plan.open ? annotations.typeProperties : []) {
      const given = property === false ? undefined : peek(property);
      if (property === false || given === undefined) continue;
      const tag = this.named(given, plan);
      const closed =
        form.kind === 'union'
          ? !form.discriminator && form.members.every((member) => !isPlain(member))
          : own && !fieldOf(form, escapeKey(property));
      if (tag.name !== undefined && (!tag.unknown || closed)) return { ...tag, property };
    }
    return undefined;
  }

  /** What a type id, or its absence, means in a place. */
  named(given: unknown, plan: Plan): Tag {
    const { form } = plan;
    const name =
      this.annotations.names.resolve(this.types, plan.declared, given) ??
      this.typingAt(plan)?.defaultImpl;
    if (name !== undefined || given === undefined) return { name };
    const fallback = form.kind === 'union' && !form.discriminator ? form.fallback : undefined;
    if (!fallback) return { name: given, unknown: true };
    return { name: isPlain(fallback) ? undefined : innermost(fallback).name };
  }

  /** The one class of a place that has all these keys, as `Id.DEDUCTION` finds it. */
  deduced(keys: readonly string[], plan: Plan): Tag {
    const classes = structsIn(plan.form)
      .flatMap((each) => [each, ...this.annotations.of(this.types, each).subclasses])
      .filter((each) => each.class && !each.abstract);
    const has = (shape: Struct, key: string): boolean => !!fieldOf(shape, escapeKey(key));
    const telling = keys.filter((key) => classes.some((each) => has(each, key)));
    const able = classes.filter((each) => telling.every((key) => has(each, key)));
    const exact = able.filter(({ fields }) => fields.length === telling.length);
    const [only, second] = able.length === 1 ? able : exact;
    return only && !second ? { name: only.name } : this.named(undefined, plan);
  }

  /** Why an object that has no type id seems to be of a subclass, and the option that would say so. */
  suspicion(
    node: Record<string, unknown>,
    shape: Struct,
  ): [reason: string, fix: string] | undefined {
    const { annotations, types } = this;
    const { subclasses, typeProperty } = annotations.of(types, shape);
    if (!subclasses.length || typeProperty === false) return undefined;
    const names = new Set(
      subclasses
        .flatMap(({ name }) => [name!, `${annotations.names.foreign(name!)}`])
        .map(simpleName),
    );
    const isName = (text: unknown): boolean =>
      !shape.rest && typeof text === 'string' && names.has(simpleName(text));
    const keys = Object.keys(node).filter((key) => !fieldOf(shape, escapeKey(key)));
    const reason = `Expected the ${typeProperty} of this ${shape.name}`;
    for (const key of keys) {
      if (isName(node[key]))
        return [`${reason}, got ${key} ${quote(node[key])}`, `Set typeProperty: ${quote(key)}.`];
      if (isName(key) && keys.length === 1 && typeof node[key] === 'object')
        return [`${reason}, got the key ${quote(key)}`, `Set typeInfo: 'wrapper-object'.`];
    }
    for (const key of keys) {
      const owner = subclasses.find((each) => fieldOf(each, escapeKey(key)));
      const fix =
        'Set typeProperty, typeInfo or defaultImpl; typeProperty: false ignores subclasses.';
      if (owner) return [`${reason}, which has the key ${quote(key)} of a ${owner.name}`, fix];
    }
    return undefined;
  }
}

function simpleName(name: string): string {
  return name.slice(Math.max(name.lastIndexOf('.'), name.lastIndexOf('$')) + 1).toLowerCase();
}

function isClass(shape: Shape): boolean {
  return shape.class !== undefined;
}

function isPlain(member: Shape): boolean {
  return !member.class && innermost(member).kind === 'struct' && !innermost(member).class;
}
