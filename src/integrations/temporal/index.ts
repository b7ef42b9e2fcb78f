import { type ClassOf, type Codec, SchemaError, string, value } from '../../index.js';

const NAMES = [
  'Instant',
  'ZonedDateTime',
  'PlainDate',
  'PlainTime',
  'PlainDateTime',
  'PlainYearMonth',
  'PlainMonthDay',
  'Duration',
] as const;

/** The part of a `Temporal` namespace that its codecs need. */
export type TemporalNamespace = {
  readonly [Name in (typeof NAMES)[number]]: ClassOf<object> & { from(text: string): object };
};

/**
 * Codecs to register for the classes of a Temporal polyfill. They write ISO 8601 text, under the names
 * that the native classes have, so each side may use either.
 */
export function temporalCodecs(Temporal: TemporalNamespace): Codec<object>[] {
  return NAMES.map((name) => {
    const type = Temporal?.[name];
    if (typeof type !== 'function') throw new SchemaError(`Expected Temporal, which has ${name}`);
    return value(type as ClassOf<object>, {
      name: `Temporal.${name}`,
      as: string,
      to: String,
      from: (text) => type.from(text),
    });
  });
}
