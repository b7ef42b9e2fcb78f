import { innermost } from '../../formats/index.js';
import type { Shape } from '../../index.js';

/** The wire form of a Map's key, given the name that it has in a JSON object. */
export function keyFromName(name: string, declared: Shape): unknown {
  const shape = innermost(declared);
  if (shape.kind === 'enum') {
    if (shape.accepted.has(shape.ignoreCase ? name.toLowerCase() : name)) return name;
  } else if (shape.kind !== 'scalar' || shape.type === 'string' || shape.type === 'bigint') {
    return name;
  }
  // .NET capitalises booleans, and Java gives a whole double a fraction.
  if (/^([Tt]rue|[Ff]alse)$/.test(name)) return name.length === 4;
  return /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/.test(name) ? Number(name) : name;
}

/** The name of a Map's key in a JSON object, if it has one that reads back as the same key. */
export function nameOfKey(wire: unknown, declared: Shape): string | undefined {
  if (typeof wire !== 'string' && typeof wire !== 'number' && typeof wire !== 'boolean')
    return undefined;
  const name = String(wire);
  return keyFromName(name, declared) === wire ? name : undefined;
}
