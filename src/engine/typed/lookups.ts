import type { Bag, ConvertShape } from '../../shapes/shape.js';
import { clip, DecodeError, SchemaError } from '../../errors.js';
import type { Lookup, TypedReader } from './reader.js';
import { Writer } from '../writer.js';

/** One call of one of the context's lookups, and what to do with its answer. */
export interface Batch {
  readonly name: string;
  readonly answer: unknown;
  accept(found: unknown): void;
}

/** Calls each lookup that the document needs, once, with all of its distinct keys. */
export function startLookups(reader: TypedReader): Batch[] {
  const groups = new Map<string, Lookup[]>();
  for (const lookup of reader.lookups) {
    const name = lookup.shape.lookup!;
    if (!groups.get(name)?.push(lookup)) groups.set(name, [lookup]);
  }
  return [...groups].map(([name, lookups]) => {
    const context = reader.context as Bag | undefined;
    const find = context?.[name];
    if (typeof find !== 'function')
      throw new SchemaError(`A reference needs the function context.${name}`);
    const { shape } = lookups[0];
    const keyShape =
      shape.base.kind === 'struct' && !shape.base.class ? shape.base.slots[0].shape : shape.base;
    // Keys are compared as they are written, so that a value object can be one.
    const spell = (key: unknown): string =>
      JSON.stringify(new Writer(reader.linker, reader.limits.maxDepth).root(key, keyShape)) ?? '';
    const texts = lookups.map(({ key }) => spell(key));
    const keys = new Map(lookups.map(({ key }, index) => [texts[index], key]));
    return {
      name,
      answer: ask(name, () => find.call(context, [...keys.values()]) as unknown),
      accept(found) {
        const byKey = new Map<string, unknown>();
        for (const target of found instanceof Map ? found.values() : (found as Iterable<unknown>)) {
          if (target) byKey.set(spell(keyOf(target, shape)), target);
        }
        lookups.forEach(({ result }, index) => {
          result.value = byKey.get(texts[index]);
          result.ready = true;
          if (result.value) return;
          const reason = `Nothing in ${name} has the key ${clip(texts[index])}`;
          reader.resume(result.place!, () => reader.fail('not_found', reason));
        });
      },
    };
  });
}

/** A lookup may decode data of its own, and a failure there must not pass for a fault of this input. */
function ask(name: string, call: () => unknown): unknown {
  const rethrow = (cause: unknown): never => {
    throw cause instanceof DecodeError ? new Error(`context.${name} failed`, { cause }) : cause;
  };
  try {
    const answer = call() as Partial<PromiseLike<unknown>> | undefined;
    return typeof answer?.then === 'function' ? Promise.resolve(answer).catch(rethrow) : answer;
  } catch (error) {
    return rethrow(error);
  }
}

function keyOf(target: unknown, { to, from, lookup }: ConvertShape): unknown {
  try {
    return from(to(target));
  } catch (error) {
    throw new SchemaError(
      `context.${lookup} returned the wrong thing: ${(error as Error).message}`,
    );
  }
}
