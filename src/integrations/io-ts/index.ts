import type { Either } from 'fp-ts/lib/Either.js';
import * as t from 'io-ts';
import {
  type AnyCodec,
  type Codec,
  DecodeError,
  type DecodeOptions,
  EncodeError,
  type Infer,
  type Json,
  type Serializer,
  type SomeType,
} from '../../index.js';
import { foreignCodec, type ForeignOptions } from '../validators/foreign.js';
import { type Complaint, type Key, keysOf, refusal } from '../validators/paths.js';

/** Uses an io-ts type as a codec. It sees its data as a tree, and its errors keep their paths. */
export function fromIoTs<A, O, I>(type: t.Type<A, O, I>, options: ForeignOptions = {}): Codec<A> {
  const decode = (data: unknown): A => {
    const result = type.decode(data as I);
    if (result._tag === 'Right') return result.right;
    throw refusal(complaintsOf(result.left));
  };
  const encode = (value: A): O => {
    if (type.is(value)) return type.encode(value);
    // `is` gives no reasons. Those of `decode` hold unless the type transforms its data.
    if (type.encode === t.identity) decode(value);
    throw refusal([{ keys: [], message: `Expected ${type.name}` }]);
  };
  return foreignCodec(options, type.is(undefined), encode, decode);
}

/** One complaint per place: a union reports each of its members. */
function complaintsOf(errors: t.Errors): Complaint[] {
  const places = new Map<string, { keys: Key[]; messages: Set<string>; expected: Set<string> }>();
  for (const { context, message } of errors) {
    const keys = context.slice(1).flatMap(({ key, actual }, index): Key[] => {
      const parent = context[index].actual;
      // The members of unions and intersections are steps too, but they stay on one value.
      if (Object.is(actual, parent)) return [];
      return [Array.isArray(parent) ? +key : key];
    });
    const id = JSON.stringify(keys);
    const place = places.get(id) ?? { keys, messages: new Set(), expected: new Set() };
    places.set(id, place);
    if (message) place.messages.add(message);
    else place.expected.add(context[context.length - 1].type.name);
  }
  return [...places.values()].map(({ keys, messages, expected }) => ({
    keys,
    message: [
      ...messages,
      ...(expected.size ? [`Expected ${[...expected].join(' or ')}`] : []),
    ].join('; '),
  }));
}

/** An io-ts type between wire data and graphs, cycles included. Each of its errors has a message. */
export function toIoTs<X extends SomeType>(
  serializer: Serializer,
  type: X,
  options: Pick<DecodeOptions, 'view' | 'context'> = {},
): t.Type<Infer<X>, Json, unknown> {
  const call = { ...options, type };
  const encode = (value: unknown): Json => serializer.toWire(value as never, call);

  function is(value: unknown): value is Infer<X> {
    try {
      encode(value);
      return true;
    } catch (error) {
      if (error instanceof EncodeError) return false;
      throw error;
    }
  }

  function validate(data: unknown, context: t.Context): t.Validation<Infer<X>> {
    try {
      return t.success(serializer.fromWire(data, call));
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      return t.failures(
        error.issues.map((issue) => {
          let value = data;
          const steps = keysOf(issue).map((key) => {
            value = (value as Record<Key, unknown> | null | undefined)?.[key];
            return { key: String(key), type: t.unknown, actual: value };
          });
          return { value, context: [...context, ...steps], message: issue.message };
        }),
      );
    }
  }

  return new t.Type(
    serializer.describe(type, options).shape.name ?? 'Knotwork',
    is,
    validate,
    encode,
  );
}

/** `safeDecode`, as an fp-ts Either. */
export function decodeEither<X extends SomeType = AnyCodec>(
  serializer: Serializer,
  input: string | Uint8Array | ArrayBuffer,
  options?: DecodeOptions<X>,
): Either<DecodeError, Infer<X>> {
  const result = serializer.safeDecode(input, options);
  return result.ok ? { _tag: 'Right', right: result.value } : { _tag: 'Left', left: result.error };
}
export type { ForeignOptions } from '../validators/foreign.js';
