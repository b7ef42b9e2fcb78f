import type { Bag, ConvertShape } from '../../shapes/shape.js';
import { clip, DecodeError, kindOf, SchemaError } from '../../errors.js';
import type { Linker } from '../link.js';
import type { Deferred } from '../read/deferred.js';
import type { Reader } from '../read/reader.js';
import { Writer } from '../write/writer.js';

/** One call of one of the context's lookups, and what to do with its answer. */
export interface Batch {
  readonly name: string;
  readonly answer: unknown;
  accept(found: unknown): void;
}

/** The input of a value that the context has yet to find. */
export interface Request {
  readonly shape: ConvertShape;
  readonly key: unknown;
  /** Gives what stands for an object that is not found. */
  readonly otherwise?: () => unknown;
}

/** Calls each lookup that the document needs, once, with all of its distinct keys. */
export function startLookups(reader: Reader, linker: Linker): Batch[] {
  const groups = new Map<string, Deferred[]>();
  for (const lookup of reader.lookups) {
    const name = (lookup.input as Request).shape.lookup!;
    if (!groups.get(name)?.push(lookup)) groups.set(name, [lookup]);
  }
  return [...groups].map(([name, lookups]) => startBatch(name, lookups, reader, linker));
}

function startBatch(name: string, lookups: Deferred[], reader: Reader, linker: Linker): Batch {
  const context = reader.options.context as Bag | undefined;
  const find = context?.[name];
  if (typeof find !== 'function')
    throw new SchemaError(`A reference needs the function context.${name}`);
  const requests = lookups.map(({ input }) => input as Request);
  const { shape } = requests[0];
  const { base } = shape;
  const { write } = linker.link(base.kind === 'struct' && !base.class ? base.slots[0].shape : base);
  // Keys are compared as they are written, so that a value object can be one.
  const spell = (key: unknown): string =>
    JSON.stringify(new Writer(reader.limits, reader.limits.maxDepth).root(key, write)) ?? '';
  const texts = requests.map(({ key }) => reader.once(shape, key, spell));
  const keys = new Map(requests.map(({ key }, index) => [texts[index], key]));
  return {
    name,
    answer: ask(name, () => find.call(context, [...keys.values()]) as unknown),
    accept(found) {
      if (!(Symbol.iterator in Object(found)))
        throw new SchemaError(`context.${name} has to return a list, got ${kindOf(found)}`);
      const byKey = new Map<string, unknown>();
      for (const target of found instanceof Map ? found.values() : (found as Iterable<unknown>)) {
        if (target) byKey.set(spell(keyOf(target, shape)), target);
      }
      lookups.forEach((lookup, index) => {
        reader.resume(lookup);
        lookup.input = byKey.get(texts[index]) ?? requests[index].otherwise?.();
        if (lookup.input) reader.ready.push(lookup);
        else reader.fail('not_found', `Nothing in ${name} has the key ${clip(texts[index])}`);
      });
    },
  };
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
