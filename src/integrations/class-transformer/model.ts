import { SchemaError } from '../../index.js';
import { applies, needGroups, type Settings } from './options.js';
import {
  type Class,
  decoratedProperties,
  type Direction,
  lineage,
  TO_CLASS,
  TO_PLAIN,
  type TransformFn,
} from './storage.js';
import { type Rule, rulesOf, whitelists } from './validation/rules.js';

/** What the decorators say of one property in one direction. */
export interface Passage {
  /** It is visited even where the source does not have it. */
  readonly exposed: boolean;
  readonly transforms: readonly TransformFn[];
}

/** One property of a class. */
export interface Property {
  readonly name: string;
  /** Its key on the wire. */
  readonly key: string;
  /** The views that it exists under, if groups are left to them. */
  readonly views?: readonly string[];
  readonly write?: Passage;
  readonly read?: Passage;
  /** Whether it is read under its name too, because it is renamed for writing only. */
  readonly readsName: boolean;
  readonly hasSetter: boolean;
  /** Its decorators of class-validator, if those are enforced. */
  readonly rules: readonly Rule[];
  /** What the constructor gives it. */
  readonly initial: unknown;
}

/** A class, as its decorators and the options describe it. */
export interface Model {
  readonly type: Class;
  readonly settings: Settings;
  /** Whether properties that nothing declares are carried too. */
  readonly open: boolean;
  readonly properties: ReadonlyMap<string, Property>;
  /** The names that its constructor sets or that have a decorator, exposed or not. */
  readonly declared: ReadonlySet<string>;
}

/** Describes a class. `extra` names properties that it may have without declaring them. */
export function modelOf(type: Class, settings: Settings, extra: readonly string[] = []): Model {
  const { storage } = settings;
  const own = storage.getStrategy(type);
  const strategy = own === 'none' ? settings.strategy : own;
  const open = strategy !== 'excludeAll' && !settings.excludeExtraneousValues;
  const initials = initialValues(type);
  const members = membersOf(type);
  const rules = rulesOf(type, settings.validator);
  const decorated = [...decoratedProperties(storage, type), ...rules.keys()];
  const typed = lineage(type).flatMap((each) => Object.keys(settings.types.get(each) ?? {}));
  const exposure = (name: string): ReturnType<typeof storage.findExposeMetadata> =>
    storage.findExposeMetadata(type, name);
  const renames = decorated.flatMap((name) => exposure(name)?.options?.name || []);

  function passage(name: string, direction: Direction): Passage | undefined {
    const exposed = storage.getExposedProperties(type, direction).includes(name);
    // Another property has taken its name as a key.
    const displaced = !exposure(name) && renames.includes(name);
    if (!(exposed || open) || displaced) return undefined;
    if (storage.getExcludedProperties(type, direction).includes(name)) return undefined;
    if (!applies(exposure(name)?.options ?? {}, settings)) return undefined;
    const transforms = storage
      .findTransformMetadatas(type, name, direction)
      .filter(({ options = {} }) => applies(options, settings));
    if (!settings.groups && transforms.some(({ options }) => options?.groups?.length)) {
      needGroups(`The @Transform with groups on ${type.name}.${name}`);
    }
    return { exposed, transforms: transforms.map(({ transformFn }) => transformFn) };
  }

  function property(name: string): Property {
    const { name: key, groups } = exposure(name)?.options ?? {};
    const member = members.get(name);
    const initial = initials.get(name);
    const assignable =
      typeof initial !== 'function' &&
      typeof member?.value !== 'function' &&
      !(member?.get && !member.set);
    const write = passage(name, TO_PLAIN);
    const listed = rules.has(name) || extra.includes(name) || !whitelists(settings.validator);
    const read = assignable && listed ? passage(name, TO_CLASS) : undefined;
    const inheritedOnly = member && !('value' in member && assignable) && !initials.has(name);
    return {
      name,
      key: key || name,
      views: !settings.groups && groups?.length ? groups : undefined,
      write: inheritedOnly && !write?.exposed ? undefined : write,
      read,
      readsName: !!key && !!read && !read.exposed && !renames.includes(name),
      hasSetter: !!member?.set,
      rules: rules.get(name) ?? [],
      initial,
    };
  }

  const names = open
    ? [...initials.keys(), ...decorated, ...typed, ...extra, ...members.keys(), ...renames]
    : [...decorated, ...extra];
  if (names.includes('__proto__') || names.includes('constructor')) {
    throw new SchemaError(`${type.name} cannot have "__proto__" or "constructor" as a property`);
  }
  const properties = new Map([...new Set(names)].map((name) => [name, property(name)]));
  return {
    type,
    settings,
    open,
    properties,
    declared: new Set([...initials.keys(), ...decorated]),
  };
}

/** A new instance, made as class-transformer makes one. */
export function construct(type: Class): object {
  return new (type as unknown as new () => object)();
}

function initialValues(type: Class): Map<string, unknown> {
  try {
    return new Map(Object.entries(construct(type)));
  } catch {
    // A class whose constructor needs arguments can still be written. Reading it reports the throw.
    return new Map();
  }
}

/** The methods and accessors of a class. */
function membersOf(type: Class): Map<string, PropertyDescriptor> {
  const members = new Map(
    lineage(type).flatMap((each) =>
      Object.entries(Object.getOwnPropertyDescriptors(each.prototype)),
    ),
  );
  members.delete('constructor');
  return members;
}
