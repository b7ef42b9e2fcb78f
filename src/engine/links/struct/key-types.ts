import { enumKey, innermost, unchecked } from '../../../shapes/inspect.js';
import type { Shape } from '../../../shapes/shape.js';

/** The wire value that a JSON key spells: a number or a boolean if the key's type has that form. */
export function keyWire(text: string, shape: Shape): unknown {
  const form = innermost(shape);
  if (
    form.kind === 'enum'
      ? form.accepted.has(enumKey(form, text))
      : form.kind !== 'scalar' || form.type === 'string' || form.type === 'bigint'
  ) {
    return text;
  }
  return text === 'true' || text === 'false'
    ? text === 'true'
    : String(+text) === text
      ? +text
      : text;
}

/** The value of the key's type that a plain object's key stands for. */
export function keyValue(key: string, shape: Shape): unknown {
  const type = unchecked(shape);
  if (type.kind === 'enum') return type.written.has(key) || String(+key) !== key ? key : +key;
  if (type.kind === 'convert' && type.class) return type.from(keyValue(key, type.base));
  return keyWire(key, type.kind === 'convert' ? { kind: 'any' } : type);
}
