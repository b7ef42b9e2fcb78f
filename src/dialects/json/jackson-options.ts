import { isBag } from './bags.js';
import { checkOptions, oneOf, type Takes } from './options.js';

/** The annotations of a Java class. */
export interface JacksonClassOptions {
  /**
   * The generator of `@JsonIdentityInfo`: `IntSequenceGenerator`, the default, `UUIDGenerator` or
   * `PropertyGenerator`. `none` is a class without the annotation.
   */
  readonly ids?: 'sequence' | 'uuid' | 'property' | 'none';
  /** The key of the id. `@id`, or `id` under `ids: 'property'`. */
  readonly idProperty?: string;
  /** Types with the same scope share their ids. By default all do, or none under `ids: 'property'`. */
  readonly scope?: string;
  /** The `property` of `@JsonTypeInfo`, `@type` by default. `false` is a class without the annotation. */
  readonly typeProperty?: string | false;
}

/** How the Java side is set up. The annotations given here hold for every entity. */
export interface JacksonOptions extends JacksonClassOptions {
  /** The annotations of single types and their subclasses, by registered name. */
  readonly classes?: Readonly<Record<string, JacksonClassOptions>>;
  /** The type id of each class, by its registered name. By default it is the registered name. */
  readonly types?: Readonly<Record<string, string>>;
  /** How a Date is written: `millis` since 1970, the default, or `iso` text. Both are read. */
  readonly dates?: 'millis' | 'iso';
}

const isName = (value: unknown): boolean => typeof value === 'string' && value !== '';

/** Throws `SchemaError` for options that make no sense. */
export function checkJacksonOptions(options: JacksonOptions): void {
  const annotations: Record<string, Takes> = {
    ids: oneOf('sequence', 'uuid', 'property', 'none'),
    idProperty: ['a key', isName],
    scope: ['a name', isName],
    typeProperty: ['a key or false', (value) => value === false || isName(value)],
  };
  checkOptions('jackson()', options, {
    ...annotations,
    classes: ['options for each class', isBag],
    types: ['a name for each class', (types) => isBag(types) && Object.values(types).every(isName)],
    dates: oneOf('millis', 'iso'),
  });
  for (const [name, given] of Object.entries(options.classes ?? {}))
    checkOptions(`classes.${name}`, given, annotations);
}
