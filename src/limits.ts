import { SchemaError } from './errors.js';

/** Bounds on what is read and written. */
export interface Limits {
  /** The size of a document in bytes, as UTF-8 when it is a string. 128 MiB. */
  readonly maxSize: number;
  /** How deep a document may nest and still be read. 1,000. */
  readonly maxDepth: number;
  /** How deep a document is written before objects move to `$defs`. 60. */
  readonly maxNesting: number;
  /** The arrays and objects of a JSON document, or the elements of an XML one. 2^24. */
  readonly maxObjects: number;
  /** What a document's regular expressions may cost to build, in rough microseconds. 200,000. */
  readonly maxRegExpCost: number;
  /** The digits of one bigint. 5,000. */
  readonly maxBigintDigits: number;
  /** The number of issues at which a call gives up. 100. */
  readonly maxIssues: number;
}

/** The limits of the functions that need no serializer. */
export const DEFAULTS: Limits = {
  maxSize: 2 ** 27,
  maxDepth: 1000,
  maxNesting: 60,
  maxObjects: 2 ** 24,
  maxRegExpCost: 200_000,
  maxBigintDigits: 5000,
  maxIssues: 100,
};

/** The given limits over the defaults. */
export function resolveLimits(given: Partial<Limits> = {}): Limits {
  const limits = { ...DEFAULTS };
  for (const [name, limit] of Object.entries(given) as [keyof Limits, number | undefined][]) {
    if (!(name in DEFAULTS) || !((limit ?? 1) >= 1)) {
      throw new SchemaError(
        `limits takes positive numbers for ${Object.keys(DEFAULTS).join(', ')}`,
      );
    }
    limits[name] = limit ?? DEFAULTS[name];
  }
  return limits;
}

/** The limits of a call that has a `maxSize` of its own. */
export function lowered(limits: Limits, maxSize: number | undefined): Limits {
  if (maxSize === undefined) return limits;
  if (!(maxSize >= 1)) throw new SchemaError('maxSize takes a positive number');
  return { ...limits, maxSize: Math.min(maxSize, limits.maxSize) };
}

/**
 * How many values a document may have in all. Those that are no objects take memory too, so this
 * follows `maxObjects`, but is never reached by default or by a small document.
 */
export function maxValues({ maxObjects }: Limits): number {
  return 4 * Math.max(maxObjects, 1e6);
}

const UNITS = {
  maxSize: 'bytes',
  maxDepth: 'levels of nesting',
  maxObjects: 'objects',
  maxBigintDigits: 'digits',
};

/** The reason and the fix for a limit that was passed. */
export function exceeded(limits: Limits, name: keyof typeof UNITS | 'maxValues'): [string, string] {
  if (name === 'maxValues')
    return [`Expected at most ${maxValues(limits)} values`, 'It follows limits.maxObjects.'];
  return [`Expected at most ${limits[name]} ${UNITS[name]}`, `The limit is limits.${name}.`];
}
