import type { Json, Shape } from '../../index.js';

/** A JSON Schema. */
export type JsonSchema = { [keyword: string]: Json };

/** A shape of one kind. */
export type ShapeOf<Kind> = Extract<Shape, { kind: Kind }>;

/** An object with these properties and no others. All but those in `optional` are required. */
export function exactly(properties: Record<string, JsonSchema>, ...optional: string[]): JsonSchema {
  const required = Object.keys(properties).filter((key) => !optional.includes(key));
  return { type: 'object', properties, required, additionalProperties: false };
}

/** One of several schemas, without needless nesting. */
export function anyOf(schemas: JsonSchema[]): JsonSchema {
  const flat = schemas.flatMap((each) =>
    each.anyOf && Object.keys(each).length === 1 ? (each.anyOf as JsonSchema[]) : [each],
  );
  if (!flat.length) return { not: {} };
  return flat.length === 1 ? flat[0] : { anyOf: flat };
}

/** A copy that shares no parts, since callers edit schemas in place. */
export function detached<T>(schema: T): T {
  return JSON.parse(JSON.stringify(schema)) as T;
}

/** The wire form of `undefined`. */
export function undefinedSchema(): JsonSchema {
  return exactly({ $type: { const: 'undefined' } });
}

/** The wire form of a number that JSON cannot spell. */
export function specialNumberSchema(): JsonSchema {
  return exactly({
    $type: { const: 'number' },
    $value: { enum: ['NaN', 'Infinity', '-Infinity', '-0'] },
  });
}

/** A primitive that is not tagged. */
export function primitiveSchema({ type }: ShapeOf<'scalar'>): JsonSchema {
  if (type === 'bigint') return { type: 'string', pattern: '^[+-]?[0-9]+$' };
  return type === 'integer'
    ? { type, minimum: Number.MIN_SAFE_INTEGER, maximum: Number.MAX_SAFE_INTEGER }
    : { type };
}

/** The forms that an enum is written in. */
export function enumSchema({ written }: ShapeOf<'enum'>): JsonSchema {
  return written.has(undefined) && written.size === 1
    ? undefinedSchema()
    : { enum: [...new Set(written.values())] };
}

/** The keywords for what a conversion's or a check's text means. */
export function formatKeywords(format: string | undefined): JsonSchema {
  if (format === 'byte') return { contentEncoding: 'base64', pattern: '^[A-Za-z0-9+/]*=?=?$' };
  // A URL's href need not be a URI in the sense of the `uri` format.
  return format === 'date-time' || format === 'date' || format === 'uuid' ? { format } : {};
}

/** What a check adds to the schema of `base`, as far as JSON Schema can say it. */
export function constraintSchema(
  { constraints, format }: ShapeOf<'check'>,
  base: Shape,
): JsonSchema | undefined {
  const { min, max, minLength, maxLength, pattern } = constraints;
  const keywords = (type: string, given: Record<string, unknown>): JsonSchema => ({
    type,
    ...Object.fromEntries(
      Object.entries(given).filter(
        ([, value]) => typeof value === 'string' || Number.isFinite(value),
      ),
    ),
  });
  if (base.kind === 'list') {
    const list = keywords('array', { minItems: minLength, maxItems: maxLength });
    return anyOf([list, { type: 'object', properties: { $values: list } }]);
  }
  if (base.kind !== 'scalar' || base.type === 'bigint' || base.type === 'boolean') return undefined;
  if (base.type !== 'string')
    return anyOf([keywords('number', { minimum: min, maximum: max }), { type: 'object' }]);
  return {
    ...keywords('string', { minLength, maxLength, pattern: portableSource(pattern) }),
    ...formatKeywords(format),
  };
}

/**
 * JSON Schema's patterns have the `u` flag and no other. Without that flag, a pattern that can match
 * half of a surrogate pair counts characters differently, and would refuse what we write.
 */
function portableSource(pattern: RegExp | undefined): string | undefined {
  if (!pattern || /[^dgu]/.test(pattern.flags)) return undefined;
  if (pattern.unicode) return pattern.source;
  const tokens = pattern.source.match(/\\.|\[(?:\\.|[^\]])*\]|./g)!;
  const halves = (token: string): boolean =>
    /^(\.|\\[DSW]|\[\^)|\\[DSWpPu]|[\ud800-\udfff]/.test(token);
  if (tokens.some((token, at) => halves(token) && tokens[at + 1] !== '*' && tokens[at + 1] !== '+'))
    return undefined;
  try {
    // The flag forbids needless escapes.
    const source = pattern.source.replace(/\\(.)/g, (escape, char: string) =>
      /[\s!"#%&',:;<=>@_`~]/.test(char) ? char : escape,
    );
    return new RegExp(source, 'u').source;
  } catch {
    return undefined;
  }
}
