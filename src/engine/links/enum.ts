import { quote } from '../../errors.js';
import { allowed, enumKey } from '../../shapes/inspect.js';
import { isWireScalar } from '../../shapes/keys.js';
import type { EnumShape } from '../../shapes/shape.js';
import type { Link } from '../link.js';
import { numeric, scalarUnder } from './scalar.js';

/** Links a table of values. */
export function linkEnum(shape: EnumShape): Link {
  const { name, written, accepted, fallback } = shape;
  const expected = name ? `${name} (${allowed(shape)})` : allowed(shape);
  const fallbackType = fallback && typeof written.get(fallback.value);
  return {
    write(value, writer, tag) {
      const wire = written.get(value);
      if (wire === undefined) {
        return writer.fail(
          'invalid_value',
          `Expected ${name ? `a member of ${name}` : expected}, got ${quote(value)}`,
        );
      }
      return tag ? { $type: name, $value: wire } : wire;
    },
    read(wire, reader) {
      const value = accepted.get(wire);
      if (value !== undefined) return value;
      // `fromWire` may be given a member itself.
      if (!isWireScalar(wire) && wire !== undefined && written.has(wire)) return wire;
      if (name) wire = scalarUnder(name, wire) ?? wire;
      const key = enumKey(shape, wire);
      if (accepted.has(key)) return accepted.get(key);
      if (typeof numeric(wire) === fallbackType) return fallback!.value;
      return reader.fail('invalid_value', `Expected ${expected}, got ${quote(wire)}`);
    },
  };
}
