import { innermost } from '../../formats/index.js';
import type { EnumShape, Shape } from '../../index.js';

/** The wire form of a Map's key, given the name that it has in a JSON object. */
export function keyFromName(name: string, declared: Shape): unknown {
  const shape = innermost(declared);
  if (shape.kind === 'enum') {
    if (shape.accepted.has(shape.ignoreCase ? name.toLowerCase() : name)) return name;
    const member = memberNamed(shape, name);
    if (member !== undefined) return member;
  } else if (shape.kind !== 'scalar' || shape.type === 'string' || shape.type === 'bigint') {
    return name;
  }
  // .NET capitalises booleans, and Java gives a whole double a fraction.
  if (/^([Tt]rue|[Ff]alse)$/.test(name)) return name.length === 4;
  return /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/.test(name) ? Number(name) : name;
}

/** .NET and Java name an enum's member in a key, even where its value is a number, and may recase it. */
function memberNamed({ names }: EnumShape, name: string): unknown {
  if (names?.has(name)) return names.get(name);
  const [found, other] = [...(names ?? [])].filter(
    ([each]) => each.toLowerCase() === name.toLowerCase(),
  );
  return found && !other && typeof found[1] === 'number' ? found[1] : undefined;
}

/**
 * The name of a Map's key in a JSON object, if it has one that reads back as the same key. With
 * `byName`, a numbered member of an enum goes by its name.
 */
export function nameOfKey(wire: unknown, declared: Shape, byName = false): string | undefined {
  if (typeof wire !== 'string' && typeof wire !== 'number' && typeof wire !== 'boolean')
    return undefined;
  const shape = innermost(declared);
  const names = byName && typeof wire === 'number' && shape.kind === 'enum' ? shape.names : [];
  const name = [...(names ?? [])].find(([, form]) => form === wire)?.[0] ?? String(wire);
  return keyFromName(name, declared) === wire ? name : undefined;
}
