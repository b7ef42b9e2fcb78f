import { innermost } from '../../formats/index.js';
import {
  any,
  DecodeError,
  type DecodeOptions,
  EncodeError,
  type Json,
  json,
  jsonFormat,
  type Serializer,
} from '../../index.js';

/** Your own superjson, with the classes that you have registered with it. */
export interface Superjson {
  serialize(value: never): unknown;
  deserialize(data: never): unknown;
}

/** Options of `withSuperjson`. */
export interface SuperjsonOptions {
  /** `superjson` goes on writing the old form, until every reader knows the new one. */
  readonly write?: 'knotwork' | 'superjson';
}

/** The calls of a serializer that `withSuperjson` has. */
export type MixedSerializer = Pick<Serializer, 'encode' | 'decode' | 'serialize' | 'deserialize'>;

/** Reads JSON that either library has written, for as long as both forms are in use. */
export function withSuperjson(
  serializer: Serializer,
  superjson: Superjson,
  { write = 'knotwork' }: SuperjsonOptions = {},
): MixedSerializer {
  function old(data: unknown): unknown {
    try {
      return superjson.deserialize(data as never);
    } catch (cause) {
      const message = `superjson cannot read this (${(cause as Error)?.message}) at $`;
      throw new DecodeError([{ code: 'invalid_metadata', path: '$', message, cause }]);
    }
  }

  /** What superjson has read is a value, so it is validated by being written and read again. */
  function checked(value: unknown, { type, view, ...others }: DecodeOptions): unknown {
    if (!type) return value;
    try {
      return serializer.fromWire(serializer.toWire(value, { type, view }), {
        ...others,
        type,
        view,
      });
    } catch (error) {
      throw error instanceof EncodeError ? new DecodeError(error.issues) : error;
    }
  }

  return {
    encode(value, options = {}) {
      const text = serializer.encode(value, options);
      if ((options.format ?? jsonFormat) !== jsonFormat) return text;
      if (write === 'knotwork') {
        if (!MAY_BE_OLD.test(text) || !isOld(JSON.parse(text))) return text;
        if (innermost(serializer.describe(options.type ?? any, options).shape).kind !== 'json')
          return `{"$root":${text}}`;
        // `k.json` has no envelope, so superjson's own keeps this from being unwrapped.
        return `{"json":${text}}`;
      }
      // Reading it back leaves out what the codecs and the view withhold.
      const shown = serializer.decode(text, { type: options.type, view: options.view });
      return JSON.stringify(superjson.serialize(shown as never));
    },
    decode(input, options = {}) {
      const { format = jsonFormat, encoding } = options;
      const skipped =
        format !== jsonFormat || (typeof input === 'string' && !MAY_BE_OLD.test(input));
      const data = skipped ? undefined : serializer.decode(input, { type: json, encoding });
      return isOld(data)
        ? (checked(old(data), options) as never)
        : serializer.decode(input, options);
    },
    serialize(value) {
      const wire = serializer.serialize(value);
      if (write === 'superjson')
        return superjson.serialize(serializer.fromWire(wire) as never) as Json;
      return isOld(wire) ? { $root: wire } : wire;
    },
    deserialize: (data) => (isOld(data) ? old(data) : serializer.deserialize(data)),
  };
}

const MAY_BE_OLD = /^\ufeff?\s*\{\s*"(json|meta)"/;

/** superjson writes `{ json }` or `{ json, meta }`. A value of ours with just those keys goes in `$root`. */
function isOld(data: unknown): boolean {
  const keys = typeof data === 'object' && data ? Object.keys(data) : [];
  return keys.includes('json') && keys.every((key) => key === 'json' || key === 'meta');
}
