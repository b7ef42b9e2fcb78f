import { SchemaError } from '../../../index.js';
import { isBag } from '../bags.js';
import { checkOptions, oneOf, type Takes } from '../options.js';

/** The annotations of one property of a Java class. */
export interface JacksonFieldOptions {
  /** It is a `@JsonBackReference`. This names the owner's property that has `@JsonManagedReference`. */
  readonly backReference?: string;
  /** Its type id is an `EXTERNAL_PROPERTY`: the key of this name beside it. */
  readonly typeProperty?: string;
}

/** The annotations of a Java class. */
export interface JacksonClassOptions {
  /**
   * The generator of `@JsonIdentityInfo`: `IntSequenceGenerator`, the default, `UUIDGenerator`,
   * `PropertyGenerator` or `JSOGGenerator`. `none` is a class without the annotation.
   */
  readonly ids?: 'sequence' | 'uuid' | 'property' | 'jsog' | 'none';
  /** The key of the id. `@id`, or `id` under `ids: 'property'`. */
  readonly idProperty?: string;
  /** Types with the same scope share their ids. By default all do, or none under `ids: 'property'`. */
  readonly scope?: string;
  /** What an id reads as if its object is not in the document: an object with only that id, or null. */
  readonly missing?: 'stub' | 'null';
  /** The `property` of `@JsonTypeInfo`, `@type` by default. `false` is a class without the annotation. */
  readonly typeProperty?: string | false;
  /** Where `@JsonTypeInfo` puts the type id. `property`, the default, is also for `EXISTING_PROPERTY`. */
  readonly typeInfo?:
    'property' | 'wrapper-object' | 'wrapper-array' | 'external-property' | 'deduction';
  /** The registered name of the class of an object whose type id is absent or unknown. */
  readonly defaultImpl?: string;
  /** The annotations of its properties, by their names. */
  readonly fields?: Readonly<Record<string, JacksonFieldOptions>>;
}

/** How the Java side is set up. The annotations given here hold for every entity. */
export interface JacksonOptions extends Omit<JacksonClassOptions, 'defaultImpl' | 'fields'> {
  /** The annotations of single types and their subclasses, by registered name. */
  readonly classes?: Readonly<Record<string, JacksonClassOptions>>;
  /** The type id of each class, by its registered name. By default it is the registered name. */
  readonly types?: Readonly<Record<string, string>>;
  /**
   * How dates are written. `iso` is text, as in Spring Boot. `millis`, the default, suits
   * `java.util.Date`. `timestamps` suits `java.time`: seconds for an instant, and arrays for the rest.
   */
  readonly dates?: 'millis' | 'iso' | 'timestamps';
}

const isName = (value: unknown): boolean => typeof value === 'string' && value !== '';

/** Throws `SchemaError` for options that make no sense. */
export function checkJacksonOptions(options: JacksonOptions): void {
  const name: Takes = ['a name', isName];
  const annotations: Record<string, Takes> = {
    ids: oneOf('sequence', 'uuid', 'property', 'jsog', 'none'),
    idProperty: ['a key', isName],
    scope: name,
    missing: oneOf('stub', 'null'),
    typeProperty: ['a key or false', (value) => value === false || isName(value)],
    typeInfo: oneOf(
      'property',
      'wrapper-object',
      'wrapper-array',
      'external-property',
      'deduction',
    ),
  };
  checkOptions('jackson()', options, {
    ...annotations,
    classes: ['options for each class', isBag],
    types: ['a name for each class', (types) => isBag(types) && Object.values(types).every(isName)],
    dates: oneOf('millis', 'iso', 'timestamps'),
  });
  for (const [type, given] of Object.entries(options.classes ?? {})) {
    const owner = `classes.${type}`;
    checkOptions(owner, given, {
      ...annotations,
      defaultImpl: name,
      fields: ['options for each field', isBag],
    });
    for (const [field, each] of Object.entries(given.fields ?? {}))
      checkOptions(`${owner}.fields.${field}`, each, { backReference: name, typeProperty: name });
    if (given.missing === 'stub' && (given.ids ?? options.ids) !== 'property') throw needsKey();
  }
  const classes = Object.values(options.classes ?? {});
  if (options.missing === 'stub' && ![options, ...classes].some(({ ids }) => ids === 'property'))
    throw needsKey();
}

function needsKey(): SchemaError {
  return new SchemaError(`missing: 'stub' needs ids: 'property', since a stub has only its id`);
}
