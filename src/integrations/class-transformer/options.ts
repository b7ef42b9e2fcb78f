import { type ClassOf, SchemaError, type SomeType } from '../../index.js';
import { asStorage, type Conditions, type Storage } from './storage.js';
import { assertValidator, type ValidatorOptions } from './validation/rules.js';

/** Where the decorators are, and class-transformer's own options, which mean what they do there. */
export interface DeriveOptions {
  /** `defaultMetadataStorage`, from the copy of class-transformer that the decorators came from. */
  readonly storage: object;
  /** Enforces the decorators of class-validator. Without it, they have no effect. */
  readonly validator?: ValidatorOptions;
  /** Classes that have no decorator. Any other that the store does not know is a `SchemaError`. */
  readonly undecorated?: readonly ClassOf<object>[];
  /** The types of properties, in place of their `@Type`. Subclasses inherit them. */
  readonly types?: Iterable<
    readonly [ClassOf<object>, Readonly<Record<string, SomeType | undefined>>]
  >;
  /** Fixes the groups. Without it, each call chooses them with `view`. */
  readonly groups?: readonly string[];
  readonly version?: number;
  readonly strategy?: 'exposeAll' | 'excludeAll';
  readonly excludeExtraneousValues?: boolean;
  readonly exposeDefaultValues?: boolean;
  readonly exposeUnsetFields?: boolean;
  readonly enableImplicitConversion?: boolean;
}

/** The options of one derivation, checked. */
export interface Settings extends Omit<DeriveOptions, 'storage' | 'types'> {
  readonly storage: Storage;
  readonly types: ReadonlyMap<unknown, Readonly<Record<string, SomeType | undefined>>>;
  /** All that are derived together. */
  readonly classes: readonly unknown[];
  /** What a `@Transform` gets as `options`. */
  readonly forTransforms: object;
}

const UNSUPPORTED = {
  enableCircularCheck: 'Leave it out: cycles are kept, not cut.',
  excludePrefixes: 'Put @Exclude on those properties.',
  ignoreDecorators: 'Use k.entity for a class whose decorators do not count.',
  targetMaps: 'Use the option "types".',
};

/** Checks the options, and refuses those of class-transformer that cannot be honoured. */
export function settingsOf(options: DeriveOptions, classes: readonly unknown[]): Settings {
  const storage = asStorage(options?.storage);
  for (const [name, fix] of Object.entries(UNSUPPORTED)) {
    const value: unknown = Reflect.get(options, name);
    if (Array.isArray(value) ? value.length : value) {
      throw new SchemaError(`The option ${name} cannot be honoured. ${fix}`);
    }
  }
  const shared = {
    groups: options.groups,
    version: options.version,
    strategy: options.strategy,
    excludeExtraneousValues: options.excludeExtraneousValues ?? false,
    exposeDefaultValues: options.exposeDefaultValues ?? false,
    exposeUnsetFields: options.exposeUnsetFields ?? true,
    enableImplicitConversion: options.enableImplicitConversion ?? false,
  };
  const forTransforms = { ...shared };
  if (!options.groups) {
    Object.defineProperty(forTransforms, 'groups', {
      enumerable: false,
      get: () => needGroups('A @Transform that reads options.groups'),
    });
  }
  const { undecorated, validator } = options;
  if (validator) assertValidator(validator);
  const types = new Map(options.types);
  return { ...shared, storage, undecorated, validator, types, classes, forTransforms };
}

/** Refuses what depends on the groups, where they are left to each call's view. */
export function needGroups(what: string): never {
  throw new SchemaError(
    `${what} cannot follow the view of a call. Pass "groups" to deriveCodecs, [] for none.`,
  );
}

/** Whether a decorator applies in the chosen version, and in the groups if they are fixed. */
export function applies({ groups, since, until }: Conditions, settings: Settings): boolean {
  const { version, groups: chosen } = settings;
  if (version !== undefined && ((since && version < since) || (until && version >= until))) {
    return false;
  }
  if (!groups || !chosen) return true;
  return chosen.length ? chosen.some((group) => groups.includes(group)) : !groups.length;
}
